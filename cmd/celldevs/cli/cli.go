// Package cli is the celldevs command line. A program with atomic classes or rule functions of
// its own calls [Main] with them, and has every command with those additions.
package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/celldevs/celldevs/internal/interrupt"
	"github.com/celldevs/celldevs/internal/memory"
	"github.com/celldevs/celldevs/internal/outfile"
	"github.com/celldevs/celldevs/sim"
)

const (
	exitFailed      = 1
	exitUsage       = 2
	exitInterrupted = 130
	// exitOutputClosed is what a shell shows for a process that SIGPIPE has ended.
	exitOutputClosed = 141
)

// Main runs the command that os.Args names, and exits: with 0 on success, 1 after a failure, 2 for bad usage,
// 130 when interrupted and 141 when nothing reads its output. Every model is loaded with the options.
func Main(options ...sim.LoadOption) {
	ctx := interrupt.Listen(outfile.Abandon)
	stdout, stderr := interrupt.NewWriter(os.Stdout), interrupt.NewWriter(os.Stderr)
	memory.LastResort(func(shortage *memory.Shortage) {
		outfile.Abandon()
		fmt.Fprintf(os.Stderr, "celldevs: data, recordings, pending outputs or queues have grown to need %v\n", shortage)
		os.Exit(exitFailed)
	})
	in := &invocation{ctx: ctx, stdin: os.Stdin, stdout: stdout, stderr: stderr, loadOptions: options}
	code := in.execute(os.Args)
	switch {
	case code == exitFailed || code == exitUsage:
	case context.Cause(ctx) == interrupt.ErrOutputClosed:
		code = exitOutputClosed
	case interrupt.Stalled():
		warnf(stderr, "the last of the output is lost, since nothing was reading it")
		code = exitInterrupted
	}
	// A loader or a writer that was left behind may still be at work.
	outfile.Abandon()
	os.Exit(code)
}

// An invocation is one use of the command line.
type invocation struct {
	ctx            context.Context
	stdin          io.Reader
	stdout, stderr io.Writer
	// loadOptions holds the program's own classes and functions; every sim.Load needs them.
	loadOptions []sim.LoadOption

	// flags is the set that the command has asked for, if any; its help lists them.
	flags *flag.FlagSet
}

// execute runs a command line that begins with the program's name, and returns the exit code.
func (in *invocation) execute(argv []string) int {
	args := argv[1:]
	if name := linkedCommand(argv[0]); name != "" {
		args = append([]string{name}, args...)
	}
	if len(args) == 0 {
		printOverview(in.stderr)
		return exitUsage
	}
	c, err := findCommand(args[0])
	if err != nil {
		return in.exitCode(err, "celldevs help")
	}
	err = c.run(in, args[1:])
	if errors.Is(err, flag.ErrHelp) {
		in.printHelp(c)
		return 0
	}
	return in.exitCode(err, "celldevs help "+c.name)
}

// linkedCommand returns the command of CD++ that the program is named after, or "".
func linkedCommand(program string) string {
	base := strings.TrimSuffix(strings.ToLower(filepath.Base(program)), ".exe")
	switch base {
	case "cd++", "drawlog", "makerand", "tomap":
		return base
	}
	return ""
}

// exitCode reports an error, and points to the help after bad usage.
func (in *invocation) exitCode(err error, help string) int {
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errReported):
		return exitFailed
	case errors.Is(err, context.Canceled) && in.ctx.Err() != nil:
		if context.Cause(in.ctx) != interrupt.ErrOutputClosed {
			fmt.Fprintln(in.stderr, "celldevs: interrupted")
		}
		return exitInterrupted
	case errors.As(err, new(*sim.LoadError)):
		// Editors look for the file and the line at the start.
		fmt.Fprintln(in.stderr, err)
		return exitFailed
	}
	fmt.Fprintf(in.stderr, "celldevs: %s\n", strings.TrimRight(err.Error(), "\n"))
	if errors.As(err, new(usageError)) {
		fmt.Fprintf(in.stderr, "Run '%s' for usage.\n", help)
		return exitUsage
	}
	return exitFailed
}

// errReported is the failure of a command that has already said why.
var errReported = errors.New("failed")

// A usageError is a fault of the command line, not of a file or a run.
type usageError struct{ error }

func usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}
