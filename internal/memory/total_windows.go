package memory

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// Total returns the bytes that the machine has, or 0 if that is not known.
func Total() int64 {
	var kibibytes uint64
	call := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetPhysicallyInstalledSystemMemory")
	if call.Find() == nil {
		_, _, _ = call.Call(uintptr(unsafe.Pointer(&kibibytes)))
	}
	return int64(kibibytes) << 10
}
