//go:build ignore

#include "textflag.h"

TEXT ·antbenchTickHandler(SB), NOSPLIT, $0-8
	MOVD $·antbenchOnTick(SB), R0
	MOVD R0, ret+0(FP)
	RET

// The kernel calls this on the signal stack, and restores all registers afterwards.
TEXT ·antbenchOnTick(SB), NOSPLIT, $8-0
	CALL ·antbenchTick(SB)
	RET

// The write barrier is on while the collector marks.
TEXT ·antbenchIsMarking(SB), NOSPLIT, $0-1
	MOVBU runtime·writeBarrier(SB), R0
	MOVB  R0, ret+0(FP)
	RET
