package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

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
		// A user's program with functions that behave badly.
		"unruly": func() {
			var options []sim.LoadOption
			for name, apply := range map[string]func([]float64) float64{"stuck": stuck, "hoard": hoard, "litter": litter} {
				options = append(options, sim.WithFunction(name, rules.Function{Arity: 1, Apply: apply}))
			}
			Main(options...)
		},
		// size-of prints a figure of /proc/self/status, in KiB.
		"size-of": func() {
			status, _ := os.ReadFile("/proc/self/status")
			_, rest, _ := strings.Cut(string(status), os.Args[1]+":")
			fmt.Println(strings.Fields(rest)[0])
		},
	})
}

// stuck and hoard return only while their argument is small.
func stuck(x []float64) float64 {
	if x[0] > 10_000 {
		fmt.Println("stuck")
		time.Sleep(time.Hour)
	}
	return 0
}

var hoarded []float64

func hoard(x []float64) float64 {
	for x[0] > 10_000 {
		hoarded = append(hoarded, x[0])
		if len(hoarded)%(1<<15) == 0 {
			time.Sleep(time.Millisecond)
		}
	}
	return 0
}

var littered [150 << 10][]byte

// litter holds 150 MiB, and replaces a hundredth of that at each call. It pauses, since
// garbage that comes by gigabytes a second can outrun the collector on a busy machine.
func litter(x []float64) float64 {
	time.Sleep(5 * time.Millisecond)
	for i := int(x[0]) % 100; i < len(littered); i += 100 {
		littered[i] = make([]byte, 1<<10)
	}
	return 0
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
	read := func(pages ...string) (text string) {
		for _, page := range pages {
			contents, err := os.ReadFile("../../../docs/" + page + ".md")
			if err != nil {
				t.Fatal(err)
			}
			text += string(contents)
		}
		return text
	}
	index := read("commands")
	// Every flag of run has a row in a table. The other commands share some, and describe the rest on their pages.
	rows := strings.Join(regexp.MustCompile("(?m)^\\| `-[^|]*").FindAllString(index, -1), "")
	pages := map[string]string{"sweep": "sweeps", "scale": "scaling", "study": "quantization"}
	for _, c := range commands {
		if !strings.Contains(index, "`"+c.name) {
			t.Errorf("docs/commands.md lacks the command %s", c.name)
		}
		in := &invocation{ctx: t.Context(), stdout: io.Discard, stderr: io.Discard}
		c.run(in, []string{"-h"})
		if in.flags == nil {
			continue
		}
		manual := rows
		if page, ok := pages[c.name]; ok {
			manual += read(page)
		}
		in.flags.VisitAll(func(f *flag.Flag) {
			if !regexp.MustCompile("`-" + regexp.QuoteMeta(f.Name) + "[` =]").MatchString(manual) {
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
