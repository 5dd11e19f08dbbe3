package memory

import (
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"
)

// largestGap returns the longest stretch of the heap that has no pages, or 0 if that is not known.
// Go does not tell where its free space is, but once it has given those pages back the kernel does.
func largestGap() int64 {
	debug.FreeOSMemory()
	start, end := heapMapping()
	page := uintptr(os.Getpagesize())
	resident := make([]byte, (end-start)/page)
	_, _, failure := unix.Syscall(unix.SYS_MINCORE, start, end-start, uintptr(unsafe.Pointer(unsafe.SliceData(resident))))
	if failure != 0 {
		return 0
	}
	var longest, length int64
	for _, state := range resident {
		length++
		if state&1 != 0 {
			length = 0
		}
		longest = max(longest, length)
	}
	return longest * int64(page)
}

// heapMapping returns the writable addresses that lie in a row round an object of the heap.
func heapMapping() (start, end uintptr) {
	maps, _ := os.ReadFile("/proc/self/maps")
	object := uintptr(unsafe.Pointer(unsafe.SliceData(maps)))
	for line := range strings.Lines(string(maps)) {
		var from, to uintptr
		var access string
		if _, err := fmt.Sscanf(line, "%x-%x %s", &from, &to, &access); err != nil || access != "rw-p" {
			continue
		}
		if from != end {
			if from > object {
				break
			}
			start = from
		}
		end = to
	}
	if object < start || object >= end {
		return 0, 0
	}
	return start, end
}
