//go:build !linux && !darwin && !windows

package memory

// Total returns 0, since it is not known here.
func Total() int64 { return 0 }
