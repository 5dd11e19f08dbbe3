package pages

import "golang.org/x/sys/unix"

// preferHugePages saves most page faults and TLB misses. It is only advice, so a refusal is harmless.
func preferHugePages(memory []byte) { _ = unix.Madvise(memory, unix.MADV_HUGEPAGE) }
