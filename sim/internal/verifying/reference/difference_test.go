package reference_test

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// difference describes the first way in which the engine's outcome departs from the reference's.
func difference(got, want *ref.Outcome, traced bool) error {
	if traced {
		if err := traceDifference("sent", got.Trace, want.Trace); err != nil {
			return fmt.Errorf("%w\nfaults: got %v, want %v", err, got.Fault, want.Fault)
		}
		if err := traceDifference("output", got.Left, want.Left); err != nil {
			return err
		}
	}
	if g, w := got.Fault, want.Fault; g != nil || w != nil {
		if g == nil || w == nil || g.Space != w.Space || g.At != w.At || !slices.Equal(g.Cell, w.Cell) {
			return fmt.Errorf("got fault %v, want %v", g, w)
		}
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(want.Final)) {
		if g, w := len(got.Final[name]), len(want.Final[name]); g != w {
			return fmt.Errorf("final %s: got %d cells, want %d", name, g, w)
		}
		for cell, x := range want.Final[name] {
			if g, w := ref.Number(got.Final[name][cell]), ref.Number(x); !g.Identical(w) {
				return fmt.Errorf("final %s, cell %d: got %v, want %v", name, cell, g, w)
			}
		}
	}
	switch gotLosses, wantLosses := lossWarnings(got.Warnings), describeLosses(want.Losses); {
	case !slices.Equal(gotLosses, wantLosses):
		return fmt.Errorf("got lost numbers %q, want %q", gotLosses, wantLosses)
	case got.Evaluations != want.Evaluations:
		return fmt.Errorf("got %d evaluations, want %d", got.Evaluations, want.Evaluations)
	case got.Outputs != want.Outputs:
		return fmt.Errorf("got %d outputs, want %d", got.Outputs, want.Outputs)
	case got.End != want.End:
		return fmt.Errorf("got end time %v, want %v", got.End, want.End)
	}
	return nil
}

var lossWarning = regexp.MustCompile(`cell (\S+ at time [^:]+): arithmetic made numbers undefined or overflow in (\d+) cell`)

// lossWarnings returns the first cell and the count of each warning of lost numbers.
func lossWarnings(warnings []string) (losses []string) {
	for _, warning := range warnings {
		if match := lossWarning.FindStringSubmatch(warning); match != nil {
			losses = append(losses, match[1]+": "+match[2])
		}
	}
	slices.Sort(losses)
	return losses
}

func describeLosses(bySpace map[string]ref.Loss) (losses []string) {
	for space, loss := range bySpace {
		cell := strings.NewReplacer("[", "(", "]", ")", " ", ",").Replace(fmt.Sprint(loss.First))
		at := strings.TrimSuffix(fmt.Sprintf("%v, round %d", loss.At.Time, loss.At.Round), ", round 0")
		losses = append(losses, fmt.Sprintf("%s%s at time %s: %d", space, cell, at, loss.Cells))
	}
	slices.Sort(losses)
	return losses
}

func traceDifference(what string, got, want []ref.Sent) error {
	got, want = byPortName(got), byPortName(want)
	describe := func(trace []ref.Sent, i int) string {
		if i < len(trace) {
			return trace[i].String()
		}
		return "nothing more"
	}
	for i := range max(len(got), len(want)) {
		if i >= min(len(got), len(want)) || compareSent(got[i], want[i]) != 0 || !got[i].Value.Identical(want[i].Value) {
			return fmt.Errorf("value %d %s:\n got %s\nwant %s", i, what, describe(got, i), describe(want, i))
		}
	}
	return nil
}

// byPortName orders each sender's ports by name, since their numbers are the loader's choice.
func byPortName(trace []ref.Sent) []ref.Sent {
	if !slices.IsSortedFunc(trace, compareSent) {
		trace = slices.Clone(trace)
		slices.SortStableFunc(trace, compareSent)
	}
	return trace
}

func compareSent(a, b ref.Sent) int {
	return cmp.Or(a.At.Compare(b.At), a.Component-b.Component, a.Cell-b.Cell, cmp.Compare(a.Port, b.Port))
}
