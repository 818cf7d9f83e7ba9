package codec_test

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/color"
	"log"

	"nrp-studio/codec"
)

func ramp(width, height int) image.Image {
	m := image.NewGray(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			m.SetGray(x, y, color.Gray{Y: uint8(16 * x)})
		}
	}
	return m
}

func Example() {
	var file bytes.Buffer
	if err := codec.Encode(&file, ramp(64, 48), &codec.Options{Quality: 80}); err != nil {
		log.Fatal(err)
	}
	picture, format, err := image.Decode(&file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %T %v\n", format, picture, picture.Bounds())
	// Output: nrp *image.Gray (0,0)-(64,48)
}

func ExampleFile_Detail() {
	var data bytes.Buffer
	if err := codec.Encode(&data, ramp(4, 4), &codec.Options{Method: codec.NRP, Quality: 35, BlockSize: 4}); err != nil {
		log.Fatal(err)
	}
	file, err := codec.Open(bytes.NewReader(data.Bytes()), int64(data.Len()))
	if err != nil {
		log.Fatal(err)
	}
	block, err := file.Detail(image.Pt(0, 0), 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("first row", block.Coefficients[:4])
	fmt.Println("runs", block.Arrays[0].Values)
	fmt.Println("bases", block.Arrays[0].Bases)
	fmt.Println("words", block.Arrays[0].Words)
	// Output:
	// first row [-16 -2 0 0]
	// runs [1 15 16 16 1 1 14 16]
	// bases [14 16 16 16 1 1]
	// words [3839 57088]
}

func ExampleFile_Decode_salvage() {
	var data bytes.Buffer
	if err := codec.Encode(&data, ramp(600, 40), &codec.Options{BlockSize: 8}); err != nil {
		log.Fatal(err)
	}
	file, err := codec.Open(bytes.NewReader(data.Bytes()), int64(data.Len()-10))
	if err != nil {
		log.Fatal(err)
	}
	_, damage, err := file.Decode(context.Background(), &codec.DecodeOptions{Salvage: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, lost := range damage {
		fmt.Println(lost.Rect, lost.Err)
	}
	// Output: (512,0)-(600,40) damaged .nrp file: tile 2 of 2 (at 512,0) is cut short
}
