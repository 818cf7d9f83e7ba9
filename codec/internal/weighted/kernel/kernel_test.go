package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// eachCase runs check for every block size, on small values and on those that saturate.
func eachCase(check func(n int, r random)) {
	source := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		for _, n := range []int{4, 8, 16, 32} {
			for _, limit := range []int{40, 2048, 32768} {
				check(n, random{source, limit})
			}
		}
	}
}

type random struct {
	*rand.Rand
	limit int
}

func (r random) samples(count int) []int16 {
	values := make([]int16, count)
	for i := range values {
		values[i] = int16(r.IntN(2*r.limit) - r.limit)
	}
	return values
}

func (r random) bytes(dst []byte, limit int) {
	for i := range dst {
		dst[i] = byte(r.IntN(limit))
	}
}

func (r random) block() *Block { return (*Block)(r.samples(Side * Side)) }
func (r random) edge() *Edge   { return (*Edge)(r.samples(len(Edge{}))) }

func (r random) matrix(n int, symmetry mirror) *Matrix {
	m := new(Matrix)
	for i := range n * n {
		u, x, v := i/n, i%n, int16(r.IntN(2897)-1448)
		switch mirrored := v * int16(1-u%2*2); symmetry {
		case mirroredColumns:
			m.Set(x, u, v)
			m.Set(n-1-x, u, mirrored)
		case mirroredRows:
			m.Set(u, n-1-x, mirrored)
			fallthrough
		default:
			m.Set(u, x, v)
		}
	}
	return m
}

func corner[T int16 | int32](block []T, n int) []T {
	var values []T
	for y := range n {
		values = append(values, block[y*Side:][:n]...)
	}
	return values
}

func TestBlockKernelsMatchTheirTwins(t *testing.T) {
	eachCase(func(n int, r random) {
		var got, want Block
		same := func(name string) { require.Equal(t, corner(want[:], n), corner(got[:], n), "%s, size %d", name, n) }
		a, b, top, left, plane := r.block(), r.block(), r.edge(), r.edge(), r.samples(50*Side)

		for _, symmetry := range []mirror{noMirror, mirroredRows, mirroredColumns} {
			m, used, sparse := r.matrix(n, symmetry), 4+4*r.IntN(n/4), *a
			for y := range n {
				clear(sparse.row(y)[max(r.IntN(2*n)-n/2-y, 0)%Side:])
			}
			for _, src := range []*Block{a, &sparse} {
				Transform(&got, src, m, n, used, 10, 13)
				transformGo(&want, src, m, n, used, 10, 13)
				same("Transform")
			}
		}

		var taps Taps
		for i := range taps {
			taps[i] = [4]int16(r.samples(4))
		}
		taps[0] = [4]int16{}
		slope := r.IntN(65) - 32
		Angular(&got, top, &taps, n, slope)
		angularGo(&want, top, &taps, n, slope)
		same("Angular")
		require.Equal(t, satdGo(a, &want, n), AngularSATD(a, &got, top, &taps, n, slope), "AngularSATD, size %d", n)

		for _, step := range []int{1, 20} {
			var edge, twin Edge
			known := 4 + 4*r.IntN(n/2)
			require.Equal(t, borderGo(&twin, plane, step, known, n), Border(&edge, plane, step, known, n))
			require.Equal(t, twin[:EdgeStart+2*n+2], edge[:EdgeStart+2*n+2])
		}

		Smooth(&got, top, left, (*[Side]int16)(b[:]), n, a[0])
		smoothGo(&want, top, left, (*[Side]int16)(b[:]), n, a[0])
		same("Smooth")

		Transpose(&got, a, n)
		transposeGo(&want, a, n)
		same("Transpose")

		Subtract(&got, plane, 50, a, n)
		subtractGo(&want, plane, 50, a, n)
		same("Subtract")

		gain := int16(r.IntN(255) - 127)
		AddScaled(&got, a, b, n, gain)
		addScaledGo(&want, a, b, n, gain)
		same("AddScaled")

		twin := slices.Clone(plane)
		Store(plane, 50, a, b, n)
		storeGo(twin, 50, a, b, n)
		require.Equal(t, twin, plane)
	})
}

