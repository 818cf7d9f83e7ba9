package jpeg

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"nrp-studio/internal/jpeg/jpegtest"
	"nrp-studio/internal/raster"
)

func pixelsOf(t testing.TB, data []byte) *raster.Image {
	f, err := Parse(data)
	require.NoError(t, err)
	m, err := f.Pixels(t.Context())
	require.NoError(t, err)
	return m
}

func split(t testing.TB, data []byte) (f *File, planes []Plane, patched int) {
	f, err := Parse(data)
	require.NoError(t, err)
	planes, err = f.Coefficients(t.Context())
	require.NoError(t, err)
	_, err = f.FindPatches(t.Context(), planes)
	require.NoError(t, err)
	for _, s := range f.scans {
		patched += len(s.patches)
	}
	f, err = ParseRecipe(f.Recipe())
	require.NoError(t, err)
	return f, planes, patched
}

func joined(t testing.TB, f *File, planes []Plane) []byte {
	pieces, err := f.Join(t.Context(), planes, 1<<30)
	require.NoError(t, err)
	return slices.Concat(pieces...)
}

// requireRoundTrip returns how many patches it took.
func requireRoundTrip(t testing.TB, data []byte) int {
	f, planes, patched := split(t, data)
	require.True(t, bytes.Equal(data, joined(t, f, planes)), "other bytes came back")
	return patched
}

func TestAgreesWithLibjpegAndGivesItsFilesBack(t *testing.T) {
	for _, flags := range []string{
		"-sample 1x1", "-sample 2x2 -optimize", "-sample 2x1", "-sample 1x2", "-sample 4x1", "-sample 3x2", "-sample 1x4", "-sample 4x2",
		"-sample 2x2,2x1,1x2", "-sample 1x1,2x2,2x2", "-grayscale", "-grayscale -sample 2x2", "-rgb", "-quality 100", "-quality 2",
		"-restart 1", "-restart 3B", "-progressive", "-progressive -restart 5B", "-progressive -quality 100 -sample 1x1",
	} {
		for _, size := range [][2]int{{203, 211}, {3, 1}} {
			t.Run(flags, func(t *testing.T) {
				file := jpegtest.Cjpeg(t, size[0], size[1], flags)
				m, want := pixelsOf(t, file), jpegtest.Run(t, "djpeg", file)
				for i, v := range want[len(want)-len(m.Pix):] {
					if difference := int(v) - int(m.Pix[i]); difference != 0 {
						require.InDelta(t, 0, difference, 3, "sample %d", i)
					}
				}
				require.Zero(t, requireRoundTrip(t, file))
			})
		}
	}
}

func TestUnusualBytesComeBackAndChangeNoPixel(t *testing.T) {
	file := jpegtest.Cjpeg(t, 90, 70, "-restart 2B")
	replaced := func(old, with string) []byte {
		require.Contains(t, string(file), old)
		return bytes.ReplaceAll(file, []byte(old), []byte(with))
	}
	end := len(file) - 2
	for name, variant := range map[string][]byte{
		"fill bytes":            replaced("\xff\xd3", "\xff\xff\xff\xd3"),
		"bytes before restarts": replaced("\xff\xd1", "\x00\x00\xff\xd1"),
		"a restart too many":    replaced("\xff\xd9", "\xff\xd6\xff\xff\xd9"),
		"bytes among segments":  replaced("\xff\xc0", "junk\xff\xff\xc0"),
		"zeros for the band":    replaced("\x03\x11\x00\x3f\x00", "\x03\x11\x00\x00\x00"),
		"no Huffman tables":     replaced(string(UsualHuffmanSegments()), ""),
		"no end marker":         file[:end],
		"half an end marker":    file[:end+1],
		"a picture for an end":  slices.Concat(file[:end], file),
		"a second picture":      slices.Concat(file, file),
		"the height at the end": append(replaced("\x08\x00\x46\x00\x5a", "\x08\x00\x00\x00\x5a")[:end], "\xff\xdc\x00\x04\x00\x46\xff\xd9"...),
	} {
		t.Run(name, func(t *testing.T) {
			require.Equal(t, pixelsOf(t, file), pixelsOf(t, variant))
			require.Less(t, requireRoundTrip(t, variant), 3)
		})
	}
}

