// Package cdpp stands in for the programs of CD++: the simulator, drawlog, makerand and toMap.
// Each takes the arguments of the original, and reads and writes its formats.
//
// Each returns [flag.ErrHelp] when asked for help, and a [UsageError] for a bad command line.
package cdpp

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/cdpp/internal/flags"
	"github.com/celldevs/celldevs/sim/internal/reading/load"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile"
)

// An Environment is what a program gets besides its arguments. A nil Stdin is empty, and a nil Stdout or Stderr discards.
type Environment struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// LoadOptions apply to the model.
	LoadOptions []sim.LoadOption
}

func (env Environment) complete() Environment {
	env.Stdin = cmp.Or[io.Reader](env.Stdin, strings.NewReader(""))
	env.Stdout = cmp.Or(env.Stdout, io.Discard)
	env.Stderr = cmp.Or(env.Stderr, io.Discard)
	return env
}

// A UsageError is a fault of the command line, not of a file or a run.
type UsageError struct{ error }

var helpFlags = []string{"-h", "-?", "--help"}

// usage returns what ends a program once it has read all its flags, or nil.
func usage(line *flags.Line) error {
	switch {
	case line.Leftmost(helpFlags...) != "":
		return flag.ErrHelp
	case line.Err() != nil:
		return UsageError{line.Err()}
	}
	return nil
}

// A spaceName is the cell space that a companion program works on.
type spaceName struct{ model, section string }

func readSpaceName(line *flags.Line) spaceName {
	return spaceName{line.Required("-m", "the model file"), line.Required("-c", "the name of a cell space")}
}

// load reads the space alone, so that the rest of the model need not be one that we can run.
func (n spaceName) load(ctx context.Context, env Environment, dataFiles bool) (*lattice.Space, error) {
	space, _, err := await(ctx, func() (*lattice.Space, *modelfile.Report) {
		return modelfile.LoadSpace(located(n.model), n.section, load.Options(env.LoadOptions), dataFiles)
	})
	return space, err
}

// await returns what a loader gives, with its faults as an error. A cancellation leaves the loader behind.
func await[T any](ctx context.Context, load func() (T, *modelfile.Report)) (T, *modelfile.Report, error) {
	var loaded, none T
	done := make(chan *modelfile.Report, 1)
	go func() {
		var report *modelfile.Report
		loaded, report = load()
		done <- report
	}()
	select {
	case report := <-done:
		return loaded, report, report.Err()
	case <-ctx.Done():
		return none, nil, ctx.Err()
	}
}

func warn(w io.Writer, message string) { fmt.Fprintf(w, "Warning: %s\n", message) }

func withExtension(path, extension string) string {
	return strings.TrimSuffix(path, filepath.Ext(path)) + extension
}
