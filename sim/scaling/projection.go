package scaling

import (
	"context"
	"slices"
	"time"
)

// A Projection is a speedup that was computed, not measured. It comes from runs on one core
// with the tiles that so many would get. It takes no account of memory bandwidth, nor of
// the cost of moving data between cores, so real runs tend to fall short of it.
type Projection struct {
	CPUs, Tiles int
	// Size is the value of the parameter that grew.
	Size float64

	// Load, Setup and Recovery are the times that more cores would not shorten. Recovery is an estimate.
	Load, Setup, Recovery time.Duration
	// Work is the rest, and Span its longest chain of steps that had to follow each other.
	Work, Span time.Duration

	// Low and High are the speedups of the worst and the best order of steps that leaves no core idle without need.
	Low, High float64
}

// miss returns how far a measured speedup lies outside the projected range, as a share of the nearer end.
// It is negative below the range, and 0 within it.
func (p Projection) miss(speedup float64) float64 {
	return speedup/min(max(speedup, p.Low), p.High) - 1
}

// A profile is what runs on one worker tell about one way to cut a model into processes. Each figure
// is the least of several runs, since every interruption by the system would count as a long step.
type profile struct {
	setup, network time.Duration
	// span is a share of the work, and recovery of the network's time.
	span, recovery float64
}

// A cut identifies a profile.
type cut struct {
	size             float64
	tiles, processes int
}

func (b *bench) project(ctx context.Context, cpus int, base trial) (Projection, error) {
	if err := b.advance(); err != nil {
		return Projection{}, err
	}
	t, err := b.run(ctx, cpus, metered)
	if err != nil {
		return Projection{}, err
	}
	key := cut{t.size, t.stats.Tiles, len(t.protocol.Processes)}
	p, known := b.profiles[key]
	if !known {
		p = profile{t.setup, t.network, t.spanShare(), t.recoveryShare()}
		// Timing each step takes time itself, so the last run does without.
		for _, how := range append(slices.Repeat([]mode{metered}, b.options.Repeats-1), oneWorker) {
			again, err := b.run(ctx, cpus, how)
			if err != nil {
				return Projection{}, err
			}
			t.load = min(t.load, again.load)
			p.setup = min(p.setup, again.setup)
			p.network = min(p.network, again.network)
			if how == metered {
				p.span = min(p.span, again.spanShare())
				p.recovery = min(p.recovery, again.recoveryShare())
			}
		}
		b.profiles[key] = p
	}
	return p.project(t, base), nil
}

// project applies the profile to the cores of a metered trial.
func (of profile) project(t, base trial) Projection {
	p := Projection{CPUs: t.stats.CPUs, Tiles: t.stats.Tiles, Size: t.size, Load: t.load, Setup: of.setup}
	p.Recovery = scale(of.network, of.recovery)
	p.Work = of.network - p.Recovery
	p.Span = scale(p.Work, of.span)

	// The bounds of any greedy schedule. With a core for each process, nothing waits for one.
	cores := time.Duration(p.CPUs)
	best, worst := max(p.Work/cores, p.Span), p.Span+(p.Work-p.Span)/cores
	if len(t.protocol.Processes) <= p.CPUs {
		worst = best
	}
	serial := p.Load + p.Setup + p.Recovery
	p.Low, p.High = t.speedupAt(serial+worst, base), t.speedupAt(serial+best, base)
	return p
}

func (t trial) spanShare() float64 { return ratio(t.protocol.Span, t.protocol.Work) }

// recoveryShare estimates the part of a metered run that went into recoveries. It divides the time outside
// the steps by visits to processes: a recovery visits all, and a message or a promise visits one.
func (t trial) recoveryShare() float64 {
	outside := max(1-ratio(t.protocol.Work, t.network), 0)
	visits := t.protocol.Recoveries * int64(len(t.protocol.Processes))
	return outside * ratio(visits, visits+t.protocol.Messages+t.protocol.NullMessages)
}

func scale(t time.Duration, by float64) time.Duration { return time.Duration(float64(t) * by) }
