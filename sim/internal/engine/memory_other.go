//go:build !linux && !darwin && !windows

package engine

// systemMemory returns 0, since it is not known here.
func systemMemory() int64 { return 0 }
