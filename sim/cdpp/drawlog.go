package cdpp

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim/cdpp/internal/flags"
	"github.com/celldevs/celldevs/sim/cdpp/internal/frames"
	"github.com/celldevs/celldevs/sim/cdpp/internal/msglog"
	"github.com/celldevs/celldevs/sim/cdpp/internal/notation"
)

// Drawlog is the program drawlog: it prints the history of a cell space as text frames.
func Drawlog(ctx context.Context, env Environment, args []string) error {
	env = env.complete()
	line := flags.Syntax{
		Switches: append([]string{"-0"}, helpFlags...),
		Valued:   strings.Fields("-m -c -l -t -i -w -p -n -f"),
	}.Parse(args)
	name := readSpaceName(line)
	first, step := line.Time("-t", 0), line.Time("-i", 0)
	style := frames.Style{
		Format:     notation.Format{Width: line.Int("-w", 10, 1, notation.MaxDigits), Decimals: line.Int("-p", 3, 0, notation.MaxDigits)},
		BlankZeros: line.Has("-0"),
		Plane:      line.Int("-f", 0, 0, math.MaxInt32),
	}
	if err := usage(line); err != nil {
		return err
	}
	space, err := name.load(ctx, env, true)
	if err != nil {
		return err
	}
	if space.Cells() > frames.MaxCells {
		return fmt.Errorf("%v: got %d cells, want at most %d (the limit on a space to draw)", space.Pos, space.Cells(), frames.MaxCells)
	}
	port := readPort(line, space)
	checkPlane(line, space, style.Plane)
	if err := usage(line); err != nil {
		return err
	}

	logName, log := "standard input", env.Stdin
	if path := line.String("-l", "-"); path != "-" {
		file, err := os.Open(located(path))
		if err != nil {
			return err
		}
		defer file.Close()
		logName, log = file.Name(), file
	}
	printer := frames.NewPrinter(env.Stdout, space, style)
	timeline := frames.NewTimeline(initialValues(space, port), first, step, func(t time.Duration, values []float64) error {
		return cmp.Or(ctx.Err(), printer.Print(t, values))
	})
	query := msglog.Query{Space: space, Port: port, Warn: func(message string) { warn(env.Stderr, message) }}
	return replay(logName, interruptible{ctx, log}, query, timeline)
}

func replay(name string, log io.Reader, q msglog.Query, timeline *frames.Timeline) error {
	found := false
	err := msglog.Read(name, log, q, func(s msglog.Sample) error {
		found = true
		return timeline.Set(s.Time, s.Cell, s.Value)
	})
	if err != nil {
		return err
	}
	if !found {
		q.Warn(fmt.Sprintf("%s has no Y line from port %s of a cell of %s, so only the initial values are drawn",
			name, msglog.OutputPort(q.Space, q.Port), q.Space.Name))
	}
	return timeline.End()
}

func checkPlane(line *flags.Line, space *lattice.Space, plane int) {
	switch planes := frames.Planes(space); {
	case plane <= planes:
	case planes == 0:
		line.Failf("-f: got a space of %d dimensions, want at most 3", len(space.Size))
	default:
		line.Reject("-f", fmt.Sprintf("a plane from 1 to %d", planes))
	}
}

// readPort takes the name of a port as the model has it, or as the log has.
func readPort(line *flags.Line, space *lattice.Space) lattice.Port {
	name := line.String("-n", "out")
	for p, declared := range space.Ports {
		if strings.EqualFold(name, declared) {
			return lattice.Port(p)
		}
	}
	for p := range lattice.Port(len(space.Ports)) {
		if strings.EqualFold(name, msglog.OutputPort(space, p)) {
			return p
		}
	}
	line.Reject("-n", "one of "+strings.Join(append([]string{"out"}, space.Ports[1:]...), ", "))
	return 0
}

// initialValues stand in for those that older logs lack. Formulas are left out: only our own
// logs can come from a model that has them, and those hold every initial value.
func initialValues(space *lattice.Space, port lattice.Port) []float64 {
	field := space.PortValues[port]
	values := make([]float64, space.Cells())
	for cell := range values {
		values[cell] = field.Fill.Float()
	}
	copy(values, field.Dense)
	for _, c := range field.Cells {
		values[c.Cell] = c.Value.Float()
	}
	return values
}

// An interruptible reader fails once its context has ended.
type interruptible struct {
	ctx context.Context
	io.Reader
}

func (r interruptible) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.Reader.Read(p)
}
