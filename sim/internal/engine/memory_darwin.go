package engine

import "golang.org/x/sys/unix"

// systemMemory returns the bytes that the machine has, or 0 if that is not known.
func systemMemory() int64 {
	bytes, _ := unix.SysctlUint64("hw.memsize")
	return int64(bytes)
}
