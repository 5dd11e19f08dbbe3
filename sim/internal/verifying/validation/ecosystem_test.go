package validation

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/celldevs/celldevs/sim"
)

const wet, ash, fire = -1, -2, -3

// What comes to the cell (3,3), from neighbours that the test makes send it.
func antAt(ms int) string  { return fmt.Sprintf("stimulus : %d 1.1 (4,3)..(4,3)", ms) }
func rainAt(ms int) string { return fmt.Sprintf("stimulus : %d wet (2,2)..(2,2)", ms) }
func fireAt(ms int) string { return fmt.Sprintf("stimulus : %d fire (3,4)..(3,4)", ms) }

// The cases are those of section 5.3 of the paper that defines Parallel Cell-DEVS, with 100 ms for its unit.
// Ants take 20 units to cross a cell, rain 10 to soak it, and fire 5 to catch.
func TestTheCasesOfTheEcomodel(t *testing.T) {
	for _, c := range []struct {
		name    string
		party   float64
		stimuli []string
		// want has the number of ants, without their heading.
		want trace
	}{
		{"three ants and rain all spread", 1,
			[]string{antAt(100), antAt(200), antAt(300), rainAt(400)},
			trace{{1400, wet}, {2100, 1}, {2200, 1}, {2300, 1}}},
		{"fire before the rain has soaked in cancels it and the ants", 1,
			[]string{antAt(100), antAt(200), antAt(300), rainAt(400), fireAt(1300)},
			trace{{1800, fire}}},
		{"fire just after it finds the ground wet", 1,
			[]string{antAt(100), antAt(200), antAt(300), rainAt(400), fireAt(1400)},
			trace{{1400, wet}, {2100, 1}, {2200, 1}, {2300, 1}}},
		{"rain four units into a fire cancels it and spares two ants", 1,
			[]string{antAt(100), antAt(200), fireAt(300), rainAt(700)},
			trace{{1700, wet}, {2100, 1}, {2200, 1}}},
		{"with no rain the fire spreads and the ants do not", 1,
			[]string{antAt(100), antAt(200), fireAt(300)},
			trace{{800, fire}, {3800, ash}}},
		{"only the fifth ant and the tenth are told", 5,
			[]string{antAt(100) + " every 100 times 12"},
			trace{{2500, 5}, {3000, 5}}},
	} {
		t.Run(c.name, func(t *testing.T) {
			// Only the cell under test follows the rules, so that nothing comes back to it.
			lines := append(c.stimuli, "localTransition : idle", "zone : live { (3,3) }", "[idle]", "rule : { } 0 { t }", "[rest]")
			m := loadEdited(t, "ecosystem", "stimulus", lines, parameters{"size": 7, "density": 0, "chance": 1, "party": c.party}, nil)
			var got trace
			run(t, m, 4*time.Second, got.of(3, 3))
			for i := range got {
				got[i].value = math.Trunc(got[i].value)
			}
			if !slices.Equal(got[1:], c.want) {
				t.Errorf("got %v, want %v", got[1:], c.want)
			}
		})
	}
}

func TestNoAntIsLostWithoutFire(t *testing.T) {
	const size, crossings = 12, 20
	m := loadEdited(t, "ecosystem", "stimulus : 0 fire", nil, parameters{"size": size, "density": 0.5, "soaking": 700}, nil)
	// All ants leave their cells at the same times, and a cell that sends a party changes its value.
	// The rain starts in the first column, in the place of its ants.
	before, counts := make([]float64, size*size), []int{}
	run(t, m, crossings*2*time.Second, sim.WatchFrames(sim.Sampling{Every: time.Second}, func(f sim.Frame) error {
		ants, now := 0, f.Grids[0].Values()
		for i, value := range now {
			if value > 0 && value != before[i] {
				ants += int(value)
			}
		}
		if before = now; f.Time > 0 && f.Time%(2*time.Second) == 0 {
			counts = append(counts, ants)
		}
		return nil
	}))
	if counts[0] < size*size/3 || !slices.Equal(counts, slices.Repeat(counts[:1], crossings)) {
		t.Errorf("got %v ants on the move, want the same at each crossing", counts)
	}
}
