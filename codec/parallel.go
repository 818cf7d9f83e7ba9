package codec

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// eachTile runs work on every processor, in rising order, until one call fails or ctx is done.
// Of several failures it returns the first tile's, so that the message does not depend on timing.
func eachTile(ctx context.Context, count int, progress func(done, total int), work func(tile int) error) error {
	var (
		next    atomic.Int64
		lock    sync.Mutex
		workers sync.WaitGroup
		failure error
	)
	done, failed := 0, count
	for range min(runtime.GOMAXPROCS(0), count) {
		workers.Go(func() {
			for tile := int(next.Add(1)) - 1; tile < count && ctx.Err() == nil; tile = int(next.Add(1)) - 1 {
				err := work(tile)
				lock.Lock()
				if err != nil && tile < failed {
					failure, failed = err, tile
					next.Store(int64(count))
				}
				if done++; progress != nil && failure == nil {
					progress(done, count)
				}
				lock.Unlock()
			}
		})
	}
	workers.Wait()
	if failure != nil {
		return failure
	}
	return ctx.Err()
}
