//go:build !linux

package lookahead

// yieldCore does nothing where Go offers no way to.
func yieldCore() {}
