package cli

import (
	"errors"
	"flag"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim"
)

func TestMain(m *testing.M) {
	plain := func() { Main() }
	testscript.Main(m, map[string]func(){
		"celldevs": plain,
		// The names under which a link is one of CD++'s programs.
		"cd++": plain, "drawlog": plain, "makerand": plain, "toMap": plain,
		// A user's program with a rule function of its own.
		"extended": func() {
			Main(sim.WithFunction("Triple", rules.Function{Arity: 1, Apply: func(x []float64) float64 { return 3 * x[0] }}))
		},
	})
}

// TestScripts runs the scripts in testdata. Besides testscript's own commands they have
//
//	exits CODE program args...    run a program that must exit with that code
//	npy FILE                      print the shape and the rows of a .npy file
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "npy": printNPY},
		Setup: func(env *testscript.Env) error {
			// A program built with the race detector would linger for a second at each exit.
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
	})
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE program args...")
	}
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("got exit code %d, want %s", code, args[0])
	}
}

// call runs a command line in this process.
func call(t *testing.T, args ...string) (code int, stdout, stderr string) {
	var out, messages strings.Builder
	in := &invocation{ctx: t.Context(), stdin: strings.NewReader(""), stdout: &out, stderr: &messages}
	code = in.execute(append([]string{"celldevs"}, args...))
	return code, out.String(), messages.String()
}

func TestEveryCommandHasHelpWithAnExample(t *testing.T) {
	_, overview, _ := call(t, "help")
	for _, c := range commands {
		code, help, _ := call(t, "help", c.name)
		_, example, _ := strings.Cut(help, "Example")
		if code != 0 || !strings.HasPrefix(help, "Usage: celldevs "+c.name) || !strings.Contains(example, c.name) {
			t.Errorf("help %s: got exit code %d and\n%s\nwant its synopsis and an example", c.name, code, help)
		}
		if _, same, _ := call(t, c.name, "-h"); same != help {
			t.Errorf("%s -h: got\n%s\nwant\n%s", c.name, same, help)
		}
		if !strings.Contains(overview, c.summary) {
			t.Errorf("the overview lacks %s", c.name)
		}
	}
}

func TestTheManualHasEveryCommandAndFlag(t *testing.T) {
	index, err := os.ReadFile("../../../docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	pages, _ := filepath.Glob("../../../docs/*.md")
	var manual []byte
	for _, page := range pages {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		manual = append(manual, text...)
	}
	for _, c := range commands {
		if !strings.Contains(string(index), "`"+c.name) {
			t.Errorf("docs/commands.md lacks the command %s", c.name)
		}
		in := &invocation{ctx: t.Context(), stdout: io.Discard, stderr: io.Discard}
		c.run(in, []string{"-h"})
		if in.flags == nil {
			continue
		}
		in.flags.VisitAll(func(f *flag.Flag) {
			if !regexp.MustCompile("[` ]--?" + regexp.QuoteMeta(f.Name) + "[` =]").Match(manual) {
				t.Errorf("the manual lacks %s -%s", c.name, f.Name)
			}
		})
	}
}

func TestALinkIsTheCommandOfItsName(t *testing.T) {
	for program, want := range map[string]string{
		"/usr/bin/cd++": "cd++", "./toMap": "tomap", "DRAWLOG.EXE": "drawlog", "makerand": "makerand",
		"celldevs": "", "run": "", "/opt/cd++/celldevs": "",
	} {
		if got := linkedCommand(program); got != want {
			t.Errorf("%s: got %q, want %q", program, got, want)
		}
	}
}

func FuzzFlags(f *testing.F) {
	f.Add("fire -until 2s --cpus=2 -set a=1 -quantum p=0.5")
	f.Add("-- -x - --=")
	f.Add("-quiet=maybe -profile")
	f.Fuzz(func(t *testing.T, line string) {
		// With three operands too many, no line gets as far as reading or writing a file.
		args := append([]string{"run", "a", "b", "c", "d"}, strings.Split(line, " ")...)
		code, stdout, stderr := call(t, args...)
		if helped := code == 0 && strings.HasPrefix(stdout, "Usage:"); !helped && (code != exitUsage || stderr == "") {
			t.Errorf("got exit code %d, %q and %q; want help or a usage error", code, stdout, stderr)
		}
	})
}
