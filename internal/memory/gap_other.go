//go:build !linux

package memory

// largestGap is needed only for a limit on address space.
func largestGap() int64 { return 0 }
