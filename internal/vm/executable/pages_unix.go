//go:build unix

package executable

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

func mapPages(code []byte) (address uintptr, unmap func(), err error) {
	pages, err := unix.Mmap(-1, 0, len(code), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return 0, nil, err
	}
	unmap = func() { unix.Munmap(pages) }
	copy(pages, code)
	if err := unix.Mprotect(pages, unix.PROT_READ|unix.PROT_EXEC); err != nil {
		unmap()
		return 0, nil, err
	}
	return uintptr(unsafe.Pointer(&pages[0])), unmap, nil
}
