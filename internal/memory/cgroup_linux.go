package memory

import (
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A cgroup is the process's own, or a parent of it.
type cgroup struct {
	name, folder string
	version      int
}

// cgroupLimits returns a limit for each cgroup that sets one, on a machine with so much swap.
// All that is in use counts as foreign.
func cgroupLimits(root fs.FS, swap int64) []limit {
	groups := cgroups(root)
	read := func(g cgroup, file string) int64 {
		n, err := strconv.ParseUint(strings.TrimSpace(readText(root, path.Join(g.folder, file))), 10, 64)
		if err != nil {
			return unlimited // The file says "max", or the controller is off.
		}
		return int64(min(n, unlimited))
	}
	for _, g := range groups {
		swap = min(swap, read(g, "memory.swap.max"))
	}
	var limits []limit
	for _, g := range groups {
		// Past memory.high a process is not killed, but slowed until it all but stands.
		bytes, prefix, anonymous := min(read(g, "memory.max"), read(g, "memory.high"))+swap, "", "anon"
		if g.version == 1 {
			bytes = min(read(g, "memory.limit_in_bytes")+swap, read(g, "memory.memsw.limit_in_bytes"))
			prefix, anonymous = "total_", "rss"
		}
		if bytes < unlimited {
			used := readTable(root, path.Join(g.folder, "memory.stat"))
			limits = append(limits, limit{source: "the cgroup " + g.name + " allows", bytes: bytes, foreign: used[prefix+anonymous] + used[prefix+"shmem"]})
		}
	}
	return limits
}

// cgroups returns those that govern the memory of the process, as far up as they are mounted.
func cgroups(root fs.FS) []cgroup {
	name, version := ownCgroup(root)
	if version == 0 {
		return nil
	}
	var groups []cgroup
	for _, m := range cgroupMounts(root, version) {
		below, inside := strings.CutPrefix(name+"/", strings.TrimSuffix(m.top, "/")+"/")
		if !inside || slices.Contains(strings.Split(below, "/"), "..") {
			continue
		}
		for below = path.Join(".", below); ; below = path.Dir(below) {
			groups = append(groups, cgroup{path.Join(m.top, below), path.Join(m.folder, below), version})
			if below == "." {
				break
			}
		}
	}
	return groups
}

// ownCgroup reads lines of "ID:CONTROLLERS:NAME". Where both versions are mounted, version 2 has only
// the controllers that version 1 does not.
func ownCgroup(root fs.FS) (name string, version int) {
	for line := range strings.Lines(readText(root, "proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSuffix(line, "\n"), ":", 3)
		switch {
		case len(fields) < 3:
		case listsMemory(fields[1]):
			return fields[2], 1
		case fields[0] == "0":
			name, version = fields[2], 2
		}
	}
	return name, version
}

func listsMemory(list string) bool { return slices.Contains(strings.Split(list, ","), "memory") }

// A mount shows the cgroup named top, and those below it, in a folder.
type mount struct{ top, folder string }

// cgroupMounts reads lines of "ID PARENT DEVICE TOP FOLDER OPTIONS... - TYPE SOURCE OPTIONS".
func cgroupMounts(root fs.FS, version int) []mount {
	unescape := strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`).Replace
	var mounts []mount
	for line := range strings.Lines(readText(root, "proc/self/mountinfo")) {
		before, after, _ := strings.Cut(line, " - ")
		where, what := strings.Fields(before), strings.Fields(after)
		if len(where) < 5 || len(what) < 2 {
			continue
		}
		if version == 2 && what[0] == "cgroup2" || version == 1 && what[0] == "cgroup" && listsMemory(what[len(what)-1]) {
			mounts = append(mounts, mount{unescape(where[3]), unescape(where[4])})
		}
	}
	return mounts
}
