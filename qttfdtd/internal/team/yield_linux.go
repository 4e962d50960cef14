package team

import "golang.org/x/sys/unix"

// yieldThread offers the core to another thread. On a busy machine that may be the one that this worker waits for.
func yieldThread() { unix.RawSyscallNoError(unix.SYS_SCHED_YIELD, 0, 0, 0) }
