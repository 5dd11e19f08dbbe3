//go:build !unix

package executable

import "errors"

// Windows unwinds and preempts threads in ways that code without tables has not been tested under.
func mapPages([]byte) (address uintptr, unmap func(), err error) {
	return 0, nil, errors.ErrUnsupported
}
