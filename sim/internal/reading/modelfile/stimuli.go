package modelfile

import (
	"slices"
	"strings"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/section"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

const maxRepeats = 1 << 53

// readStimuli reads TIME VALUE (low)..(high) [port P] [every PERIOD times N].
func (c *spaceLoader) readStimuli() {
	step := c.step()
	for entry, items := range c.extension(c.keys, "stimulus", func(items []source.Text) bool {
		return c.isDuration(items[0]) && len(items) > 1
	}) {
		if len(items) < 3 || !strings.HasPrefix(items[2].Written(), "(") {
			c.Fatalf(items[0].Pos(), "got %v, want a time, a value and cells, such as 10ms 1 (0,0)..(4,4)", entry.Value)
			continue
		}
		stimulus := lattice.Stimulus{Count: 1}
		stimulus.At, _ = c.duration(items[0])
		// A value is read as a rule's literal is, so that rules can compare with it.
		stimulus.Value = c.single(items[1])
		box, rest, inside := c.box(items[2].Through(entry.Value), false)
		stimulus.Box = box
		c.readStimulusOptions(&stimulus, section.Items(rest))
		if inside && stimulus.Count > 0 && stimulus.At != lookahead.Forever {
			c.Stimuli = append(c.Stimuli, stimulus)
			c.warnOfStimulusOffStep(stimulus, step, items[0].Pos())
		}
	}
}

func (c *spaceLoader) readStimulusOptions(stimulus *lattice.Stimulus, items []source.Text) {
	const port, every, times = 0, 1, 2
	var given [3]source.Text
	for pair := range slices.Chunk(items, 2) {
		option, ok := c.choice(pair[0], []string{port: "port", every: "every", times: "times"})
		switch {
		case !ok:
			return
		case len(pair) == 1:
			c.Fatalf(pair[0].Pos(), "got %v alone, want its value after it", pair[0])
			return
		case given[option].Len() > 0:
			c.Fatalf(pair[0].Pos(), "got %v twice, want it once", pair[0])
		}
		given[option] = pair[1]
	}
	if given[port].Len() > 0 {
		stimulus.Port, _ = c.neighbourPort(given[port])
	}
	if (given[every].Len() > 0) != (given[times].Len() > 0) {
		c.Fatalf(items[0].Pos(), "got only one of every and times, want both, such as every 300ms times 8")
		return
	}
	if given[every].Len() == 0 {
		return
	}
	period, periodOK := c.duration(given[every])
	count, _ := c.integer(given[times], "a count", 0, maxRepeats)
	stimulus.Period = period
	stimulus.Count = int64(count)
	switch {
	case !periodOK || count < 2:
	case period == 0:
		c.Fatalf(given[every].Pos(), "got %v, want a period above 0", given[every])
	case time.Duration(count-1) > (lookahead.Forever-1-stimulus.At)/period && stimulus.At != lookahead.Forever:
		c.Fatalf(given[times].Pos(), "the last stimulus comes after 292 years (the limit on time)")
	}
}
