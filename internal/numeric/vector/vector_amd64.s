//go:build !purego

#include "textflag.h"

// func addScaledAVX2(to []float64, scale float64, from []float64)
TEXT ·addScaledAVX2(SB), NOSPLIT, $0-56
	MOVQ         to_base+0(FP), DI
	MOVQ         to_len+8(FP), CX
	VBROADCASTSD scale+24(FP), Y0
	MOVQ         from_base+32(FP), SI

eight:
	CMPQ    CX, $8
	JLT     four
	VMULPD  (SI), Y0, Y1
	VADDPD  (DI), Y1, Y1
	VMOVUPD Y1, (DI)
	VMULPD  32(SI), Y0, Y2
	VADDPD  32(DI), Y2, Y2
	VMOVUPD Y2, 32(DI)
	ADDQ    $64, SI
	ADDQ    $64, DI
	SUBQ    $8, CX
	JMP     eight

four:
	CMPQ    CX, $4
	JLT     one
	VMULPD  (SI), Y0, Y1
	VADDPD  (DI), Y1, Y1
	VMOVUPD Y1, (DI)
	ADDQ    $32, SI
	ADDQ    $32, DI
	SUBQ    $4, CX

one:
	CMPQ    CX, $1
	JLT     done
	VMULSD  (SI), X0, X1
	VADDSD  (DI), X1, X1
	VMOVSD  X1, (DI)
	ADDQ    $8, SI
	ADDQ    $8, DI
	SUBQ    $1, CX
	JMP     one

done:
	VZEROUPPER
	RET

// func scaleToAVX2(to []float64, scale float64, from []float64)
TEXT ·scaleToAVX2(SB), NOSPLIT, $0-56
	MOVQ         to_base+0(FP), DI
	MOVQ         to_len+8(FP), CX
	VBROADCASTSD scale+24(FP), Y0
	MOVQ         from_base+32(FP), SI

eight:
	CMPQ    CX, $8
	JLT     four
	VMULPD  (SI), Y0, Y1
	VMOVUPD Y1, (DI)
	VMULPD  32(SI), Y0, Y2
	VMOVUPD Y2, 32(DI)
	ADDQ    $64, SI
	ADDQ    $64, DI
	SUBQ    $8, CX
	JMP     eight

four:
	CMPQ    CX, $4
	JLT     one
	VMULPD  (SI), Y0, Y1
	VMOVUPD Y1, (DI)
	ADDQ    $32, SI
	ADDQ    $32, DI
	SUBQ    $4, CX

one:
	CMPQ    CX, $1
	JLT     done
	VMULSD  (SI), X0, X1
	VMOVSD  X1, (DI)
	ADDQ    $8, SI
	ADDQ    $8, DI
	SUBQ    $1, CX
	JMP     one

done:
	VZEROUPPER
	RET

// func addWeightedAVX2(to, weights, rows []float64)
// Some columns at a time stay in registers while every row is added to them.
TEXT ·addWeightedAVX2(SB), NOSPLIT, $0-72
	MOVQ to_base+0(FP), DI
	MOVQ to_len+8(FP), CX
	MOVQ weights_base+24(FP), R8
	MOVQ weights_len+32(FP), R9
	MOVQ rows_base+48(FP), SI
	MOVQ CX, R10
	SHLQ $3, R10

twentyFour:
	CMPQ    CX, $24
	JLT     four
	VMOVUPD (DI), Y1
	VMOVUPD 32(DI), Y2
	VMOVUPD 64(DI), Y3
	VMOVUPD 96(DI), Y4
	VMOVUPD 128(DI), Y5
	VMOVUPD 160(DI), Y6
	MOVQ    SI, BX
	XORQ    AX, AX

rowOfTwentyFour:
	VBROADCASTSD (R8)(AX*8), Y0
	VMULPD       (BX), Y0, Y7
	VMULPD       32(BX), Y0, Y8
	VMULPD       64(BX), Y0, Y9
	VMULPD       96(BX), Y0, Y10
	VMULPD       128(BX), Y0, Y11
	VMULPD       160(BX), Y0, Y12
	VADDPD       Y7, Y1, Y1
	VADDPD       Y8, Y2, Y2
	VADDPD       Y9, Y3, Y3
	VADDPD       Y10, Y4, Y4
	VADDPD       Y11, Y5, Y5
	VADDPD       Y12, Y6, Y6
	ADDQ         R10, BX
	INCQ         AX
	CMPQ         AX, R9
	JLT          rowOfTwentyFour
	VMOVUPD      Y1, (DI)
	VMOVUPD      Y2, 32(DI)
	VMOVUPD      Y3, 64(DI)
	VMOVUPD      Y4, 96(DI)
	VMOVUPD      Y5, 128(DI)
	VMOVUPD      Y6, 160(DI)
	ADDQ         $192, SI
	ADDQ         $192, DI
	SUBQ         $24, CX
	JMP          twentyFour

