package tpn

import (
	"fmt"
	"math"
	"time"

	"github.com/celldevs/celldevs/rules/random"
	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/internal/reading/netfile"
)

// firingTimes are the times that a transition can draw: the multiples of tick from first to last.
// If there is no last, the excess over the first is exponential, with a mean of one unit.
type firingTimes struct {
	tick        time.Duration
	first, last int64
	endless     bool
	ticksInUnit float64
}

// latest is a count of ticks that is out of any run's reach, and safe to add to another.
const latest = 1 << 62

func newFiringTimes(i netfile.Interval, o Options) (firingTimes, error) {
	f := firingTimes{tick: time.Nanosecond, ticksInUnit: float64(o.Unit), endless: math.IsInf(i.High, 1)}
	low, high := math.Round(i.Low*f.ticksInUnit), math.Round(i.High*f.ticksInUnit)
	kind := "whole nanosecond"
	if o.Discrete {
		f.tick = o.Unit
		f.ticksInUnit = 1
		low, high = i.Low, i.High
		kind = "whole time"
	}
	if f.endless {
		high = low
	}
	if high*float64(f.tick) >= latest {
		return f, fmt.Errorf("the interval %v is too long for the clock at %v a unit", i, o.Unit)
	}
	f.first, f.last = int64(math.Ceil(low)), int64(math.Floor(high))
	if i.OpenLow && float64(f.first) == low {
		f.first++
	}
	if i.OpenHigh && float64(f.last) == high {
		f.last--
	}
	if !f.endless && f.first > f.last {
		return f, fmt.Errorf("the interval %v holds no %s", i, kind)
	}
	return f, nil
}

func (f *firingTimes) draw(s *devs.Step) time.Duration {
	ticks := f.first
	if f.endless {
		excess := s.Draw(random.Exponential, f.ticksInUnit, 0)
		ticks += int64(min(excess, float64((latest-1)/f.tick/2)))
	} else if choices := f.last - f.first + 1; choices > 1 {
		ticks += min(int64(s.Draw(random.Unit, 0, 0)*float64(choices)), choices-1)
	}
	return time.Duration(ticks) * f.tick
}
