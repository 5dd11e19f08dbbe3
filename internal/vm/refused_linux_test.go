package vm

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// Linux lets a process forbid itself to make memory executable, as systemd's MemoryDenyWriteExecute does.
// That cannot be undone, so the test runs itself in a child.
func TestASystemThatRefusesExecutableMemoryGetsThreadedCode(t *testing.T) {
	const variable = "CELLDEVS_TEST_REFUSES"
	k := KernelSets()[0]
	if k == Portable() {
		t.Skip("no machine code is made here")
	}
	if os.Getenv(variable) == "" {
		child := exec.Command(os.Args[0], "-test.v", "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), variable+"=1")
		output, err := child.CombinedOutput()
		switch {
		case err == nil && strings.Contains(string(output), "--- SKIP"):
			t.Skipf("%s", output)
		case err != nil || !strings.Contains(string(output), "--- PASS"):
			t.Errorf("%v: %s", err, output)
		}
		return
	}
	if err := unix.Prctl(unix.PR_SET_MDWE, unix.PR_MDWE_REFUSE_EXEC_GAIN, 0, 0, 0); err != nil {
		t.Skipf("this kernel has no PR_SET_MDWE: %v", err)
	}
	code, images := linkLengths(k, 3)
	if want := k.Name() + "-threaded"; code.Kernels() != want || images[len(images)-1] {
		t.Errorf("got %s after images with bytes %v, want %s without bytes", code.Kernels(), images, want)
	}
	if !holdsFor(k.Link(isAbout(7)), 7) {
		t.Error("the threaded code gave a wrong answer")
	}
}
