package survey

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"nrp-studio/app/metrics"
	"nrp-studio/app/survey/surveytest"
	"nrp-studio/codec"
	"nrp-studio/codec/inspect"
	"nrp-studio/internal/raster"
)

func open(t testing.TB, data []byte) *Survey {
	t.Helper()
	file, err := codec.Open(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	decoded, _, err := file.Decode(t.Context(), &codec.DecodeOptions{Salvage: true})
	require.NoError(t, err)
	s, err := New(file, raster.From(decoded))
	require.NoError(t, err)
	return s
}

// must lets a test use a result in place.
func must[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

func severalTiles(t testing.TB, o codec.Options) []byte {
	return surveytest.Encode(t, surveytest.Picture(1100, 11, raster.RGB8), o)
}

func eachFile(t *testing.T, check func(t *testing.T, s *Survey)) {
	for _, method := range surveytest.Stills {
		for _, m := range []*raster.Image{
			surveytest.Picture(1, 1, raster.RGB8), surveytest.Picture(45, 37, raster.Grey8), surveytest.Picture(1100, 5, raster.RGB8),
			surveytest.Picture(21, 18, raster.Format{Channels: 4, Depth: 8}), surveytest.Picture(9, 9, raster.Format{Channels: 2, Depth: 16}),
		} {
			t.Run(fmt.Sprint(method, m.Bounds().Max, m.Format), func(t *testing.T) {
				check(t, open(t, surveytest.Encode(t, m, codec.Options{Method: method})))
			})
		}
	}
}

func (b *Breakdown) total() int64 {
	total := b.Damaged
	for _, kinds := range append(b.Channels, b.Shared) {
		for _, size := range kinds {
			total += size
		}
	}
	return total
}

func TestBreakdownAddsUpToTheFile(t *testing.T) {
	eachFile(t, func(t *testing.T, s *Survey) {
		b := must(s.Breakdown(t.Context(), nil))
		assert.Equal(t, s.info.Size, b.total())
		assert.Positive(t, b.Shared[inspect.Header])
		assert.Zero(t, b.Damaged)
	})
}

func TestSharesAddUpAsShown(t *testing.T) {
	assert.Equal(t, []int64{334, 333, 0, 333}, PerMille([]int64{7, 7, 0, 7}))
}

func TestPackedBlocksAreTheDecoders(t *testing.T) {
	eachFile(t, func(t *testing.T, s *Survey) {
		for tile := range s.tiles {
			blocks := must(s.file.Survey(tile)).Blocks
			for i := 0; i < len(blocks); i += 7 {
				want := blocks[i]
				got, found := s.BlockAt(want.Rect.Min, max(want.Channel, 0))
				require.True(t, found)
				require.InDelta(t, want.Bits, got.Bits, 1.0/bitParts)
				got.Bits = want.Bits
				require.Equal(t, want, got)
			}
		}
	})
}

func TestAByteLeadsToABlockThatHoldsIt(t *testing.T) {
	eachFile(t, func(t *testing.T, s *Survey) {
		_, found := s.BlockOfByte(0)
		assert.False(t, found, "the signature is no block's")
		block, _ := s.BlockAt(image.Point{}, 0)
		offset := (block.Span.Offset + block.Span.Length/2) / 8
		owner, found := s.BlockOfByte(offset)
		require.True(t, found)
		assert.Less(t, owner.Span.Offset, 8*offset+8)
		assert.Greater(t, owner.Span.Offset+owner.Span.Length, 8*offset)
		assert.Equal(t, s.tiles[0].Rect, s.TileOfByte(offset))
	})
}

func TestDensityIsTheCostOfTheBlocksOverAPixel(t *testing.T) {
	eachFile(t, func(t *testing.T, s *Survey) {
		m, at := must(s.Density(t.Context(), inspect.AllChannels, nil)), s.decoded.Bounds().Max.Div(2)
		want := 0.0
		for channel := range s.info.Channels {
			if block := must(s.Block(at, channel)); channel == 0 || block.Channel != inspect.AllChannels {
				want += block.Bits / float64(block.Rect.Dx()*block.Rect.Dy())
			}
		}
		assert.InDelta(t, want, m.At(at), 0.02)
		assert.InDelta(t, shadeOf(m.At(at), m.Top), m.Shades.Sample(at.X, at.Y, 0), 1)
	})
}

func TestPlanesAndRunsAgreeWithEachBlocksDetail(t *testing.T) {
	for _, o := range []codec.Options{{}, {Method: codec.NRP, BlockSize: 4}, {Method: codec.AOP, BlockSize: 32}} {
		s, src := open(t, surveytest.Encode(t, surveytest.Picture(64, 32, raster.RGB8), o)), Source{Channel: 1}
		var blocks []Block
		for block := range s.tiles[0].digest().blocksOf(src.Channel) {
			blocks = append(blocks, must(s.Block(block.Rect.Min, src.Channel)))
		}
		for _, summary := range must(s.Summaries(t.Context(), src, 16, nil)) {
			bits := must(s.PlaneMap(t.Context(), src, summary.Plane))
			counts, lengths, err := s.Runs(t.Context(), src, summary.Plane, nil)
			require.NoError(t, err)
			var want Lengths
			for _, block := range blocks {
				for cell, level := range block.Coefficients {
					at := block.Rect.Min.Add(image.Pt(cell%block.Rect.Dx(), cell/block.Rect.Dx()))
					require.Equal(t, Bit(level, summary.Plane), bits.Sample(at.X, at.Y, 0) == 0xff)
				}
				runs := slices.DeleteFunc(block.Runs(), func(r Run) bool { return r.Plane != summary.Plane })
				require.Len(t, runs, int(counts.At(block.Rect.Min)))
				for _, run := range runs {
					want[map[bool]int{true: 1}[run.One]][run.Length]++
				}
			}
			require.Equal(t, &want, lengths)
			require.InDelta(t, float64(bytes.Count(bits.Pix, []byte{0xff}))/(64*32), summary.Ones, 1e-9)
		}
	}
}

func TestPlanesOfPixelsSpellTheSamples(t *testing.T) {
	m := surveytest.Picture(20, 9, raster.Format{Channels: 3, Depth: 16})
	s, src := open(t, surveytest.Encode(t, m, codec.Options{Method: codec.Lossless})), Source{Channel: 2, Pixels: m}
	samples := make([]uint16, 20*9)
	for _, summary := range must(s.Summaries(t.Context(), src, 32, nil)) {
		bits := must(s.PlaneMap(t.Context(), src, summary.Plane))
		assert.Equal(t, bits.Pix, summary.Thumbnail.Pix)
		assert.InDelta(t, float64(bytes.Count(bits.Pix, []byte{0xff}))/(20*9), summary.Ones, 1e-9)
		for i, bit := range bits.Pix {
			samples[i] |= uint16(bit&1) << summary.Plane
		}
	}
	left := must(s.Without(t.Context(), src, 0x0180, nil))
	for i, sample := range samples {
		require.Equal(t, m.Sample(i%20, i/20, 2), sample)
		require.Equal(t, sample&^0x0180, left.Sample(i%20, i/20, 2))
	}
}

func TestEachPlaneSwitchedOffCostsQuality(t *testing.T) {
	m := surveytest.Picture(48, 32, raster.RGB8)
	for _, method := range []codec.Method{codec.Weighted, codec.NRP} {
		s := open(t, surveytest.Encode(t, m, codec.Options{Method: method}))
		var decibels []float64
		for _, dropped := range []uint32{0b111, 0b11, 0b1, 0} {
			decibels = append(decibels, must(metrics.PSNR(t.Context(), m, must(s.Without(t.Context(), Source{}, dropped, nil)))))
		}
		assert.IsIncreasing(t, decibels, method)
	}
}

func TestPixelRunsAreThoseThatPolyadicStores(t *testing.T) {
	m := surveytest.Picture(480, 3, raster.RGB8)
	var all []*Lengths
	for _, method := range []codec.Method{codec.Polyadic, codec.Lossless} {
		runs, lengths, err := open(t, surveytest.Encode(t, m, codec.Options{Method: method})).PixelRuns(t.Context(), nil)
		require.NoError(t, err)
		length, first := runs.At(320, 1)
		assert.Equal(t, LongestPixelRun, length)
		assert.True(t, first)
		length, first = runs.At(479, 1)
		assert.Equal(t, 160-LongestPixelRun, length)
		assert.False(t, first)
		all = append(all, lengths)
	}
	assert.Equal(t, all[0], all[1])
}

func TestTermsAddUpToTheFilesWords(t *testing.T) {
	m := surveytest.Picture(48, 32, raster.RGB8)
	for _, method := range []codec.Method{codec.NRP, codec.AOP, codec.Polyadic} {
		for _, word := range []int{16, 32, 64} {
			s := open(t, surveytest.Encode(t, m, codec.Options{Method: method, WordLength: word}))
			for x := 0; x < m.Width; x += 8 {
				for _, array := range must(s.Block(image.Pt(x, 31), 0)).Arrays {
					for column, want := range array.Words {
						var sum uint64
						for _, term := range Terms(array, column) {
							sum += term.Digit * term.Weight
						}
						require.Equal(t, want, sum)
					}
				}
			}
		}
	}
}

func TestADamagedTileIsBlankAndAccountedFor(t *testing.T) {
	for _, method := range surveytest.Stills {
		sound := severalTiles(t, codec.Options{Method: method})
		altered := slices.Clone(sound)
		altered[len(altered)-6] ^= 1
		for _, data := range [][]byte{altered, sound[:len(sound)-6]} {
			s, lost := open(t, data), image.Pt(1099, 0)
			b := must(s.Breakdown(t.Context(), nil))
			assert.Positive(t, b.Damaged)
			assert.Equal(t, int64(len(data)), b.total())
			density := must(s.Density(t.Context(), inspect.AllChannels, nil))
			assert.Zero(t, density.At(lost))
			assert.Positive(t, density.At(image.Point{}))
			_, err := s.Block(lost, 0)
			assert.ErrorIs(t, err, codec.ErrDamaged)
			if method.IsTransform() {
				assert.NotEmpty(t, must(s.Summaries(t.Context(), Source{}, 16, nil)))
				runs, _, err := s.Runs(t.Context(), Source{}, AllPlanes, nil)
				require.NoError(t, err)
				assert.Zero(t, runs.At(lost))
			}
		}
	}
}

func TestWorkReportsProgressAndCanBeCancelled(t *testing.T) {
	s := open(t, severalTiles(t, codec.Options{BlockSize: 8}))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := s.Breakdown(cancelled, nil)
	require.ErrorIs(t, err, context.Canceled)

	var shares []float64
	must(s.Breakdown(t.Context(), func(share float64) { shares = append(shares, share) }))
	assert.Equal(t, []float64{1.0 / 3, 2.0 / 3, 1}, shares)
}
