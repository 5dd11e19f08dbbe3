package memory

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

const (
	unified = "30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
	hybrid  = "41 27 0:33 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu,cpuacct\n" +
		"42 27 0:36 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n" +
		"43 27 0:42 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n"
	// noLimit is how version 1 says it.
	noLimit = "9223372036854771712\n"
)

func fakeSystem(t *testing.T, files map[string]string) string {
	root := t.TempDir()
	for path, text := range files {
		path = filepath.Join(root, path)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return root
}

func TestCgroupsAreFollowedUpTheirParents(t *testing.T) {
	in := func(name string, bytes, foreign int64) limit {
		return limit{source: "the cgroup " + name + " allows", bytes: bytes, foreign: foreign}
	}
	for name, c := range map[string]struct {
		own, mounts string
		swap        int64
		files       map[string]string
		want        []limit
	}{
		"Slurm on version 2 limits the job, not the task": {
			own: "0::/slurm/job_7/step_0/task_0\n", mounts: unified,
			files: map[string]string{
				"slurm/job_7/step_0/task_0/memory.max": "max\n", "slurm/job_7/memory.max": "4000\n", "slurm/memory.max": "9000\n",
				"slurm/job_7/memory.stat": "anon 300\nfile 2000\nshmem 20\n", "slurm/job_8/memory.max": "5\n",
			},
			want: []limit{in("/slurm/job_7", 4000, 320), in("/slurm", 9000, 0)},
		},
		"Slurm on version 1, with version 2 mounted too": {
			own: "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7/step_0\n0::/other\n", mounts: hybrid, swap: 500,
			files: map[string]string{
				"memory/slurm/job_7/step_0/memory.limit_in_bytes": noLimit, "memory/memory.limit_in_bytes": noLimit,
				"memory/slurm/job_7/memory.limit_in_bytes": "4000\n", "memory/slurm/job_7/memory.memsw.limit_in_bytes": "4100\n",
				"memory/slurm/job_7/memory.stat":     "rss 1\ntotal_cache 900\ntotal_rss 300\n",
				"memory/slurm/memory.limit_in_bytes": "9000\n", "unified/other/memory.max": "5\n",
			},
			want: []limit{in("/slurm/job_7", 4100, 300), in("/slurm", 9500, 0)},
		},
		"systemd's MemoryHigh, and a parent's MemorySwapMax": {
			own: "0::/user.slice/run:1.scope\n", mounts: unified, swap: 500,
			files: map[string]string{
				"user.slice/run:1.scope/memory.max": "4000\n", "user.slice/run:1.scope/memory.high": "3000\n",
				"user.slice/run:1.scope/memory.swap.max": "max\n", "user.slice/memory.swap.max": "70\n",
			},
			want: []limit{in("/user.slice/run:1.scope", 3070, 0)},
		},
		"a container with its own namespace": {
			own: "0::/\n", mounts: unified, files: map[string]string{"memory.max": "4000\n"}, want: []limit{in("/", 4000, 0)},
		},
		"a container that has only its part mounted": {
			own:    "4:memory:/docker/a b/inner\n",
			mounts: `42 27 0:36 /docker/a\040b /sys/fs/cgroup/my\040memory ro - cgroup cgroup rw,memory` + "\n",
			files:  map[string]string{"my memory/memory.limit_in_bytes": "4000\n", "my memory/inner/memory.limit_in_bytes": "3000\n"},
			want:   []limit{in("/docker/a b/inner", 3000, 0), in("/docker/a b", 4000, 0)},
		},
		"a mount of another cgroup": {
			own: "0::/jobs2\n", mounts: "30 23 0:26 /jobs /sys/fs/cgroup rw - cgroup2 cgroup2 rw\n", files: map[string]string{"memory.max": "5\n"},
		},
		"a process outside the namespace": {own: "0::/../other\n", mounts: unified, files: map[string]string{"memory.max": "5\n"}},
		"nonsense":                        {own: "x\n0::/\n", mounts: " - \n1 2\n" + unified, files: map[string]string{"memory.max": "-1\n"}},
	} {
		files := map[string]string{"proc/self/cgroup": c.own, "proc/self/mountinfo": c.mounts}
		for path, text := range c.files {
			files["sys/fs/cgroup/"+path] = text
		}
		if got := cgroupLimits(os.DirFS(fakeSystem(t, files)), c.swap); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestLimitsAllowForWhatIsInUse(t *testing.T) {
	root := os.DirFS(fakeSystem(t, map[string]string{
		"proc/meminfo":              "MemTotal: 1000 kB\nCached: 700 kB\nSwapTotal: 24 kB\nAnonPages: 100 kB\nShmem: 10 kB\n",
		"proc/self/status":          "Name:\tcelldevs\nVmSize:\t 600 kB\nVmData:\t 90 kB\nRssAnon:\t 30 kB\n",
		"proc/self/cgroup":          "0::/\n",
		"proc/self/mountinfo":       unified,
		"sys/fs/cgroup/memory.max":  "512000\n",
		"sys/fs/cgroup/memory.stat": "anon 51200\n",
	}))
	want := []limit{
		{source: machineSource, bytes: 1024 << 10, foreign: 80 << 10},
		{source: "the cgroup / allows", bytes: 524 << 10, foreign: 20 << 10},
		{source: "ulimit -v allows", bytes: 900 << 10, foreign: 560 << 10, addresses: true},
		{source: "ulimit -d allows", bytes: 800 << 10, foreign: 50 << 10, addresses: true},
	}
	if got := linuxLimits(root, 40<<10, 900<<10, 800<<10); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := linuxLimits(root, 40<<10, unlimited, unlimited); !slices.Equal(got, want[:2]) {
		t.Errorf("with no ulimit: got %v, want %v", got, want[:2])
	}
}
