//go:build !amd64 || purego

package ssimulacra

var useAVX2 = false

const noAVX2 = "ssimulacra: built without AVX2"

func blurAcrossAVX2(_, _, _, _ *float32, _ *[cosines]recursion, _, _, _ int) { panic(noAVX2) }

func blurDownAVX2(_, _, _, _, _ *float32, _ *[cosines]recursion, _ int) { panic(noAVX2) }

func halveAVX2(*float32, *float32, *float32, int) { panic(noAVX2) }

func toXYBAVX2(*Row, *Row, *xybConstants, int) { panic(noAVX2) }

func multiplyAVX2(*moments, int) { panic(noAVX2) }

func errorsAVX2(*[6][lanes]float32, *moments, *moments, float32, int) { panic(noAVX2) }
