//go:build !linux

package hugepage

func preferHuge([]byte) {}