four:
	CMPQ    CX, $4
	JLT     two
	VMOVUPD (DI), Y1
	MOVQ    SI, BX
	XORQ    AX, AX

rowOfFour:
	VBROADCASTSD (R8)(AX*8), Y0
	VMULPD       (BX), Y0, Y7
	VADDPD       Y7, Y1, Y1
	ADDQ         R10, BX
	INCQ         AX
	CMPQ         AX, R9
	JLT          rowOfFour
	VMOVUPD      Y1, (DI)
	ADDQ         $32, SI
	ADDQ         $32, DI
	SUBQ         $4, CX
	JMP          four

two:
	CMPQ    CX, $2
	JLT     one
	VMOVUPD (DI), X1
	MOVQ    SI, BX
	XORQ    AX, AX

rowOfTwo:
	VMOVDDUP (R8)(AX*8), X0
	VMULPD   (BX), X0, X7
	VADDPD   X7, X1, X1
	ADDQ     R10, BX
	INCQ     AX
	CMPQ     AX, R9
	JLT      rowOfTwo
	VMOVUPD  X1, (DI)
	ADDQ     $16, SI
	ADDQ     $16, DI
	SUBQ     $2, CX

one:
	CMPQ   CX, $1
	JLT    done
	VMOVSD (DI), X1
	XORQ   AX, AX

rowOfOne:
	VMOVSD (R8)(AX*8), X0
	VMULSD (SI), X0, X7
	VADDSD X7, X1, X1
	ADDQ   R10, SI
	INCQ   AX
	CMPQ   AX, R9
	JLT    rowOfOne
	VMOVSD X1, (DI)

done:
	VZEROUPPER
	RET

// The routines below take one whole vector or more.

// func fillAVX2(to []float64, value float64)
TEXT ·fillAVX2(SB), NOSPLIT, $0-32
	MOVQ         to_base+0(FP), DI
	MOVQ         to_len+8(FP), CX
	VBROADCASTSD value+24(FP), Y0

next:
	VMOVUPD Y0, (DI)
	ADDQ    $32, DI
	SUBQ    $4, CX
	JGT     next
	VZEROUPPER
	RET

// func multiplyAVX2(to, a, b []float64)
TEXT ·multiplyAVX2(SB), NOSPLIT, $0-72
	MOVQ to_base+0(FP), DI
	MOVQ to_len+8(FP), CX
	MOVQ a_base+24(FP), SI
	MOVQ b_base+48(FP), BX
	XORQ AX, AX

