package lattice_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// runLine runs rules on a line of 1,000 cells, of which the first starts as 1.
func runLine(t *testing.T, text string, tiles int) error {
	t.Helper()
	s := newSpace(t, text, 1, 1000)
	s.PortValues[0].Cells = []lattice.CellValue{{Value: rules.Number(1)}}
	_, _, err := run(t, s, lookahead.Forever, lattice.Options{Tiles: tiles, RestlessRounds: 160})
	return err
}

func TestACascadeMayOutlastTheLimitForRestlessCells(t *testing.T) {
	for _, tiles := range []int{1, 7} {
		if err := runLine(t, "1 0 { (0,-1) = 1 } { } 0 { t }", tiles); err != nil {
			t.Errorf("%d tiles: %v", tiles, err)
		}
	}
}

func TestTheFirstRestlessCellStopsTheRunEarly(t *testing.T) {
	// A cascade is under way at cell 160 too, in the same tile or in another.
	const text = "{ 2 - (0,0) } 0 { cellpos(1) >= 600 } 1 0 { (0,-1) = 1 } { } 0 { t }"
	for _, tiles := range []int{1, 7} {
		fault, ok := errors.AsType[*lattice.Fault](runLine(t, text, tiles))
		if !ok || !slices.Equal(fault.Cell, []int{0, 600}) || fault.At != (lookahead.Instant{Round: 160}) || fault.Cause != vm.EndlessRounds {
			t.Errorf("%d tiles: got %v, want cell 600 to stop in round 160", tiles, fault)
		}
	}
}
