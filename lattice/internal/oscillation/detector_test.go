package oscillation

import (
	"slices"
	"testing"
	"time"

	"github.com/celldevs/celldevs/internal/order"
	"github.com/celldevs/celldevs/internal/vm"
)

// watch runs 200 rounds of a time with a limit of 160, and returns the round in which cells were found, and those.
func watch(d *Detector, now time.Duration, woken func(round order.Round) []vm.Word) (at order.Round, found, left []vm.Word) {
	for round := range order.Round(200) {
		if words := woken(round); len(words) > 0 && d.Samples(round) {
			if cells := d.Sample(now, round, words); len(cells) > 0 {
				return round, cells, words
			}
		}
	}
	return 0, nil, nil
}

func TestOnlyCellsThatAreAwakeInEverySampleOscillate(t *testing.T) {
	d := NewDetector(160)
	at, found, left := watch(&d, 0, func(round order.Round) []vm.Word {
		// A cascade moves through word 1, and one cell of word 3 rests for a while.
		words := []vm.Word{{Index: 1, Lanes: 1 << (round / 4)}, {Index: 3, Lanes: 0b111}}
		if round == 70 {
			words[1].Lanes = 0b101
		}
		return words
	})
	wantLeft := []vm.Word{{Index: 1, Lanes: 1 << 40}, {Index: 3, Lanes: 0b010}}
	if at != 160 || !slices.Equal(found, []vm.Word{{Index: 3, Lanes: 0b101}}) || !slices.Equal(left, wantLeft) {
		t.Errorf("got %v in round %d with %v left, want two cells of word 3 in round 160", found, at, left)
	}
}

func TestSamplesOfDifferentTimesAreNotJoined(t *testing.T) {
	d := NewDetector(160)
	for now, asleep := range []func(order.Round) bool{
		func(round order.Round) bool { return round > 80 },
		func(round order.Round) bool { return round <= 80 },
		func(round order.Round) bool { return round == 30 },
	} {
		_, found, _ := watch(&d, time.Duration(now), func(round order.Round) []vm.Word {
			if asleep(round) {
				return nil
			}
			return []vm.Word{{Lanes: 1}}
		})
		if found != nil {
			t.Errorf("time %d: got %v, want none", now, found)
		}
	}
}

func TestRoundsCountFromTheirTurnAndNoLimitTakesNoSample(t *testing.T) {
	limited, unlimited := NewDetector(160), NewDetector(0)
	turn := order.Round(0).NextTurn()
	if !limited.Samples(turn+10) || limited.Samples(turn) || limited.Samples(170) || unlimited.Samples(0) || unlimited.Samples(16) {
		t.Error("the wrong rounds are sampled")
	}
}
