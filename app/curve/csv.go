package curve

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
)

// WriteCSV writes the points that have figures, by series and size. A setting that does not apply is left empty.
func WriteCSV(w io.Writer, points []Point) error {
	points = slices.DeleteFunc(slices.Clone(points), func(p Point) bool { return p.Err != nil })
	slices.SortStableFunc(points, func(a, b Point) int {
		return cmp.Or(cmp.Compare(a.Series(), b.Series()), cmp.Compare(a.Bytes, b.Bytes))
	})
	rows := [][]string{{"series", "encoder", "quality", "block", "word", "effort", "bytes", "bits_per_pixel", "psnr", "ssim", "ssimulacra2"}}
	for _, p := range points {
		rows = append(rows, p.record())
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func (p Point) record() []string {
	o := p.Options
	encoder, block, effort := "NRP Studio", setting(o.BlockSize), ""
	if p.IsPeer {
		encoder = p.Peer.Encoder()
	} else if o.Method.HasEffort() {
		effort = o.Effort.String()
	}
	if !p.IsPeer && o.Method.HasAutoBlock() && block == "" {
		block = "auto"
	}
	if o.BlockHeight != 0 {
		block += "x" + setting(o.BlockHeight)
	}
	if p.Sampled {
		encoder += "; estimated from a sample"
	}
	psnr := fmt.Sprintf("%.3f", p.PSNR)
	if math.IsInf(p.PSNR, 1) {
		psnr = "inf"
	}
	return []string{
		p.Series(), encoder, setting(o.Quality), block, setting(o.WordLength), effort,
		strconv.FormatInt(p.Bytes, 10), fmt.Sprintf("%.4f", p.BitsPerPixel), psnr, fmt.Sprintf("%.5f", p.SSIM),
		fmt.Sprintf("%.2f", p.SSIMULACRA2),
	}
}

func setting(value int) string {
	if value == 0 {
		return ""
	}
	return strconv.Itoa(value)
}
