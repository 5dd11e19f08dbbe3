package memory

import "golang.org/x/sys/unix"

// Total returns the bytes that the machine has, or 0 if that is not known.
func Total() int64 {
	bytes, _ := unix.SysctlUint64("hw.memsize")
	return int64(bytes)
}
