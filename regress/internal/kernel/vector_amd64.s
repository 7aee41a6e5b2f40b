//go:build !purego

// The twins of the kernels in kernel.go and system.go, four rows at a time. Operands run from right to left:
// VSUBPD a, b, c is c = b − a, and VFNMADD231PD a, b, c is c −= a·b.

#include "go_asm.h"
#include "textflag.h"

DATA one<>+0(SB)/8, $1.0
GLOBL one<>(SB), RODATA, $8

DATA signBit<>+0(SB)/8, $0x8000000000000000
GLOBL signBit<>(SB), RODATA, $8

#define X0AT (R8)(AX*8)
#define X1AT (R9)(AX*8)
#define X2AT (R10)(AX*8)
#define YAT (R11)(AX*8)
#define WAT (R12)(AX*8)

// START takes the rows that SI points to. AX counts them, up to CX. Y13 to Y15 hold b.
#define START \
	MOVQ block_x0(SI), R8; \
	MOVQ block_x1(SI), R9; \
	MOVQ block_x2(SI), R10; \
	MOVQ block_y(SI), R11; \
	MOVQ block_w(SI), R12; \
	MOVQ block_n(SI), CX; \
	VBROADCASTSD block_b+0(SI), Y13; \
	VBROADCASTSD block_b+8(SI), Y14; \
	VBROADCASTSD block_b+16(SI), Y15; \
	XORQ AX, AX

// RESIDUAL sets R = y − Xb.
#define RESIDUAL(R) \
	VMOVUPD YAT, R; \
	VFNMADD231PD X0AT, Y13, R; \
	VFNMADD231PD X1AT, Y14, R; \
	VFNMADD231PD X2AT, Y15, R

#define NEXT(loop) \
	ADDQ $4, AX; \
	CMPQ AX, CX; \
	JLT loop

// FOLD adds up the lanes of Y into its lower half, X.
#define FOLD(Y, X) \
	VEXTRACTF128 $1, Y, X12; \
	VADDPD X12, X, X; \
	VHADDPD X, X, X

// TOTAL stores that sum.
#define TOTAL(Y, X, to) \
	FOLD(Y, X); \
	VMOVSD X, to

// Y0 to Y8 hold the nine sums of a system.
#define CLEAR_SYSTEM \
	VXORPD Y0, Y0, Y0; \
	VXORPD Y1, Y1, Y1; \
	VXORPD Y2, Y2, Y2; \
	VXORPD Y3, Y3, Y3; \
	VXORPD Y4, Y4, Y4; \
	VXORPD Y5, Y5, Y5; \
	VXORPD Y6, Y6, Y6; \
	VXORPD Y7, Y7, Y7; \
	VXORPD Y8, Y8, Y8

// ADD_ROWS adds the rows with weights g in Y9 and h in Y10. It uses Y9 to Y12, and passes over an absent x2.
#define ADD_ROWS \
	CMPQ block_p(SI), $3; \
	JLT firstTwo; \
	VMOVUPD X2AT, Y12; \
	VFMADD231PD Y12, Y9, Y8; \
	VMULPD Y12, Y10, Y11; \
	VFMADD231PD X0AT, Y11, Y3; \
	VFMADD231PD X1AT, Y11, Y4; \
	VFMADD231PD Y12, Y11, Y5; \
firstTwo: \
	VMOVUPD X0AT, Y11; \
	VMOVUPD X1AT, Y12; \
	VFMADD231PD Y11, Y9, Y6; \
	VFMADD231PD Y12, Y9, Y7; \
	VMULPD Y11, Y10, Y9; \
	VFMADD231PD Y11, Y9, Y0; \
	VFMADD231PD Y12, Y9, Y1; \
	VMULPD Y12, Y10, Y9; \
	VFMADD231PD Y12, Y9, Y2

