// Package executable puts machine code where the processor may run it. No page is ever both writable and executable.
//
// It knows no instruction set. A back end for a processor whose instruction cache does not follow
// stores, such as arm64, must itself see to that cache before it runs the code.
package executable

import (
	"runtime"
	"sync/atomic"
)

// Code stays at its address for as long as it can be reached, and is freed after that.
type Code struct {
	// Address is a multiple of the page size.
	Address uintptr
	_       *byte // A pointer keeps it out of the blocks that tiny objects share, which may never be freed.
}

var loaded atomic.Int64

// Load copies some code. Systems may refuse that.
func Load(code []byte) (*Code, error) {
	address, unmap, err := mapPages(code)
	if err != nil {
		return nil, err
	}
	loaded.Add(1)
	c := &Code{Address: address}
	runtime.AddCleanup(c, free, unmap)
	return c, nil
}

func free(unmap func()) {
	unmap()
	loaded.Add(-1)
}

// Loaded returns how many pieces of code have been loaded and not yet freed.
func Loaded() int { return int(loaded.Load()) }
