//go:build ignore

#include "textflag.h"

TEXT ·antbenchHandler(SB), NOSPLIT, $0-8
	LEAQ ·antbenchOnTrap(SB), AX
	MOVQ AX, ret+0(FP)
	RET

TEXT ·antbenchSetTrap(SB), NOSPLIT, $0-8
	MOVQ address+0(FP), AX
	MOVB $0xcc, (AX)
	RET

// The kernel calls this, with the interrupted registers at DX. It restores all of them afterwards.
TEXT ·antbenchOnTrap(SB), NOSPLIT|NOFRAME, $0-0
	// The program counter is past the trap.
	MOVQ 168(DX), AX
	DECQ AX
	MOVQ AX, 168(DX)

	MOVQ  AX, SI
	SUBQ  ·antbenchTracing+8(SB), SI
	TESTQ $15, SI
	JNZ   foreign
	SHRQ  $4, SI
	CMPQ  SI, ·antbenchSlots+8(SB)
	JAE   foreign
	MOVQ  ·antbenchSlots(SB), DI
	LEAQ  (DI)(SI*8), DI
	CMPB  6(DI), $0
	JEQ   foreign

	MOVB (DI), CX
	MOVB CX, (AX)
	MOVQ ·antbenchPhase(SB), CX
	MOVB $1, 4(DI)(CX*1)
	RET

foreign:
	// exit_group(3)
	MOVL $3, DI
	MOVL $231, AX
	SYSCALL
	RET