// STORE_SYSTEM writes the sums to where DI points.
#define STORE_SYSTEM \
	TOTAL(Y0, X0, 0(DI)); \
	TOTAL(Y1, X1, 8(DI)); \
	TOTAL(Y2, X2, 16(DI)); \
	TOTAL(Y3, X3, 24(DI)); \
	TOTAL(Y4, X4, 32(DI)); \
	TOTAL(Y5, X5, 40(DI)); \
	TOTAL(Y6, X6, 48(DI)); \
	TOTAL(Y7, X7, 56(DI)); \
	TOTAL(Y8, X8, 64(DI))

// START_LIST prepares to list rows where DI points, with DX counting them.
#define START_LIST \
	LEAQ ·setLanes(SB), R13; \
	XORQ DX, DX

// LIST appends the rows whose lanes are set in MASK. It always writes four, so it needs no branch.
#define LIST(MASK) \
	VMOVMSKPD MASK, BX; \
	VMOVD AX, X11; \
	VPBROADCASTD X11, X11; \
	POPCNTL BX, SI; \
	SHLQ $4, BX; \
	VPADDD (R13)(BX*1), X11, X11; \
	VMOVDQU X11, (DI)(DX*4); \
	ADDQ SI, DX

TEXT ·vectorResiduals(SB), NOSPLIT, $0-16
	MOVQ v+0(FP), SI
	MOVQ r+8(FP), DI
	START

loop:
	RESIDUAL(Y0)
	VMOVUPD Y0, (DI)(AX*8)
	NEXT(loop)
	VZEROUPPER
	RET

// The rows' y is where the changes go.
TEXT ·vectorChanges(SB), NOSPLIT, $0-8
	MOVQ v+0(FP), SI
	START

loop:
	VXORPD       Y0, Y0, Y0
	VFNMADD231PD X0AT, Y13, Y0
	VFNMADD231PD X1AT, Y14, Y0
	VFNMADD231PD X2AT, Y15, Y0
	VMOVUPD      Y0, YAT
	NEXT(loop)
	VZEROUPPER
	RET

// The rows' y is the residuals. The product is rounded before it is added, as gonum's is.
TEXT ·vectorAdvance(SB), NOSPLIT, $0-24
	MOVQ         v+0(FP), SI
	START
	MOVQ         change+8(FP), R8
	VBROADCASTSD step+16(FP), Y8

loop:
	VMULPD  X0AT, Y8, Y0
	VADDPD  YAT, Y0, Y0
	VMOVUPD Y0, YAT
	NEXT(loop)
	VZEROUPPER
	RET

TEXT ·vectorBisquareSums(SB), NOSPLIT, $0-32
	MOVQ         v+0(FP), SI
	START
	VBROADCASTSD k+8(FP), Y10
	VBROADCASTSD one<>(SB), Y9
	VXORPD       Y8, Y8, Y8
	VXORPD       Y0, Y0, Y0
	VXORPD       Y1, Y1, Y1

loop:
	RESIDUAL(Y2)
	VMULPD       Y2, Y2, Y2
	VFNMADD213PD Y9, Y10, Y2 // 1 − k·r²
	VMAXPD       Y8, Y2, Y2  // v
	VMULPD       WAT, Y2, Y3
	VMULPD       Y3, Y2, Y3  // w·v²
	VADDPD       Y3, Y0, Y0
	VFMADD231PD  Y3, Y2, Y1  // w·v³
	NEXT(loop)
	FOLD(Y0, X0)
	VMOVSD X0, squares+16(FP)
	FOLD(Y1, X1)
	VMOVSD X1, cubes+24(FP)
	VZEROUPPER
	RET

// The registers are all taken, so the constants are kept on the stack.
TEXT ·vectorBisquareSystem(SB), NOSPLIT, $160-32
	MOVQ         v+0(FP), SI
	MOVQ         sums+24(FP), DI
	START
	CLEAR_SYSTEM
	VBROADCASTSD k+8(FP), Y9
	VBROADCASTSD one<>(SB), Y10
	VBROADCASTSD curve+16(FP), Y11
	VADDPD       Y10, Y11, Y12
	VMOVUPD      Y9, 0(SP)
	VMOVUPD      Y10, 32(SP)
	VMOVUPD      Y11, 64(SP)
	VMOVUPD      Y12, 96(SP)
	VMOVUPD      Y0, 128(SP)

