//go:build unix

package cli

import (
	"bufio"
	"context"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// talker prints a line every millisecond, for ever.
const talker = `
[top]
components : s
out : done
link : done@s done
[s]
type : cell
dim : (1,1)
border : wrapped
delay : transport
neighbors : (0,0)
initialValue : 0
out : done
link : done@s(0,0) done
localTransition : count
[count]
rule : { (0,0) + 1 + send(done, (0,0)) } 1 { t }
`

// A child is the command in a folder of its own, with a pipe as its standard output.
type child struct {
	*exec.Cmd
	t      *testing.T
	stdout io.ReadCloser
	stderr strings.Builder
}

// startShell runs a line that ends by becoming the command.
func startShell(t *testing.T, model, line string) *child {
	ctx, kill := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(kill)
	c := &child{Cmd: exec.CommandContext(ctx, "sh", "-c", line), t: t}
	c.Dir = t.TempDir()
	c.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	c.Stderr = &c.stderr
	err := os.WriteFile(filepath.Join(c.Dir, "m.ma"), []byte(model), 0o666)
	if err == nil {
		c.stdout, err = c.StdoutPipe()
	}
	if err == nil {
		err = c.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func (c *child) files(pattern string) []string {
	found, _ := filepath.Glob(filepath.Join(c.Dir, pattern))
	return found
}

// awaitHidden reads the output until there is a hidden file to leave behind.
func (c *child) awaitHidden() {
	for len(c.files(".celldevs*")) == 0 {
		if _, err := io.CopyN(io.Discard, c.stdout, 4096); err != nil {
			c.Wait()
			c.t.Fatalf("the command has ended: %s", &c.stderr)
		}
	}
}

// wantEnd takes an exit code, or -1 for an end by a signal.
func (c *child) wantEnd(code int, said string) {
	c.t.Helper()
	c.Wait()
	if c.ProcessState.ExitCode() != code || !strings.Contains(c.stderr.String(), said) {
		c.t.Errorf("got %v and %q, want the exit code %d and %q", c.ProcessState, &c.stderr, code, said)
	}
	if hidden := c.files(".*"); hidden != nil {
		c.t.Errorf("got the hidden files %v", hidden)
	}
}

const talk = "exec celldevs run m.ma -frames f.npy -every 1ms "

func TestSignalsThatComeTogetherSaveTheRun(t *testing.T) {
	t.Parallel()
	// A child would inherit an ignored SIGHUP, but not one that is caught.
	caught := make(chan os.Signal, 1)
	signal.Notify(caught, syscall.SIGHUP)
	defer signal.Stop(caught)
	for _, signals := range [][]os.Signal{{syscall.SIGHUP}, {syscall.SIGTERM, syscall.SIGINT, syscall.SIGTERM}} {
		c := startShell(t, talker, talk+"-checkpoint saved")
		c.awaitHidden()
		for _, s := range signals {
			c.Process.Signal(s)
		}
		io.Copy(io.Discard, c.stdout)
		c.wantEnd(exitInterrupted, "-resume saved")
	}
}

func TestAHangupStaysIgnored(t *testing.T) {
	t.Parallel()
	c := startShell(t, talker, "trap '' HUP; "+talk+"-until 20s")
	c.awaitHidden()
	c.Process.Signal(syscall.SIGHUP)
	io.Copy(io.Discard, c.stdout)
	c.wantEnd(0, "")
}

func TestALaterSignalEndsTheProgramAtOnce(t *testing.T) {
	t.Parallel()
	c := startShell(t, strings.Replace(talker, "(0,0) + 1 +", "(0,0) + 1 + stuck(time) +", 1), "exec unruly run m.ma -frames f.npy -every 1ms")
	for lines := bufio.NewScanner(c.stdout); lines.Scan() && !strings.HasSuffix(lines.Text(), "stuck"); {
	}
	if len(c.files(".celldevs*")) == 0 {
		t.Error("got no hidden file to remove")
	}
	for c.Process.Signal(syscall.SIGTERM) == nil {
		c.stdout.(*os.File).SetReadDeadline(time.Now().Add(100 * time.Millisecond))
		if _, err := io.Copy(io.Discard, c.stdout); err == nil {
			break
		}
	}
	c.wantEnd(-1, "")
	if got := c.ProcessState.Sys().(syscall.WaitStatus).Signal(); got != syscall.SIGTERM {
		t.Errorf("got an end by %v, want SIGTERM", got)
	}
}

func TestAClosedPipeEndsACommandQuietly(t *testing.T) {
	t.Parallel()
	for _, line := range []string{
		talk,
		talk + "-probe 0,0 -probes /dev/stdout 2>/dev/null",
		"exec celldevs petri abp -until 1e9 -trace /dev/stdout",
		"exec cd++ -mm.ma -l-",
	} {
		c := startShell(t, talker, line)
		io.CopyN(io.Discard, c.stdout, 8192)
		c.stdout.Close()
		c.wantEnd(exitOutputClosed, "")
		if strings.Contains(c.stderr.String(), "celldevs:") {
			t.Errorf("%s: got %q", line, &c.stderr)
		}
	}
}

func TestAStalledPipeDoesNotHoldUpACheckpoint(t *testing.T) {
	for name, more := range map[string]string{"text": "", "errors too": "2>&1", "a file": "-probe 0,0 -probes /dev/stdout 2>/dev/null"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := startShell(t, talker, talk+"-checkpoint saved "+more)
			c.awaitHidden()
			// The frames stop growing once the pipe is full.
			for before := int64(-1); ; time.Sleep(200 * time.Millisecond) {
				info, err := os.Stat(c.files(".celldevs*")[0])
				if err != nil || info.Size() == before {
					break
				}
				before = info.Size()
			}
			c.Process.Signal(syscall.SIGTERM)
			c.wantEnd(exitInterrupted, "")
			if c.files("saved") == nil {
				t.Error("got no checkpoint")
			}
		})
	}
}
