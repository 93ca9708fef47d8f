//go:build !purego && !amd64.v3

#include "go_asm.h"
#include "textflag.h"

// DI is the stream, BX the year's step, AX the year's offset in a series, and DX the length of one in bytes.
// Y0 to Y4 hold the pools before the year, Y5 to Y8 the litter but for humus, and Y9 to Y13 the pools after it.

// The predicates of VCMPPD.
#define EQUAL $0x00
#define NOT_EQUAL $0x04
#define LESS $0x11

// PRODUCT sets to to an entry of a matrix times a vector.
#define PRODUCT(matrix, row, column, vector, to) \
	VBROADCASTSD (matrix+(row*5+column)*8)(BX), to; \
	VMULPD       vector, to, to

// PAIR sets to to the sum of two neighbouring products. It overwrites Y15.
#define PAIR(matrix, row, column, first, second, to) \
	PRODUCT(matrix, row, column, first, to);         \
	PRODUCT(matrix, row, (column+1), second, Y15);   \
	VADDPD Y15, to, to

// POOL sets to to what a pool gets from the first four pools and their litter, in the order of the
// propagator's own sum. The spare register may be that of the first litter.
#define POOL(row, to, spare) \
	PAIR(yearStep_kept, row, 0, Y0, Y1, to);   \
	PAIR(yearStep_kept, row, 2, Y2, Y3, Y14);  \
	VADDPD Y14, to, to;                        \
	PAIR(yearStep_fed, row, 0, Y5, Y6, Y14);   \
	PAIR(yearStep_fed, row, 2, Y7, Y8, spare); \
	VADDPD spare, Y14, Y14;                    \
	VADDPD Y14, to, to

// ADD_TO adds a vector to the year of the series that a field of the stream points at. It overwrites Y15.
#define ADD_TO(field, vector) \
	MOVQ    field(DI), R8;           \
	VADDPD  (R8)(AX*1), vector, Y15; \
	VMOVUPD Y15, (R8)(AX*1)

// CHANGE adds a pool's change to its net change, and to the sum of all changes in Y6.
#define CHANGE(pool, before, after) \
	VSUBPD before, after, Y5;               \
	ADD_TO((streamInLanes_net+pool*8), Y5); \
	VADDPD Y5, Y6, Y6

// RESIZE is landchange.Resize for a pool, whose stock it then adds to the output. Y5 is the change of area, and Y6
// sums the carbon that moves. Y7 marks the lanes that have no area left, and Y8 those whose area has changed.
#define RESIZE(pool, after, next) \
	VMULPD    (streamInLanes_density+pool*32)(DI), Y5, Y14; \
	VXORPD    Y15, Y15, Y15;                                \
	VSUBPD    after, Y15, next;                             \
	VCMPPD    LESS, next, Y14, Y15;                         \
	VORPD     Y7, Y15, Y15;                                 \
	VBLENDVPD Y15, next, Y14, Y14;                          \
	VANDPD    Y8, Y14, Y14;                                 \
	VADDPD    Y14, after, next;                             \
	VADDPD    Y14, Y6, Y6;                                  \
	ADD_TO((streamInLanes_carbon+pool*8), next)

// func advanceAVX2(st *streamInLanes)
TEXT ·advanceAVX2(SB), NOSPLIT, $32-8
	MOVQ    st+0(FP), DI
	MOVQ    streamInLanes_steps(DI), BX
	MOVQ    streamInLanes_litter(DI), SI
	MOVQ    streamInLanes_area(DI), R9
	MOVQ    streamInLanes_years(DI), DX
	SHLQ    $5, DX
	LEAQ    (DX)(DX*2), R10
	MOVQ    $32, AX
	VMOVUPD (streamInLanes_state+0)(DI), Y0
	VMOVUPD (streamInLanes_state+32)(DI), Y1
	VMOVUPD (streamInLanes_state+64)(DI), Y2
	VMOVUPD (streamInLanes_state+96)(DI), Y3
	VMOVUPD (streamInLanes_state+128)(DI), Y4

year:
	ADDQ    $yearStep__size, BX
	ADDQ    $32, SI
	VMOVUPD (SI), Y5
	VMOVUPD (SI)(DX*1), Y6
	VMOVUPD (SI)(DX*2), Y7
	VMOVUPD (SI)(R10*1), Y8

	// All the litter that enters.
	VADDPD  Y6, Y5, Y14
	VADDPD  Y7, Y14, Y14
	VADDPD  Y8, Y14, Y14
	VADDPD  (SI)(DX*4), Y14, Y14
	VMOVUPD Y14, entered-32(SP)
	ADD_TO(streamInLanes_input, Y14)

	// The year's decay. Humus also keeps some of its own carbon and litter.
	POOL(4, Y13, Y12)
	VMOVUPD (SI)(DX*4), Y12
	PRODUCT(yearStep_kept, 4, 4, Y4, Y14)
	PRODUCT(yearStep_fed, 4, 4, Y12, Y15)
	VADDPD  Y15, Y14, Y14
	VADDPD  Y14, Y13, Y13
	POOL(0, Y9, Y12)
	POOL(1, Y10, Y12)
	POOL(2, Y11, Y12)
	POOL(3, Y12, Y5)

	// What is not found in the pools has been respired.
	VXORPD  Y6, Y6, Y6
	CHANGE(0, Y0, Y9)
	CHANGE(1, Y1, Y10)
	CHANGE(2, Y2, Y11)
	CHANGE(3, Y3, Y12)
	CHANGE(4, Y4, Y13)
	VMOVUPD entered-32(SP), Y14
	VSUBPD  Y6, Y14, Y14
	ADD_TO(streamInLanes_rh, Y14)

	// Carbon moves with the change of area.
	VXORPD  Y6, Y6, Y6
	VMOVUPD (R9)(AX*1), Y5
	VCMPPD  EQUAL, Y6, Y5, Y7
	VCMPPD  NOT_EQUAL, -32(R9)(AX*1), Y5, Y8
	VSUBPD  -32(R9)(AX*1), Y5, Y5
	RESIZE(0, Y9, Y0)
	RESIZE(1, Y10, Y1)
	RESIZE(2, Y11, Y2)
	RESIZE(3, Y12, Y3)
	RESIZE(4, Y13, Y4)
	ADD_TO(streamInLanes_transfer, Y6)

	ADDQ $32, AX
	CMPQ AX, DX
	JLT  year
	VZEROUPPER
	RET