loop:
	RESIDUAL(Y9)
	VMULPD       0(SP), Y9, Y11
	VFNMADD213PD 32(SP), Y9, Y11   // 1 − k·r²
	VMAXPD       128(SP), Y11, Y11 // v
	VMULPD       WAT, Y11, Y12     // w·v
	VMULPD       Y11, Y9, Y9
	VMULPD       Y12, Y9, Y9       // g
	VMOVUPD      96(SP), Y10
	VFMSUB213PD  64(SP), Y11, Y10  // (1 + curve)·v − curve
	VMULPD       Y12, Y10, Y10     // h
	ADD_ROWS
	NEXT(loop)
	STORE_SYSTEM
	VZEROUPPER
	RET

TEXT ·vectorHuberSystem(SB), NOSPLIT, $64-24
	MOVQ         v+0(FP), SI
	MOVQ         sums+16(FP), DI
	START
	CLEAR_SYSTEM
	VBROADCASTSD limit+8(FP), Y9
	VSUBPD       Y9, Y0, Y10
	VMOVUPD      Y9, 0(SP)
	VMOVUPD      Y10, 32(SP)

loop:
	RESIDUAL(Y11)
	VMINPD 0(SP), Y11, Y9
	VMAXPD 32(SP), Y9, Y9   // r cut to the limit
	VCMPPD $0, Y9, Y11, Y10 // which left it equal
	VANDPD WAT, Y10, Y10    // h
	VMULPD WAT, Y9, Y9      // g
	ADD_ROWS
	NEXT(loop)
	STORE_SYSTEM
	VZEROUPPER
	RET

TEXT ·vectorLeastSquaresSystem(SB), NOSPLIT, $0-16
	MOVQ v+0(FP), SI
	MOVQ sums+8(FP), DI
	START
	CLEAR_SYSTEM

loop:
	VMOVUPD WAT, Y10     // h
	VMULPD  YAT, Y10, Y9 // g
	ADD_ROWS
	NEXT(loop)
	STORE_SYSTEM
	VZEROUPPER
	RET

TEXT ·vectorBand(SB), NOSPLIT, $0-48
	MOVQ         v+0(FP), SI
	MOVQ         within+24(FP), DI
	START
	START_LIST
	VBROADCASTSD low+8(FP), Y8
	VBROADCASTSD high+16(FP), Y9
	VBROADCASTSD signBit<>(SB), Y10
	VXORPD       Y0, Y0, Y0

loop:
	RESIDUAL(Y1)
	VANDNPD Y1, Y10, Y1    // |r|
	VCMPPD  $1, Y8, Y1, Y2 // below low
	VCMPPD  $2, Y9, Y1, Y3 // not above high
	VANDNPD Y3, Y2, Y3
	VANDPD  WAT, Y2, Y2
	VADDPD  Y2, Y0, Y0
	LIST(Y3)
	NEXT(loop)
	MOVQ    DX, found+32(FP)
	FOLD(Y0, X0)
	VMOVSD X0, below+40(FP)
	VZEROUPPER
	RET

// The rows' y is the residuals.
TEXT ·vectorSignedSums(SB), NOSPLIT, $0-16
	MOVQ         v+0(FP), SI
	MOVQ         sums+8(FP), DI
	START
	CLEAR_SYSTEM
	VBROADCASTSD signBit<>(SB), Y10

loop:
	VANDPD      YAT, Y10, Y9
	VORPD       WAT, Y9, Y9 // w, with the sign of r
	VFMADD231PD X0AT, Y9, Y0
	VFMADD231PD X1AT, Y9, Y1
	VFMADD231PD X2AT, Y9, Y2
	NEXT(loop)
	TOTAL(Y0, X0, 0(DI))
	TOTAL(Y1, X1, 8(DI))
	TOTAL(Y2, X2, 16(DI))
	VZEROUPPER
	RET

// The rows' y is the residuals.
TEXT ·vectorCrossings(SB), NOSPLIT, $0-40
	MOVQ         v+0(FP), SI
	MOVQ         crossing+24(FP), DI
	START
	START_LIST
	MOVQ         change+8(FP), R8
	VBROADCASTSD reach+16(FP), Y8
	VXORPD       Y9, Y9, Y9

