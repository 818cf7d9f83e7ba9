// Package bands spreads work on the rows of a picture over the processors.
package bands

import (
	"context"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Count is the number of bands that Run makes of total rows.
func Count(total, size int) int { return (total + size - 1) / size }

// Run calls work for each band [from, to) of size rows, in parallel, until one fails or ctx ends.
// A panic in work becomes an error, since the caller could not recover it on another goroutine.
func Run(ctx context.Context, total, size int, work func(from, to int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(runtime.GOMAXPROCS(0), Count(total, size)) {
		group.Go(func() (err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("%v", cause)
				}
			}()
			for err == nil {
				from := int(next.Add(1)-1) * size
				if from >= total {
					return nil
				}
				if err = ctx.Err(); err == nil {
					err = work(from, min(from+size, total))
				}
			}
			return err
		})
	}
	return group.Wait()
}

// Rows calls work for each of the rows, in parallel. It is for short work that cannot fail.
func Rows(total int, work func(y int)) {
	const size = 32
	err := Run(context.Background(), total, size, func(from, to int) error {
		for y := from; y < to; y++ {
			work(y)
		}
		return nil
	})
	if err != nil {
		panic(err) // work panicked: hand that to the caller's goroutine
	}
}
