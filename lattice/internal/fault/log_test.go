package fault

import (
	"fmt"
	"slices"
	"testing"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// twoLogs are those of the halves of a space of 100 by 4 cells. Its rows run along the first axis,
// so the order of indices is not that of cells.
func twoLogs(t *testing.T) []*Log {
	tiling := geometry.NewGrid([]int{100, 4}, geometry.Open, [][]int{{0, 0}}).Cut(2)
	if tiling.Inner != 0 || tiling.Tile(1).Box.Low[1] != 2 {
		t.Fatalf("got rows along axis %d and a second tile from %v, want 0 and (0,2)", tiling.Inner, tiling.Tile(1).Box.Low)
	}
	var chains Chains
	var logs []*Log
	for i := range 2 {
		tile := tiling.Tile(i)
		logs = append(logs, NewLog(tile, &chains, func(index int) string { return fmt.Sprint(tile.Coordinates(index)) }))
	}
	return logs
}

func (l *Log) indexOf(cell ...int) int { return l.tile.Index(cell) }

func TestTheFaultOfTheFirstCellIsKept(t *testing.T) {
	log := twoLogs(t)[0]
	if log.Fault() != nil {
		t.Fatal("a fresh log has a fault")
	}
	for _, cell := range [][]int{{7, 0}, {3, 1}, {5, 0}} {
		log.Fail(lookahead.Instant{}, log.indexOf(cell...), rules.Position{}, fmt.Sprint("in ", cell))
	}
	if f := log.Fault(); f.Cell != 13 || f.Cause != "in [3 1]" || f.Neighbourhood != "[3 1]" || f.Chain != nil {
		t.Errorf("got %+v, want the fault of cell 13", f)
	}
}

func TestEachKindOfWarningIsGivenOnceByItsFirstCase(t *testing.T) {
	logs := twoLogs(t)
	early, late := lookahead.Instant{Time: 1}, lookahead.Instant{Time: 1, Round: 1}
	logs[0].Warn(early, logs[0].indexOf(9, 0), rules.Position{}, "a")
	logs[0].Warn(early, logs[0].indexOf(8, 0), rules.Position{}, "a")
	logs[0].Warn(late, logs[0].indexOf(0, 0), rules.Position{}, "a")
	logs[0].Warn(late, logs[0].indexOf(6, 0), rules.Position{}, "b")
	logs[1].Warn(late, logs[1].indexOf(5, 3), rules.Position{}, "b")
	for until, want := range map[lookahead.Instant][]string{{}: nil, early: {"a 32"}, late: {"a 32", "b 23"}} {
		var got []string
		for _, w := range Warnings(logs, until) {
			got = append(got, fmt.Sprint(w.Cause, " ", w.Cell))
		}
		if !slices.Equal(got, want) {
			t.Errorf("until %v: got %q, want %q", until, got, want)
		}
	}
}

func TestAChainCountsEachCellOfAllTilesOnce(t *testing.T) {
	logs := twoLogs(t)
	for range 2 {
		for row := 19; row >= 0; row-- {
			logs[0].Fail(lookahead.Instant{}, logs[0].indexOf(row, 1), rules.Position{}, vm.EndlessRounds)
			logs[1].Fail(lookahead.Instant{}, logs[1].indexOf(row, 2), rules.Position{}, vm.EndlessRounds)
		}
	}
	first, count := logs[1].Fault().Chain.Cells()
	if want := []int64{1, 2, 5, 6, 9, 10, 13, 14}; !slices.Equal(first, want) || count != 40 {
		t.Errorf("got %v of %d cells, want %v of 40", first, count, want)
	}
}

func TestATileThatRanAheadIsInAChainOfItsOwn(t *testing.T) {
	logs := twoLogs(t)
	logs[1].Fail(lookahead.Instant{Time: 9}, logs[1].indexOf(0, 2), rules.Position{}, vm.EndlessRounds)
	logs[0].Fail(lookahead.Instant{Time: 1}, logs[0].indexOf(0, 0), rules.Position{}, vm.EndlessRounds)
	if _, count := logs[0].Fault().Chain.Cells(); count != 1 {
		t.Errorf("got %d cells in the earlier chain, want 1", count)
	}
}
