//go:build !unix

package interrupt

func outputIsClosed() bool { return false }
