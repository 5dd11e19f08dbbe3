//go:build !purego

package amd64

import (
	"testing"
	"unsafe"
)

func TestConstantsStartOnACacheLine(t *testing.T) {
	if offset := uintptr(unsafe.Pointer(constants)) % 64; offset != 0 {
		t.Errorf("got offset %d, want 0", offset)
	}
}
