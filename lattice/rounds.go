package lattice

import (
	"time"

	"github.com/celldevs/celldevs/lattice/internal/bitmap"
)

// round is the low half of the instant's: the high half counts the turns of conflicting atomic models.
func (t *tile) round() int64 { return int64(uint32(t.now.Round)) }

func (t *tile) inLastRound() bool { return t.round()+1 >= t.options.MaxRounds }

// The limit on rounds must let a cascade wind through a large grid, and would take hours to reach
// if all of that grid were oscillating. But a cascade passes each cell by. So some rounds of a
// long instant are sampled, and a cell that is awake in all of them meets its last round early.
const restlessSamples = 16

type restless struct {
	// cells were awake in each of the first so many samples of a time.
	cells   bitmap.Bitmap
	samples int64
	time    time.Duration
}

// sample returns which of the samples this round is, from 1, or else 0.
func (t *tile) sample() int64 {
	spacing := t.options.RestlessRounds / restlessSamples
	if spacing == 0 || t.round() < spacing || t.round()%spacing != 0 || t.round()/spacing > restlessSamples {
		return 0
	}
	return t.round() / spacing
}

// watchRestless takes a sample of the woken words. In the last, it evaluates the restless cells itself.
func (t *tile) watchRestless(sample int64) {
	r := &t.restless
	if sample > 1 && (r.time != t.now.Time || r.samples != sample-1) {
		return // The whole tile slept through a sample.
	}
	awake := make(bitmap.Bitmap, len(t.interior))
	for _, w := range t.words {
		if awake[w.Index] = w.Lanes; sample > 1 {
			awake[w.Index] &= r.cells[w.Index]
		}
	}
	if *r = (restless{awake, sample, t.now.Time}); sample < restlessSamples {
		return
	}
	t.showAll()
	t.machine.SetInstant(t.now.Time, t.now.Round, true)
	for i, w := range t.words {
		t.gatherWord(w.Index, awake[w.Index])
		t.words[i].Lanes &^= awake[w.Index]
	}
	t.finishGatherings()
	t.machine.SetInstant(t.now.Time, t.now.Round, t.inLastRound())
}