func TestQuantiseAndRoughnessMatchTheirTwins(t *testing.T) {
	eachCase(func(n int, r random) {
		var factors Reciprocals
		for i := range factors {
			factors[i] = 8 * r.Float32()
		}
		var got, want Scaled
		src := r.block()
		extent, energy := Quantise(&got, src, &factors, n, 200)
		wantExtent, wantEnergy := quantiseGo(&want, src, &factors, n, 200)
		require.Equal(t, corner(want[:], n), corner(got[:], n))
		require.Equal(t, []int32{wantExtent, wantEnergy}, []int32{extent, energy})
		require.Equal(t, roughnessGo(src, &factors, n, 0.7), Roughness(src, &factors, n, 0.7))
	})
}

func TestExpectMatchesItsTwin(t *testing.T) {
	eachCase(func(n int, r random) {
		var history History
		var stencil Stencil
		around := Surroundings{Reach: uint16(r.IntN(64)), Recent: uint16(r.IntN(256))}
		r.bytes(history[:], 2*n)
		r.bytes(stencil.Cells[:], 16)
		for _, spectrum := range []*Spectrum{&around.Left, &around.Above, &around.Luma, &around.Chroma} {
			r.bytes(spectrum[:], 8*n)
		}
		for feature := range stencil.Weights {
			for lane := range Lanes {
				stencil.Weights[feature][lane] = uint16(r.IntN(min(r.limit/16, int(MaxWeight(feature))) + 1))
			}
		}
		var got, want [Lanes]uint16
		at := HistoryIndex(r.IntN(2*Side-1), r.IntN(Side))
		Expect(&got, &history, at, &around, &stencil, Lanes)
		expectGo(&want, &history, at, &around, &stencil, Lanes)
		require.Equal(t, want, got)
		require.Less(t, slices.Max(got[:]), uint16(Contexts))
	})
}

func TestColourKernelsMatchTheirTwins(t *testing.T) {
	eachCase(func(_ int, r random) {
		width := 1 + r.IntN(70)
		m := ColourMatrix{[3]int16(r.samples(3)), [3]int16(r.samples(3)), [3]int16(r.samples(3))}
		got, want := make([]byte, 3*width), make([]byte, 3*width)
		planes, twin := r.samples(3*width), make([]int16, 3*width)
		JoinColour(got, planes, planes[width:], planes[2*width:], &m)
		joinColourGo(want, planes, planes[width:], planes[2*width:], &m)
		require.Equal(t, want, got)

		r.bytes(got, 256)
		SplitColour(planes, planes[width:], planes[2*width:], got, &m)
		splitColourGo(twin, twin[width:], twin[2*width:], got, &m)
		require.Equal(t, twin, planes)
	})
}

func TestDeringMatchesItsTwin(t *testing.T) {
	profile := NewProfile(func(u, v int) int16 { return int16(1000*u + 3000*v) })
	eachCase(func(_ int, r random) {
		const stride = 56
		src, got := r.samples(8*stride), r.samples(8*stride)
		want := slices.Clone(got)
		thresholds := []int16{0, 0, int16(r.IntN(r.limit)), 0, 300, int16(r.IntN(r.limit))}
		Dering(got, src, stride, thresholds, profile, 8192)
		deringGo(want, src, stride, thresholds, profile, 8192)
		require.Equal(t, want, got)
	})
}

