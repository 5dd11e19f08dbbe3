//go:build !unix

package executable

import "errors"

// Windows unwinds and preempts threads in ways that code without tables has not been tested under.
func place([]byte) (address uintptr, free func(), err error) { return 0, nil, errors.ErrUnsupported }
