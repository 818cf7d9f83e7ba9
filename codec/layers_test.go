package codec

import (
	"fmt"
	"image"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/codec/inspect"
	"nrp-studio/codec/internal/method"
	"nrp-studio/codec/internal/mixed"
	"nrp-studio/internal/raster"
)

// sampleArticle is a page with a grainy photo of this side in its corner.
func sampleArticle(width, height, side int, f raster.Format) *raster.Image {
	m, random := samplePage(width+40, height, f).View(image.Rect(40, 0, width+40, height)).Clone(), rand.New(rand.NewPCG(3, 4))
	for y := range side {
		for x := range side {
			for channel := range f.Colours() {
				m.SetSample(x, y, channel, uint16((x*(1+channel)+y)%200+random.IntN(12)))
			}
		}
	}
	return m
}

// sampleBanner is a grainy slope of few greys over two tiles, and then a flat part of almost its last grey.
func sampleBanner(width, height int) *raster.Image {
	m, random := raster.New(width, height, raster.Grey8), rand.New(rand.NewPCG(7, 8))
	for i := range m.Pix {
		if m.Pix[i] = 117; i%width < 2*mixed.TileSize {
			m.Pix[i] = byte(100 + i%width/110 + random.IntN(5))
		}
	}
	return m
}

func TestSeamsLeavePixelsAlone(t *testing.T) {
	want := sampleBanner(2*mixed.TileSize+500, 16)
	data := encoded(t, want, Options{Quality: 20})
	file := opened(t, data)
	tiles, err := file.container.Tiles(0)
	require.NoError(t, err)
	require.Len(t, tiles, 3)
	for i, tile := range tiles {
		require.Equal(t, i < 2, file.holdsBlocksAlone(i, tile))
	}
	flat := file.container.TileRect(2)
	require.Equal(t, want.View(flat).Clone().Pix, decoded(t, data).View(flat).Clone().Pix)
}

func TestDrawingsAreNoLargerThanLossless(t *testing.T) {
	for _, f := range everyFormat() {
		if f.Depth == 16 {
			continue
		}
		blank := raster.New(2*mixed.TileSize+5, 40, f)
		blank.SetSample(9, 9, 0, 200)
		for i, picture := range []*raster.Image{samplePicture(1, 1, f), samplePicture(16, 16, f), sampleArticle(400, 170, 0, f), blank} {
			exact := len(encoded(t, picture, Options{Method: Lossless}))
			for _, o := range []Options{{}, {Quality: 100}, {Quality: 30, Effort: EffortFast}} {
				require.LessOrEqual(t, len(encoded(t, picture, o)), exact*102/100, "picture %d, %v, %+v", i, f, o)
			}
		}
	}
}

func TestTextGoesAsPixelsAndAPhotoAsBlocks(t *testing.T) {
	for channels := 1; channels <= 4; channels++ {
		t.Run(fmt.Sprint(channels), func(t *testing.T) {
			want := sampleArticle(320, 210, 128, raster.Format{Channels: channels, Depth: 8})
			data := encoded(t, want, Options{})
			require.Less(t, len(data), len(encoded(t, want, Options{BlockSize: 8}))/2)
			got, file := decoded(t, data), opened(t, data)
			for i, v := range want.Pix {
				if want.HasAlpha() && i%channels == channels-1 {
					require.Equal(t, v, got.Pix[i], "alpha")
				} else if i/want.Stride > 128 {
					require.InDelta(t, v, got.Pix[i], 20, "text")
				}
			}
			for at, asPixels := range map[image.Point]bool{{50, 50}: false, {200, 150}: true} {
				detail, err := file.Detail(at, 0)
				require.NoError(t, err)
				require.True(t, at.In(detail.Rect))
				require.Equal(t, asPixels, detail.Exact)
			}

			tiles, err := file.Tiles()
			require.NoError(t, err)
			survey, err := file.Survey(0)
			require.NoError(t, err)
			bits := survey.Shared.Total()
			for _, cost := range survey.Costs {
				bits += cost.Total()
			}
			require.InDelta(t, tiles[0].Bits, bits, 1e-3)
			for _, b := range survey.Blocks {
				require.False(t, b.Exact && b.Channel < 0 && image.Pt(50, 50).In(b.Rect), "pixels over the photo")
			}
		})
	}
}

func TestGreyTextStaysGreyBesideColour(t *testing.T) {
	want := sampleArticle(300, 220, 0, raster.Grey8).Convert(raster.RGB8)
	random := rand.New(rand.NewPCG(5, 6))
	for y := range 100 {
		for x := range want.Width {
			if v := want.Sample(x, y, 2); v < 240 {
				want.SetSample(x, y, 2, v+uint16(random.IntN(6)))
			}
		}
	}
	got := decoded(t, encoded(t, want, Options{Quality: 30}))
	require.NotEqual(t, want.Pix, got.Pix)
	lower := got.View(image.Rect(0, 100, 300, 220)).Clone()
	require.Equal(t, lower.Convert(raster.Grey8).Convert(raster.RGB8).Pix, lower.Pix)
}

func FuzzLayers(f *testing.F) {
	options, err := new(Options).Resolve()
	require.NoError(f, err)
	page := sampleArticle(96, 48, 48, raster.RGB8)
	coder, params := mixed.Coder{Transform: Weighted.tileCoder(page.Format)}, options.params()
	for _, tile := range []*raster.Image{page, sampleArticle(96, 48, 0, page.Format), samplePicture(96, 48, page.Format)} {
		f.Add(coder.EncodeTile(nil, tile, params), uint8(50), uint8(20))
	}
	f.Fuzz(func(t *testing.T, data []byte, x, y uint8) {
		plain, probed := page.Clone(), page.Clone()
		probe := &method.Probe{Tile: new(inspect.Tile), Detail: new(inspect.Detail), At: image.Pt(int(x)%96, int(y)%48)}
		err := coder.DecodeTile(plain, data, params, nil)
		require.Equal(t, err, coder.DecodeTile(probed, data, params, probe))
		if err == nil {
			require.Equal(t, plain.Pix, probed.Pix)
		}
	})
}
