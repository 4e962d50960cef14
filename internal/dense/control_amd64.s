//go:build !noasm

#include "textflag.h"

TEXT ·swapControl(SB), NOSPLIT, $0-12
	STMXCSR ret+8(FP)
	LDMXCSR word+0(FP)
	RET
