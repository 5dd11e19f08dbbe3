package sim

import (
	"time"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/internal/reading/text"
)

// Forever is the stop time of a run that goes on until nothing is due.
const Forever time.Duration = lookahead.Forever

// ParseTime reads a model time as files and flags spell it: 2.5s, 100ms, 20us, 1h30m, or
// hours, minutes, seconds and milliseconds as in 00:00:02:500.
func ParseTime(s string) (time.Duration, error) { return text.ParseTime(s) }
