package jpeg

import (
	"context"
	"encoding/binary"
	"errors"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// A recipe is all of a file but its coefficients: its outline, which is the file without the data of its scans,
// and the habits of each scan.

var errRecipe = errors.New("the description of its scans is invalid")

// Coefficients decodes the scans, and notes their habits but for the patches.
func (f *File) Coefficients(ctx context.Context) ([]Plane, error) {
	if err := f.CheckClaim(ctx); err != nil {
		return nil, err
	}
	planes := f.NewPlanes()
	if err := f.read(ctx, planes, true, nil); err != nil {
		return nil, err
	}
	for i := range f.scans {
		f.scans[i].forgetFullRuns()
	}
	return planes, nil
}

// FindPatches notes whatever else it takes to make the same file of its coefficients. Few files need any.
// It returns how many coded bytes the patches have to quote, for want of a habit that explains them.
func (f *File) FindPatches(ctx context.Context, planes []Plane) (quoted int, err error) {
	err = f.eachScan(func(_ int, s *scan) error {
		w, rest := scanWriter{scan: *s}, f.data[s.from:s.to]
		return w.write(ctx, f, planes, func(interval int, last bool) error {
			actual := rest
			if !last {
				actual, _ = cutInterval(rest)
			}
			s.notePatch(interval, w.out, actual)
			w.out, rest = w.out[:0], rest[len(actual):]
			return nil
		})
	})
	for _, s := range f.scans {
		for _, p := range s.patches {
			quoted += min(p.drop, len(p.add))
		}
	}
	return quoted, err
}

// Recipe returns the outline, with the habits that have been noted.
func (f *File) Recipe() []byte {
	outline := slices.Concat(f.around(make([][]byte, len(f.scans)))...)
	recipe := append(binary.AppendUvarint(nil, uint64(len(outline))), outline...)
	for _, s := range f.scans {
		recipe = s.appendTo(recipe)
	}
	return recipe
}

func (f *File) eachScan(work func(index int, s *scan) error) error {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range f.scans {
		group.Go(func() error { return work(i, &f.scans[i]) })
	}
	return group.Wait()
}

// around returns the pieces of the file with other data for its scans.
func (f *File) around(coded [][]byte) (pieces [][]byte) {
	at := 0
	for i, s := range f.scans {
		pieces, at = append(pieces, f.data[at:s.from], coded[i]), s.to
	}
	return append(pieces, f.data[at:])
}

// Scans is the number of passes over the picture.
func (f *File) Scans() int { return len(f.scans) }

// Bytes returns what f was parsed from: for a recipe, the outline.
func (f *File) Bytes() []byte { return f.data }

func (h *habits) appendTo(recipe []byte) []byte {
	put := func(values ...int) {
		for _, v := range values {
			recipe = binary.AppendUvarint(recipe, uint64(v))
		}
	}
	put(min(max(h.zeroPadding, 0), 1), h.longestRun, len(h.breaks), len(h.idleZeros), len(h.patches))
	before := -1
	for _, m := range h.breaks {
		put(m.block - before - 1)
		before = m.block
	}
	before = -1
	for _, m := range h.idleZeros {
		put(m.block-before-1, m.count)
		before = m.block
	}
	before = -1
	for _, p := range h.patches {
		put(p.interval-before-1, p.drop, len(p.add))
		recipe, before = append(recipe, p.add...), p.interval
	}
	return recipe
}

// recipeReader reads varints and bytes. After a bad one, all are 0.
type recipeReader struct {
	rest []byte
	bad  bool
}

func (r *recipeReader) number(limit int) int {
	v, size := binary.Uvarint(r.rest)
	if r.bad = r.bad || size <= 0 || v > uint64(limit); r.bad {
		return 0
	}
	r.rest = r.rest[size:]
	return int(v)
}

func (r *recipeReader) bytes() (data []byte) {
	length := r.number(math.MaxInt)
	if r.bad = r.bad || length > len(r.rest); !r.bad {
		data, r.rest = r.rest[:length], r.rest[length:]
	}
	return data
}

func (r *recipeReader) habits(blocks int) habits {
	const longestRun, mostIdleZeros = 1<<15 - 1, 4
	h := habits{zeroPadding: r.number(1), longestRun: r.number(longestRun)}
	breaks, idleZeros, patches := r.number(blocks), r.number(blocks), r.number(blocks)
	next := func(before int) int { return before + 1 + r.number(max(blocks-before-1, 0)) }
	for at := -1; len(h.breaks) < breaks && !r.bad; {
		at = next(at)
		h.noteBreak(at, 0)
	}
	for at := -1; len(h.idleZeros) < idleZeros && !r.bad; {
		at = next(at)
		h.noteIdleZeros(at, r.number(mostIdleZeros))
	}
	for at := -1; len(h.patches) < patches && !r.bad; {
		at = next(at)
		h.patches = append(h.patches, patch{at, r.number(math.MaxInt), r.bytes()})
	}
	return h
}

// ParseRecipe returns a file that has no coded data, for Join and Paint.
func ParseRecipe(recipe []byte) (*File, error) {
	r := recipeReader{rest: recipe}
	f, err := Parse(r.bytes())
	if err != nil {
		return nil, err
	}
	for i := range f.scans {
		blocks := 0
		for _, part := range f.scans[i].parts {
			blocks += f.Components[part.component].Across * f.Components[part.component].Down
		}
		f.scans[i].habits = r.habits(blocks)
	}
	if r.bad || len(r.rest) > 0 {
		return nil, errRecipe
	}
	return f, nil
}

// Join returns, in pieces, the file of a recipe and these coefficients. It gives up on one that passes size bytes.
func (f *File) Join(ctx context.Context, planes []Plane, size int) ([][]byte, error) {
	coded := make([][]byte, len(f.scans))
	var total atomic.Int64
	err := f.eachScan(func(i int, s *scan) error {
		w, start := scanWriter{scan: *s}, 0
		if len(f.scans) == 1 {
			w.out = make([]byte, 0, min(size, 64*len(planes)*len(planes[0].Blocks)))
		}
		err := w.write(ctx, f, planes, func(interval int, _ bool) error {
			if p := w.patches; len(p) > 0 && p[0].interval == interval {
				if p[0].drop > len(w.out)-start {
					return errRecipe
				}
				w.out, w.patches = append(w.out[:len(w.out)-p[0].drop], p[0].add...), p[1:]
			}
			if total.Add(int64(len(w.out)-start)) > int64(size) {
				return errRecipe
			}
			start = len(w.out)
			return nil
		})
		coded[i] = w.out
		return err
	})
	return f.around(coded), err
}

// HuffmanBits returns, by component, what each block takes in all scans together, without padding and stuffing.
// The code that ends a run of blocks counts for the block at which it is written.
func (f *File) HuffmanBits(ctx context.Context, planes []Plane) ([][]uint16, error) {
	costs := make([][]uint16, len(planes))
	for i, p := range planes {
		costs[i] = make([]uint16, len(p.Blocks))
	}
	for _, s := range f.scans {
		w := scanWriter{scan: s, costs: costs}
		if err := w.write(ctx, f, planes, func(int, bool) error { w.out = w.out[:0]; return nil }); err != nil {
			return nil, err
		}
	}
	return costs, nil
}
