//go:build !purego

package ssimulacra

import "golang.org/x/sys/cpu"

var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func blurAcrossAVX2(dstA, dstB, srcA, srcB *float32, r *[cosines]recursion, head, steps, tail int)

//go:noescape
func blurDownAVX2(dst, leaving, entering, newer, older *float32, r *[cosines]recursion, n int)

//go:noescape
func halveAVX2(dst, upper, lower *float32, n int)

//go:noescape
func toXYBAVX2(dst, linear *Row, k *xybConstants, n int)

//go:noescape
func multiplyAVX2(m *moments, n int)

//go:noescape
func errorsAVX2(sums *[6][lanes]float32, sharp, blurred *moments, stabiliser float32, n int)
