package cdpp

import (
	"cmp"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/cdpp/internal/notation"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

const (
	// mostDoubts is how many of the loader's warnings are printed.
	mostDoubts    = 10
	progressPause = time.Second
)

// A console is the simulator's standard output, which the goroutines of a run share, and the
// progress line on its standard error.
type console struct {
	mu             sync.Mutex
	stdout, stderr io.Writer
	lastProgress   time.Time
	progressShown  bool
}

func newConsole(env Environment) *console {
	return &console{stdout: env.Stdout, stderr: env.Stderr, lastProgress: time.Now()}
}

func (c *console) Write(p []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.stdout.Write(p)
}

func (c *console) warn(message string) { warn(c, message) }

func (c *console) banner(s *settings) {
	fmt.Fprintf(c, "celldevs: a Parallel Cell-DEVS simulator, with the command line of CD++\n\n")
	fmt.Fprintf(c, "Model: %s\nEvents: %s\nLog: %s\nOutput: %s\n",
		s.model, cmp.Or(s.events, "none"), cmp.Or(s.log, "none"), cmp.Or(s.output, "none"))
	fmt.Fprintf(c, "Numbers: width %d, %d decimals\nSeed: %d\n", s.lines.Format.Width, s.lines.Format.Decimals, s.run.Seed)
	if bands := s.run.Bands; bands.Quantum > 0 {
		fmt.Fprintf(c, "Quantum: %g, ratio %g\n", bands.Quantum, bands.Ratio)
	}
	for _, note := range s.notes {
		c.warn(note)
	}
}

func (c *console) doubts(diagnostics []rules.Diagnostic) {
	for _, d := range diagnostics[:min(len(diagnostics), mostDoubts)] {
		c.warn(fmt.Sprintf("%v: %s", d.Pos, d.Message))
	}
	if more := len(diagnostics) - mostDoubts; more > 0 {
		c.warn(fmt.Sprintf("%d more; 'celldevs check' lists them all", more))
	}
}

func (c *console) announce(m *model.Model, s *settings) {
	fmt.Fprintf(c, "Tolerance: %s\n", engine.DescribeTolerance(m, s.run.Tolerance))
	var text []byte
	for _, e := range s.run.Events {
		text = fmt.Appendf(text, "Event: %s %s ", notation.Clock(e.Time), m.Inputs[e.Port])
		text = append(s.lines.Format.AppendValue(text, e.Value), '\n')
	}
	c.Write(fmt.Appendf(text, "\nStarting simulation. Stop at time: %s\n", notation.Clock(s.run.Until)))
}

func (c *console) progress(t time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if time.Since(c.lastProgress) >= progressPause {
		c.lastProgress = time.Now()
		c.progressShown = true
		fmt.Fprintf(c.stderr, "At %s\r", notation.Clock(t))
	}
}

// endProgress lets what follows begin its own line.
func (c *console) endProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.progressShown {
		fmt.Fprintln(c.stderr)
	}
}
