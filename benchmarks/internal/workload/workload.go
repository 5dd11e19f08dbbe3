// Package workload writes the models that the benchmarks run, at any size.
package workload

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing/fstest"
	"time"

	"github.com/celldevs/celldevs/sim"
)

// A Workload is a family of models that differ in their number of cells.
type Workload struct {
	Name string
	// Cells is the usual size, at which a run takes about a tenth of a second or less.
	Cells int
	// Until is the stop time.
	Until time.Duration
	// CPUs and Tiles are set where the case is about them.
	CPUs, Tiles int

	space func(cells int) space
}

// All returns the Kinds, the Delays and the Cliffs.
func All() []Workload { return slices.Concat(Kinds(), Delays(), Cliffs()) }

// Named returns a workload, and panics if there is none of that name.
func Named(name string) Workload {
	for _, w := range All() {
		if w.Name == name {
			return w
		}
	}
	panic("no workload is named " + name)
}

// Text returns a model file with about that many cells.
func (w Workload) Text(cells int) string {
	s := w.space(cells)
	size := strings.ReplaceAll(strings.Trim(fmt.Sprint(s.size), "[]"), " ", ",")
	return fmt.Sprintf(`[top]
components : grid
arithmetic : exact
stopTime : %v
%s

[grid]
type : cell
dim : (%s)
defaultDelayTime : 1
initialValue : 0
localTransition : step
%s

[step]
%s
`, w.Until, s.top, size, strings.TrimSpace(s.keys), strings.TrimSpace(s.rules))
}

// Load checks the model with about that many cells.
func (w Workload) Load(cells int) (*sim.Model, error) {
	file := w.Name + ".ma"
	return sim.Load(file, sim.FromFS(fstest.MapFS{file: {Data: []byte(w.Text(cells))}}))
}

// Options returns those of a whole run.
func (w Workload) Options() sim.Options { return sim.Options{CPUs: w.CPUs, Tiles: w.Tiles} }

// A space is what differs between model files. Further sections may follow its rules.
type space struct {
	size             []int
	top, keys, rules string
}

func side(cells int) int { return int(math.Round(math.Sqrt(float64(cells)))) }

func square(cells int) []int { return []int{side(cells), side(cells)} }

// join joins n texts.
func join(n int, separator string, text func(i int) string) string {
	texts := make([]string, n)
	for i := range texts {
		texts[i] = text(i)
	}
	return strings.Join(texts, separator)
}
