package memory

import "golang.org/x/sys/unix"

func systemLimits(int64) []limit {
	bytes, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return nil
	}
	return []limit{{source: machineSource, bytes: int64(bytes)}}
}
