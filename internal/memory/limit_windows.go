package memory

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func systemLimits(int64) []limit {
	var kibibytes uint64
	call := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetPhysicallyInstalledSystemMemory")
	if call.Find() == nil {
		_, _, _ = call.Call(uintptr(unsafe.Pointer(&kibibytes)))
	}
	if kibibytes == 0 {
		return nil
	}
	return []limit{{source: machineSource, bytes: int64(kibibytes) << 10}}
}