func TestHabitsOfOtherEncodersNeedNoPatches(t *testing.T) {
	f, planes, _ := split(t, jpegtest.Cjpeg(t, 160, 120, "-progressive -restart 3"))
	for i := range f.scans { // the usual tables have no codes for runs, and fitted ones may lack others
		f.data = slices.Insert(bytes.Clone(f.data), f.scans[len(f.scans)-1-i].header(), everySymbol()...)
	}
	f, err := Parse(f.data)
	require.NoError(t, err)
	for i := range f.scans {
		f.scans[i].longestRun = 1<<15 - 1
	}
	usual := joined(t, f, planes)
	for name, habit := range map[string]habits{
		"zeros for padding": {zeroPadding: 1, longestRun: 1<<15 - 1},
		"no runs":           {longestRun: 1},
		"broken runs":       {longestRun: 40, breaks: []mark{{block: 1}, {block: 2}, {block: 21}, {block: 23}}},
		"idle zeros":        {longestRun: 40, idleZeros: []mark{{0, 1}, {1, 2}}},
	} {
		for i := range f.scans {
			if f.scans[i].habits = habit; f.scans[i].last < 63 {
				f.scans[i].idleZeros = nil
			}
		}
		file := joined(t, f, planes)
		require.NotEqual(t, usual, file, name)
		require.Equal(t, pixelsOf(t, usual), pixelsOf(t, file), name)
		require.Zero(t, requireRoundTrip(t, file), name)
	}

	f, planes, _ = split(t, jpegtest.Plain(t, 40, 40))
	f.scans[0].idleZeros = []mark{{0, 3}, {1, 4}}
	require.Zero(t, requireRoundTrip(t, joined(t, f, planes)))
}

func (s *scan) header() int { return s.from - 8 - 2*len(s.parts) }

// everySymbol is a segment that gives both AC tables a code for each symbol.
func everySymbol() []byte {
	segment := []byte{0xff, markerHuffman, 2, 2 + 2*17}
	for id := range byte(2) {
		segment = append(segment, 0x10+id, 0, 0, 0, 0, 0, 0, 0, 128, 0, 0, 0, 128, 0, 0, 0, 0)
		for symbol := range 256 {
			segment = append(segment, byte(symbol))
		}
	}
	return segment
}

func TestHuffmanBitsAddUpToTheScans(t *testing.T) {
	for _, flags := range []string{"-optimize", "-progressive"} {
		file := jpegtest.Cjpeg(t, 90, 70, flags)
		f, planes, _ := split(t, file)
		costs, err := f.HuffmanBits(t.Context(), planes)
		require.NoError(t, err)
		total := 0
		for _, bits := range slices.Concat(costs...) {
			total += int(bits)
		}
		require.InDelta(t, len(file)-len(f.data)-bytes.Count(file, []byte{0xff, 0}), total/8, float64(2*len(f.scans)))
	}
}

func TestACutFileIsRefused(t *testing.T) {
	for _, flags := range []string{"-restart 1B", "-progressive"} {
		file := jpegtest.Cjpeg(t, 40, 20, flags)
		for size := len(Start); size < len(file)-2; size++ {
			f, err := Parse(file[:size])
			if err == nil {
				_, err = f.Pixels(t.Context())
			}
			require.ErrorIs(t, err, ErrCutShort, "%s cut to %d bytes", flags, size)
		}
	}
}

func TestAClaimBeyondBeliefIsProvedBeforeItIsAllocated(t *testing.T) {
	file := bytes.Replace(jpegtest.Plain(t, 60, 40), []byte("\x08\x00\x28\x00\x3c"), []byte("\x08\x20\x00\x10\x00"), 1)
	header := file[:bytes.Index(file, []byte{0xff, markerScan})+14]
	const flatUnit, units = "\x28\xa2\x8a\x00", 512 * 256
	for count, want := range map[int]error{units: nil, units - 1: ErrCutShort} {
		f, err := Parse(slices.Concat(header, bytes.Repeat([]byte(flatUnit), count), []byte{0xff, markerEnd}))
		require.NoError(t, err)
		require.ErrorIs(t, f.CheckClaim(t.Context()), want)
	}
}

func TestKernelsMatchTheirGoForms(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	noise := func(size int) []byte {
		data := make([]byte, size)
		for i := range data {
			data[i] = byte(random.Uint32())
		}
		return data
	}
	for round := range 400 {
		var b Block
		var steps [64]uint16
		for range round % 70 {
			k := random.IntN(64)
			b[k], steps[k] = int16(random.Uint32())>>(round%16), uint16(random.Uint32())>>(round%13+3*(round%2))
		}
		require.Equal(t, nonZeroGo(&b), b.NonZero())
		width := 1 + round%60
		got, want := make([]byte, 200), make([]byte, 200)
		inverse(got, 11, &b, &steps)
		inverseGo(want, 11, &b, &steps)
		require.Equal(t, want, got)
		x, y, z := noise(width+2), noise(width+2), noise(width)
		toRGB(got, z, x, y)
		toRGBGo(want, z, x, y)
		require.Equal(t, want, got)
		widen(got, x, y, 8, 7)
		widenGo(want, x, y, 8, 7)
		require.Equal(t, want, got)
	}
}

// Whatever the reader accepts must come back byte for byte.
func FuzzRead(f *testing.F) {
	for _, seed := range jpegtest.Seeds(f) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Parse(data)
		if file.EXIF(); err == nil {
			_, err = file.Pixels(t.Context())
		}
		if err == nil {
			requireRoundTrip(t, data)
		}
	})
}
