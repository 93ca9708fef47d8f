//go:build !purego

#include "textflag.h"

// func finiteAVX2(values []float64) int
TEXT ·finiteAVX2(SB), NOSPLIT, $0-32
	MOVQ values_base+0(FP), SI
	MOVQ values_len+8(FP), CX
	SUBQ $8, CX
	XORQ AX, AX

eight:
	CMPQ      AX, CX
	JGT       done
	VMOVUPD   (SI)(AX*8), Y0
	VMOVUPD   32(SI)(AX*8), Y1
	VSUBPD    Y0, Y0, Y0       // NaN unless the number is finite
	VSUBPD    Y1, Y1, Y1
	VCMPPD    $3, Y0, Y1, Y0   // either is NaN
	VMOVMSKPD Y0, DX
	TESTL     DX, DX
	JNZ       done
	ADDQ      $8, AX
	JMP       eight

done:
	MOVQ AX, ret+24(FP)
	VZEROUPPER
	RET

// func finiteOrAVX2(nan float64, values []float64) bool
// It takes one whole vector or more. A finite number less itself has no bit set.
TEXT ·finiteOrAVX2(SB), NOSPLIT, $0-33
	VBROADCASTSD nan+0(FP), Y0
	MOVQ         values_base+8(FP), SI
	MOVQ         values_len+16(FP), CX
	VPXOR        Y1, Y1, Y1

next:
	VMOVUPD  (SI), Y2
	VPCMPEQQ Y0, Y2, Y3
	VSUBPD   Y2, Y2, Y2
	VANDNPD  Y2, Y3, Y2
	VORPD    Y2, Y1, Y1
	ADDQ     $32, SI
	SUBQ     $4, CX
	JGT      next
	VPTEST   Y1, Y1
	SETEQ    ret+32(FP)
	VZEROUPPER
	RET

// func equalAVX2(a, b []byte) int
TEXT ·equalAVX2(SB), NOSPLIT, $0-56
	MOVQ a_base+0(FP), SI
	MOVQ a_len+8(FP), CX
	MOVQ b_base+24(FP), DI
	SUBQ $32, CX
	XORQ AX, AX

thirtyTwo:
	CMPQ      AX, CX
	JGT       done
	VMOVDQU   (SI)(AX*1), Y0
	VPCMPEQB  (DI)(AX*1), Y0, Y0
	VPMOVMSKB Y0, DX
	XORL      $-1, DX
	JNZ       differ
	ADDQ      $32, AX
	JMP       thirtyTwo

differ:
	BSFL DX, DX
	ADDQ DX, AX

done:
	MOVQ AX, ret+48(FP)
	VZEROUPPER
	RET
