//go:build !purego

#include "textflag.h"

// Both routines transpose blocks of two series by two years, and take a multiple of four years.

// SERIES puts the start of each series in R8 to R11.
#define SERIES(list) \
	MOVQ (list), R8;    \
	MOVQ 24(list), R9;  \
	MOVQ 48(list), R10; \
	MOVQ 72(list), R11

// func interleaveAVX2(to []float64, series *[4][]float64)
TEXT ·interleaveAVX2(SB), NOSPLIT, $0-32
	MOVQ to_base+0(FP), DI
	MOVQ to_len+8(FP), CX
	MOVQ series+24(FP), SI
	SERIES(SI)
	XORQ AX, AX

twoYears:
	VMOVUPD     (R8)(AX*8), X0
	VINSERTF128 $1, (R10)(AX*8), Y0, Y0
	VMOVUPD     (R9)(AX*8), X1
	VINSERTF128 $1, (R11)(AX*8), Y1, Y1
	VUNPCKLPD   Y1, Y0, Y2
	VUNPCKHPD   Y1, Y0, Y3
	VMOVUPD     Y2, (DI)
	VMOVUPD     Y3, 32(DI)
	ADDQ        $2, AX
	ADDQ        $64, DI
	SUBQ        $8, CX
	JGT         twoYears
	VZEROUPPER
	RET

// func deinterleaveAVX2(series *[4][]float64, from []float64)
TEXT ·deinterleaveAVX2(SB), NOSPLIT, $0-32
	MOVQ series+0(FP), DI
	MOVQ from_base+8(FP), SI
	MOVQ from_len+16(FP), CX
	SERIES(DI)
	XORQ AX, AX

twoYears:
	VMOVUPD      (SI), Y0
	VUNPCKLPD    32(SI), Y0, Y2
	VUNPCKHPD    32(SI), Y0, Y3
	VMOVUPD      X2, (R8)(AX*8)
	VMOVUPD      X3, (R9)(AX*8)
	VEXTRACTF128 $1, Y2, (R10)(AX*8)
	VEXTRACTF128 $1, Y3, (R11)(AX*8)
	ADDQ         $2, AX
	ADDQ         $64, SI
	SUBQ         $8, CX
	JGT          twoYears
	VZEROUPPER
	RET