// The quick Go forms count on limits that only black against white comes near.
func TestQuickFormsHoldAtTheExtremes(t *testing.T) {
	profile := NewProfile(func(u, v int) int16 { return int16(32767 - 2000*(u+v)) })
	r := rand.New(rand.NewPCG(5, 6))
	for pattern := range 2000 {
		var a, b, got, want Block
		across, down := r.IntN(256), r.IntN(256)
		if pattern < 2 {
			across, down = 255*pattern, 0
		}
		for i := range a {
			a[i], b[i] = MinSample, MaxSample
			if (across>>(i%8)^down>>(i/Side%8))&1 == 1 {
				a[i], b[i] = b[i], a[i]
			}
		}
		require.Equal(t, satdWrapping(&a, &b, 0, 0, 8), satdGo(&a, &b, 8))
		require.Equal(t, satdWrapping(&a, &b, 0, 0, 4), satdGo(&a, &b, 4))
		thresholds := []int16{32767, int16(r.IntN(32768))}
		deringGo(got[:], a[:], Side, thresholds, profile, 32767)
		deringWrapping(want[:], a[:], Side, thresholds, profile, 32767)
		require.Equal(t, corner(want[:], 16), corner(got[:], 16), "%08b %08b", across, down)
	}
}

func TestDeringLeavesTheMeanWhenAllElseIsNoise(t *testing.T) {
	profile := NewProfile(func(u, v int) int16 { return int16(min(u+v, 1) * 32767) })
	src := random{rand.New(rand.NewPCG(3, 4)), 500}.samples(8 * 16)
	dst := slices.Clone(src)
	Dering(dst, src, 16, []int16{32767, 32767}, profile, 32767)
	sum := 0
	for i := range 64 {
		sum += int(src[i/8*16+i%8])
	}
	for i := range 64 {
		require.InDelta(t, float64(sum)/64, dst[i/8*16+i%8], 4)
	}
}

func TestMeasuresMatchTheirTwins(t *testing.T) {
	eachCase(func(n int, r random) {
		a, b, plane := r.block(), r.block(), r.samples(50*(Side+1))
		require.Equal(t, satdGo(a, b, n), SATD(a, b, n), "size %d", n)

		var got, want Moments
		Correlate(&got, a, b, n)
		momentsGo(&want, a, b, n)
		require.Equal(t, want, got)

		var cells, twin [16]int32
		Cells(cells[:8], cells[8:], plane, 50)
		cellsGo(twin[:8], twin[8:], plane, 50)
		require.Equal(t, twin, cells)
	})
}

func TestDeblockMatchesItsTwin(t *testing.T) {
	eachCase(func(n int, r random) {
		const stride = 50
		got, weights, limit := r.samples(stride*stride), NewRampWeights(min(n, 8)), int16(r.IntN(8000))
		want := slices.Clone(got)
		for _, way := range [][2]int{{1, stride}, {stride, 1}} {
			Deblock(got, 16*stride+16, way[0], way[1], weights, limit)
			deblockGo(want, 16*stride+16, way[0], way[1], weights, limit)
			require.Equal(t, want, got)
		}
	})
}

func TestAdvanceMatchesItsTwin(t *testing.T) {
	eachCase(func(n int, r random) {
		var rates DiagonalRates
		for i := range rates {
			rates[i] = [2]LevelRates{LevelRates(r.samples(16)), LevelRates(r.samples(16))}
		}
		got := Trellis{Weight: r.Int32N(2000), Surcharge: r.Int32N(100)}
		contexts := make([]uint16, n)
		for i := range contexts {
			contexts[i], got.Scaled[n-1+i*(Side-1)] = uint16(r.IntN(Contexts)), r.Int32N(1<<(8+r.IntN(18)))
		}
		want := got
		peak, energy := Advance(&got, 3, n-1, contexts, &rates)
		wantedPeak, wantedEnergy := advanceGo(&want, 3, n-1, contexts, &rates)
		require.Equal(t, [2]int32{wantedPeak, wantedEnergy}, [2]int32{peak, energy})
		require.Equal(t, want.Paths[:n+4], got.Paths[:n+4])
		require.Equal(t, want.Levels[:n+3], got.Levels[:n+3])
	})
}
