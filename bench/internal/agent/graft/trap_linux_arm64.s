//go:build ignore

#include "textflag.h"

// STORE writes the instruction in R4 to the address in R3, and has every core fetch it anew: DC CVAU, DSB ISH, IC IVAU, DSB ISH, ISB.
#define STORE \
	MOVW R4, (R3)    \
	WORD $0xd50b7b23 \
	DSB  $11         \
	WORD $0xd50b7523 \
	DSB  $11         \
	ISB  $15

TEXT ·antbenchHandler(SB), NOSPLIT, $0-8
	MOVD $·antbenchOnTrap(SB), R0
	MOVD R0, ret+0(FP)
	RET

TEXT ·antbenchSetTrap(SB), NOSPLIT, $0-8
	MOVD  address+0(FP), R3
	MOVD  $0xd4200000, R4
	MOVWU (R3), R5
	CMP   R4, R5
	BEQ   done
	STORE

done:
	RET

// The kernel calls this, with the interrupted registers at R2. It restores all of them afterwards.
TEXT ·antbenchOnTrap(SB), NOSPLIT|NOFRAME, $0-0
	MOVD 440(R2), R3

	MOVD  ·antbenchTracing+8(SB), R5
	SUB   R5, R3, R5
	TST   $15, R5
	BNE   foreign
	LSR   $4, R5
	MOVD  ·antbenchSlots+8(SB), R6
	CMP   R6, R5
	BHS   foreign
	MOVD  ·antbenchSlots(SB), R6
	ADD   R5<<3, R6
	MOVBU 6(R6), R5
	CBZ   R5, foreign

	MOVWU (R6), R4
	STORE
	MOVD  ·antbenchPhase(SB), R5
	ADD   R5, R6
	MOVD  $1, R5
	MOVB  R5, 4(R6)
	RET

foreign:
	// exit_group(3)
	MOVD $3, R0
	MOVD $94, R8
	SVC
	RET
