//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// TAKE loads the factors of the product at BX into Y14 and Y15, and the start of its values into SI.
#define TAKE \
	VBROADCASTSD Product_Outer(BX), Y14; \
	VBROADCASTSD Product_Inner(BX), Y15; \
	MOVQ         Product_Of(BX), SI

// ADD adds one vector of the product to a sum.
#define ADD(offset, sum) \
	VMULPD offset(SI)(AX*8), Y15, Y13; \
	VMULPD Y13, Y14, Y13;              \
	VADDPD Y13, sum, sum

// func addProductsAVX2(to []float64, products []Product)
// Some columns at a time stay in registers while every product is added to them.
TEXT ·addProductsAVX2(SB), NOSPLIT, $0-48
	MOVQ to_base+0(FP), DI
	MOVQ to_len+8(FP), CX
	XORQ AX, AX

thirtyTwo:
	CMPQ    CX, $32
	JLT     four
	VMOVUPD (DI)(AX*8), Y0
	VMOVUPD 32(DI)(AX*8), Y1
	VMOVUPD 64(DI)(AX*8), Y2
	VMOVUPD 96(DI)(AX*8), Y3
	VMOVUPD 128(DI)(AX*8), Y4
	VMOVUPD 160(DI)(AX*8), Y5
	VMOVUPD 192(DI)(AX*8), Y6
	VMOVUPD 224(DI)(AX*8), Y7
	MOVQ    products_base+24(FP), BX
	MOVQ    products_len+32(FP), DX

productOfThirtyTwo:
	TAKE
	ADD(0, Y0)
	ADD(32, Y1)
	ADD(64, Y2)
	ADD(96, Y3)
	ADD(128, Y4)
	ADD(160, Y5)
	ADD(192, Y6)
	ADD(224, Y7)
	ADDQ    $Product__size, BX
	DECQ    DX
	JGT     productOfThirtyTwo
	VMOVUPD Y0, (DI)(AX*8)
	VMOVUPD Y1, 32(DI)(AX*8)
	VMOVUPD Y2, 64(DI)(AX*8)
	VMOVUPD Y3, 96(DI)(AX*8)
	VMOVUPD Y4, 128(DI)(AX*8)
	VMOVUPD Y5, 160(DI)(AX*8)
	VMOVUPD Y6, 192(DI)(AX*8)
	VMOVUPD Y7, 224(DI)(AX*8)
	ADDQ    $32, AX
	SUBQ    $32, CX
	JMP     thirtyTwo

four:
	TESTQ   CX, CX
	JEQ     done
	VMOVUPD (DI)(AX*8), Y0
	MOVQ    products_base+24(FP), BX
	MOVQ    products_len+32(FP), DX

productOfFour:
	TAKE
	ADD(0, Y0)
	ADDQ    $Product__size, BX
	DECQ    DX
	JGT     productOfFour
	VMOVUPD Y0, (DI)(AX*8)
	ADDQ    $4, AX
	SUBQ    $4, CX
	JMP     four

done:
	VZEROUPPER
	RET
