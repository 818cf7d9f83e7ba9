package frames

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"nrp-studio/app/frames/framestest"
	"nrp-studio/app/picture"
	"nrp-studio/codec"
)

// filtered makes a video from a description of its frames.
func filtered(t *testing.T, name, graph string, flags ...string) string {
	path := filepath.Join(t.TempDir(), name)
	ffmpeg(t, slices.Concat([]string{"-f", "lavfi", "-i", graph, "-frames:v", "2"}, flags, []string{path})...)
	return path
}

func TestWebMKeepsItsAlpha(t *testing.T) {
	for _, encoder := range []string{"libvpx", "libvpx-vp9"} {
		all, info := mustRead(t, filtered(t, "a.webm", "color=red@0.2:s=16x16,format=yuva420p", "-c:v", encoder, "-auto-alt-ref", "0"))
		require.Equal(t, 4, info.Format.Channels)
		require.InDelta(t, 51, all[1].Pixels.Sample(8, 8, 3), 2)
	}
}

func TestUntaggedVideoTakesTheMatrixOfItsSize(t *testing.T) {
	for _, c := range []struct{ size, matrix, tag string }{
		{"1280x16", "bt709", "unknown"}, {"720x16", "bt601", "unknown"}, {"1280x16", "bt601", "smpte170m"}, {"720x16", "bt709", "bt709"},
	} {
		graph := fmt.Sprintf("color=0x20c040:s=%s,format=rgb24,scale=out_color_matrix=%s,format=yuv420p,setparams=colorspace=%s",
			c.size, c.matrix, c.tag)
		all, info := mustRead(t, filtered(t, "a.mkv", graph, "-c:v", "ffv1", "-colorspace", c.tag))
		require.InDeltaSlice(t, []byte{32, 192, 64}, all[0].Pixels.Pix[:3], 2, c)
		require.Empty(t, info.Profile)
	}
}

func TestVideoKeepsItsColourSpaceAndPixelShape(t *testing.T) {
	file := mustEncode(t, filtered(t, "a.mkv", "color=s=16x16,setsar=2,format=yuv420p10le", "-c:v", "ffv1",
		"-colorspace", "bt2020nc", "-color_primaries", "bt2020", "-color_trc", "smpte2084"))
	still, err := Export{File: file}.Picture(t.Context(), 1)
	require.NoError(t, err)
	require.Equal(t, codec.CodePoints{Primaries: 9, Transfer: 16}, still.CodePoints)
	require.Equal(t, codec.Resolution{X: 1, Y: 2, Relative: true}, still.Resolution)
	require.NotEmpty(t, still.Profile)

	_, info := mustRead(t, filtered(t, "a.mkv", "color=s=16x16,setsar=2,format=yuv420p10le", "-c:v", "ffv1", "-color_trc", "arib-std-b67"))
	require.Equal(t, []picture.Note{picture.HighDynamicRange, picture.PixelsNotSquare, picture.FramesHave8Bits}, info.Notes())
}

func TestEverySeekFindsItsFrameThoughTheFormatChanges(t *testing.T) {
	pattern, folder := filepath.Join(framestest.Folder(t, 6), "f%d.png"), t.TempDir()
	for i, format := range []string{"gray", "rgb24", "rgb48be"} {
		first := fmt.Sprint(2*i + 1)
		ffmpeg(t, "-start_number", first, "-i", pattern, "-frames:v", "2", "-pix_fmt", format, "-start_number", first,
			filepath.Join(folder, "%d.png"))
	}
	path := filepath.Join(folder, "a.mov")
	ffmpeg(t, "-i", filepath.Join(folder, "%d.png"), "-c", "copy", path)
	all, _ := mustRead(t, path)
	require.Len(t, all, 6)
	require.Equal(t, framestest.Frame(2), all[2].Pixels, "colour after grey")
	for first := 1; first < len(all); first++ {
		rest, _, err := readAll(t, first, path)
		require.NoError(t, err)
		require.Equal(t, all[first:], rest, "from %d", first)
	}

	require.NoError(t, os.Remove(filepath.Join(folder, "4.png")))
	ffmpeg(t, "-f", "lavfi", "-i", "color=s=16x16", "-frames:v", "1", filepath.Join(folder, "4.png"))
	ffmpeg(t, "-i", filepath.Join(folder, "%d.png"), "-c", "copy", "-y", path)
	_, _, err := readAll(t, 3, path)
	require.ErrorContains(t, err, "frame 4 is 16x16, but the frames before it are 48x32")
}

func TestFurtherPagesOfAStillAreNamed(t *testing.T) {
	var file bytes.Buffer
	require.NoError(t, picture.Encode(t.Context(), &file, &picture.Picture{Pixels: framestest.Frame(0)}, picture.TIFF))
	data, path := file.Bytes(), filepath.Join(t.TempDir(), "a.tif")
	link := 10 + 12*int(binary.BigEndian.Uint16(data[8:])) // to a copy of the directory, as a second page
	pages := slices.Concat(data, data[8:link+4])
	binary.BigEndian.PutUint32(pages[link:], uint32(len(data)))
	require.NoError(t, os.WriteFile(path, pages, 0o600))
	_, info := mustRead(t, path)
	require.Equal(t, []picture.Note{picture.FirstFrameOnly}, info.Notes())
}

func TestLogsOfFFmpeg4To7(t *testing.T) {
	const (
		prefix = "[Parsed_showinfo_0 @ 0x1] [info] "
		old    = "n:   0 pts:      3 pts_time:0.3     pos:       48 fmt:yuv420p sar:1/1 s:64x48 i:P iskey:1 type:I \r\n"
		recent = "n:   0 pts:      3 pts_time:0.3     duration:      1 duration_time:0.1     fmt:yuv420p cl:left sar:1/1 s:64x48 i:P \n"
		start  = "[info]     title : " + prefix + old + "[info]     title : [error] no\n[info] Stream mapping:\n" +
			prefix + "config in time_base: 1/10, frame_rate: 10/1\n"
	)
	want := shownFrame{
		start: 300 * time.Millisecond, usualDuration: 100 * time.Millisecond, size: image.Pt(64, 48), shape: image.Pt(1, 1), format: "yuv420p",
	}
	for _, line := range []string{prefix + old, prefix + recent, "[info]   Stream #0:0: Video: pam, rgb24" + recent} {
		log := readVideoLog(strings.NewReader(start + line))
		require.Equal(t, want, <-log.frames)
		require.Zero(t, <-log.frames)
		require.Empty(t, log.complaint())
	}
}

func TestOptionsSuitTheInstalledFFmpeg(t *testing.T) {
	const webM = "[info]     Stream #0:0: Video: vp9 (Profile 0), yuva420p(tv), 64x48\n[info]       ALPHA_MODE      : 1\n"
	for version, want := range map[string][2]string{
		" 7. 40.101": {"showinfo", "-vsync"}, " 7.110.100": {"showinfo=checksum=0", "-vsync"}, "10.  4.100": {"showinfo=checksum=0", "-fps_mode"},
	} {
		s := parseVideoStream("[info]   libavfilter    " + version + " / " + version + "\n" + webM)
		require.Equal(t, want, [2]string{s.filters(), s.keepTimingFlag()})
		require.Empty(t, s.decoderOptions())
		require.Equal(t, []picture.Note{picture.VideoAlphaLeftOut}, s.notes())
	}
}