loop:
	VMOVUPD     YAT, Y0
	VMOVAPD     Y0, Y1
	VFMADD231PD X0AT, Y8, Y1   // r + reach × change
	VMULPD      Y0, Y1, Y1
	VCMPPD      $1, Y9, Y1, Y1 // below zero
	LIST(Y1)
	NEXT(loop)
	MOVQ        DX, found+32(FP)
	VZEROUPPER
	RET

TEXT ·vectorSizes(SB), NOSPLIT, $0-16
	MOVQ         v+0(FP), SI
	MOVQ         sums+8(FP), DI
	START
	CLEAR_SYSTEM
	VBROADCASTSD signBit<>(SB), Y10

loop:
	VANDNPD X0AT, Y10, Y4
	VANDNPD X1AT, Y10, Y5
	VANDNPD X2AT, Y10, Y6
	VANDNPD YAT, Y10, Y7
	VADDPD  Y4, Y0, Y0
	VADDPD  Y5, Y1, Y1
	VADDPD  Y6, Y2, Y2
	VADDPD  Y7, Y3, Y3
	NEXT(loop)
	TOTAL(Y0, X0, 0(DI))
	TOTAL(Y1, X1, 8(DI))
	TOTAL(Y2, X2, 16(DI))
	TOTAL(Y3, X3, 24(DI))
	VZEROUPPER
	RET

DATA firstRows<>+0(SB)/8, $0
DATA firstRows<>+8(SB)/8, $1
DATA firstRows<>+16(SB)/8, $2
DATA firstRows<>+24(SB)/8, $3
GLOBL firstRows<>(SB), RODATA, $32

DATA four<>+0(SB)/8, $4
GLOBL four<>(SB), RODATA, $8

// KEEP appends the lanes of FROM that Y1 picks to a column of the rows that DI points to. It always
// writes four, so it needs no branch.
#define KEEP(FROM, column) \
	VPERMPS FROM, Y1, Y2; \
	MOVQ column(DI), BX; \
	VMOVUPD Y2, (BX)(DX*8)

TEXT ·vectorKeepWeighted(SB), NOSPLIT, $0-48
	MOVQ         from+0(FP), SI
	START
	MOVQ         firms+8(FP), R12
	MOVQ         weights+16(FP), SI
	MOVQ         into+24(FP), DI
	MOVQ         positions+32(FP), R14
	LEAQ         ·setHalves(SB), R13
	XORQ         DX, DX
	VXORPD       Y8, Y8, Y8
	VMOVDQU      firstRows<>(SB), Y5
	VPBROADCASTQ four<>(SB), Y6

loop:
	MOVQ        0(R12)(AX*8), BX
	VMOVSD      (SI)(BX*8), X0
	MOVQ        8(R12)(AX*8), BX
	VMOVHPD     (SI)(BX*8), X0, X0
	MOVQ        16(R12)(AX*8), BX
	VMOVSD      (SI)(BX*8), X3
	MOVQ        24(R12)(AX*8), BX
	VMOVHPD     (SI)(BX*8), X3, X3
	VINSERTF128 $1, X3, Y0, Y0     // the weights of four rows
	VCMPPD      $1, Y0, Y8, Y3     // above zero
	VMOVMSKPD   Y3, BX
	POPCNTL     BX, R15
	SHLQ        $5, BX
	VMOVDQU     (R13)(BX*1), Y1
	KEEP(Y0, block_w)
	KEEP(YAT, block_y)
	KEEP(X0AT, block_x0)
	KEEP(X1AT, block_x1)
	CMPQ        block_p(DI), $3
	JLT         list
	KEEP(X2AT, block_x2)

list:
	VPERMPS     Y5, Y1, Y2
	VMOVDQU     Y2, (R14)(DX*8)
	VPADDQ      Y6, Y5, Y5
	ADDQ        R15, DX
	NEXT(loop)
	MOVQ        DX, kept+40(FP)
	VZEROUPPER
	RET
