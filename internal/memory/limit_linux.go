package memory

import (
	"io/fs"
	"math"
	"os"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// systemLimits returns the limits on a process whose Go runtime has mapped so many bytes.
func systemLimits(mapped int64) []limit {
	return linuxLimits(os.DirFS("/"), mapped, softLimit(unix.RLIMIT_AS), softLimit(unix.RLIMIT_DATA))
}

const unlimited = math.MaxInt64 / 4 // A few can be added.

func softLimit(resource int) int64 {
	var r unix.Rlimit
	if unix.Getrlimit(resource, &r) != nil {
		return unlimited
	}
	return int64(min(r.Cur, unlimited))
}

// linuxLimits reads /proc and /sys under root. Of what others use it counts only anonymous and shared memory,
// since the kernel drops cached files to make room.
func linuxLimits(root fs.FS, mapped, addressSpace, data int64) []limit {
	machine, process := readTable(root, "proc/meminfo"), readTable(root, "proc/self/status")
	swap, own := machine["SwapTotal"], process["RssAnon"]
	var limits []limit
	add := func(l limit) {
		l.foreign = max(l.foreign, 0)
		if l.bytes < unlimited {
			limits = append(limits, l)
		}
	}
	if total := machine["MemTotal"]; total > 0 {
		add(limit{source: machineSource, bytes: total + swap, foreign: machine["AnonPages"] + machine["Shmem"] - own})
	}
	for _, l := range cgroupLimits(root, swap) {
		l.foreign -= own
		add(l)
	}
	add(limit{source: "ulimit -v allows", bytes: addressSpace, foreign: process["VmSize"] - mapped, addresses: true})
	add(limit{source: "ulimit -d allows", bytes: data, foreign: process["VmData"] - mapped, addresses: true})
	return limits
}

// readTable reads lines such as "anon 4096" and "MemTotal: 4 kB", in bytes. A missing file has none.
func readTable(root fs.FS, path string) map[string]int64 {
	table := map[string]int64{}
	for line := range strings.Lines(readText(root, path)) {
		words := strings.Fields(line)
		if len(words) < 2 {
			continue
		}
		n, err := strconv.ParseInt(words[1], 10, 64)
		if err != nil {
			continue
		}
		if words[len(words)-1] == "kB" {
			n <<= 10
		}
		table[strings.TrimSuffix(words[0], ":")] = n
	}
	return table
}

func readText(root fs.FS, path string) string {
	text, _ := fs.ReadFile(root, strings.TrimPrefix(path, "/"))
	return string(text)
}