next:
	VMOVUPD (SI)(AX*8), Y0
	VMULPD  (BX)(AX*8), Y0, Y0
	VMOVUPD Y0, (DI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     next
	VZEROUPPER
	RET

// The predicates of VCMPPD.
#define EQUAL $0x00
#define UNORDERED $0x03
#define LESS $0x11
#define GREATER $0x1e

// func addKnownAVX2(to, from []float64)
TEXT ·addKnownAVX2(SB), NOSPLIT, $0-48
	MOVQ to_base+0(FP), DI
	MOVQ to_len+8(FP), CX
	MOVQ from_base+24(FP), SI
	XORQ AX, AX

next:
	VMOVUPD   (DI)(AX*8), Y0
	VMOVUPD   (SI)(AX*8), Y1
	VADDPD    Y1, Y0, Y2
	VCMPPD    UNORDERED, Y0, Y0, Y3
	VCMPPD    UNORDERED, Y1, Y1, Y4
	VBLENDVPD Y4, Y0, Y2, Y2
	VBLENDVPD Y3, Y1, Y2, Y2
	VMOVUPD   Y2, (DI)(AX*8)
	ADDQ      $4, AX
	CMPQ      AX, CX
	JLT       next
	VZEROUPPER
	RET

// SUM_LANES leaves the sum of the four integers of a vector in AX.
#define SUM_LANES(whole, half) \
	VEXTRACTI128 $1, whole, X2  \
	VPADDQ       X2, half, half \
	VPSRLDQ      $8, half, X2   \
	VPADDQ       X2, half, half \
	VMOVQ        half, AX

// func siftAVX2(inside, values []float64, low, high float64, order *[16][8]uint32) (below, atLow, kept, atHigh int)
// A comparison that holds gives -1, so subtracting it counts.
TEXT ·siftAVX2(SB), NOSPLIT, $0-104
	MOVQ         inside_base+0(FP), DI
	MOVQ         values_base+24(FP), SI
	MOVQ         values_len+32(FP), CX
	VBROADCASTSD low+48(FP), Y0
	VBROADCASTSD high+56(FP), Y1
	MOVQ         order+64(FP), R8
	VPXOR        Y8, Y8, Y8
	VPXOR        Y9, Y9, Y9
	VPXOR        Y10, Y10, Y10
	XORQ         DX, DX

next:
	VMOVUPD   (SI), Y2
	VCMPPD    LESS, Y0, Y2, Y3
	VPSUBQ    Y3, Y8, Y8
	VCMPPD    EQUAL, Y0, Y2, Y3
	VPSUBQ    Y3, Y9, Y9
	VCMPPD    EQUAL, Y1, Y2, Y3
	VPSUBQ    Y3, Y10, Y10
	VCMPPD    GREATER, Y0, Y2, Y3
	VCMPPD    LESS, Y1, Y2, Y4
	VANDPD    Y3, Y4, Y3
	VMOVMSKPD Y3, AX
	POPCNTQ   AX, BX
	SHLQ      $5, AX
	VMOVDQU   (R8)(AX*1), Y3
	VPERMD    Y2, Y3, Y2
	VMOVUPD   Y2, (DI)(DX*8)
	ADDQ      BX, DX
	ADDQ      $32, SI
	SUBQ      $4, CX
	JGT       next

	SUM_LANES(Y8, X8)
	MOVQ AX, below+72(FP)
	SUM_LANES(Y9, X9)
	MOVQ AX, atLow+80(FP)
	MOVQ DX, kept+88(FP)
	SUM_LANES(Y10, X10)
	MOVQ AX, atHigh+96(FP)
	VZEROUPPER
	RET

// Each half of eight registers holds 16 values, two to a register. Interleaving the bytes of the first four
// registers with those of the last four turns the bits of a byte's position once to the left. After four
// turns, each register holds one byte of every value.
#define INTERLEAVE(a0, a1, a2, a3, a4, a5, a6, a7, b0, b1, b2, b3, b4, b5, b6, b7) \
	VPUNPCKLBW a4, a0, b0; \
	VPUNPCKHBW a4, a0, b1; \
	VPUNPCKLBW a5, a1, b2; \
	VPUNPCKHBW a5, a1, b3; \
	VPUNPCKLBW a6, a2, b4; \
	VPUNPCKHBW a6, a2, b5; \
	VPUNPCKLBW a7, a3, b6; \
	VPUNPCKHBW a7, a3, b7

#define LOAD(offset, x, y) \
	VMOVDQU     offset(SI), x; \
	VINSERTI128 $1, (128+offset)(SI), y, y

// func splitAVX2(planes []byte, values []float64, stride int)
TEXT ·splitAVX2(SB), NOSPLIT, $0-56
	MOVQ planes_base+0(FP), DI
	MOVQ values_base+24(FP), SI
	MOVQ values_len+32(FP), CX
	MOVQ stride+48(FP), DX
	LEAQ (DX)(DX*2), BX

thirtyTwo:
	LOAD(0, X0, Y0)
	LOAD(16, X1, Y1)
	LOAD(32, X2, Y2)
	LOAD(48, X3, Y3)
	LOAD(64, X4, Y4)
	LOAD(80, X5, Y5)
	LOAD(96, X6, Y6)
	LOAD(112, X7, Y7)
	INTERLEAVE(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9, Y10, Y11, Y12, Y13, Y14, Y15)
	INTERLEAVE(Y8, Y9, Y10, Y11, Y12, Y13, Y14, Y15, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	INTERLEAVE(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9, Y10, Y11, Y12, Y13, Y14, Y15)
	INTERLEAVE(Y8, Y9, Y10, Y11, Y12, Y13, Y14, Y15, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	LEAQ    (DI)(DX*4), AX
	VMOVDQU Y0, (DI)
	VMOVDQU Y1, (DI)(DX*1)
	VMOVDQU Y2, (DI)(DX*2)
	VMOVDQU Y3, (DI)(BX*1)
	VMOVDQU Y4, (AX)
	VMOVDQU Y5, (AX)(DX*1)
	VMOVDQU Y6, (AX)(DX*2)
	VMOVDQU Y7, (AX)(BX*1)
	ADDQ    $256, SI
	ADDQ    $32, DI
	SUBQ    $32, CX
	JGT     thirtyTwo
	VZEROUPPER
	RET
