//go:build !linux && !darwin && !windows

package memory

func systemLimits(int64) []limit { return nil }
