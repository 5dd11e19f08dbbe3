package hugepage

import "syscall"

// preferHuge gives only advice, so a refusal is harmless.
func preferHuge(memory []byte) { _ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) }
