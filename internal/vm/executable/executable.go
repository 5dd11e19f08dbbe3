// Package executable puts machine code where the processor may run it. No page is ever both writable and executable.
package executable

import (
	"runtime"
	"sync"
)

// Code stays at its address for as long as it can be reached.
type Code struct {
	// Address is a multiple of the page size.
	Address uintptr
	_       *byte // A pointer keeps it out of the blocks that tiny objects share, which may never be freed.
}

// Load copies some code. Systems may refuse that.
func Load(code []byte) (*Code, error) {
	address, free, err := place(code)
	if err != nil {
		return nil, err
	}
	c := &Code{Address: address}
	runtime.AddCleanup(c, func(free func()) { free() }, free)
	return c, nil
}

// IsAllowed reports whether the system lets code be loaded.
var IsAllowed = sync.OnceValue(func() bool {
	_, err := Load([]byte{0})
	return err == nil
})
