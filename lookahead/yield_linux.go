package lookahead

import "syscall"

// yieldCore lets another thread have this core, in case that is the one being waited for.
func yieldCore() { _, _, _ = syscall.RawSyscall(syscall.SYS_SCHED_YIELD, 0, 0, 0) }
