package lookahead

import (
	"context"
	"runtime/pprof"
	"slices"
	"time"
)

// A label tells a profile which process a worker is running, and in which phase.
type label struct{ context.Context }

type labels struct{ output, transition, protocol label }

func newLabel(ctx context.Context, process, phase string) label {
	if process == "" {
		return label{pprof.WithLabels(ctx, pprof.Labels("phase", phase))}
	}
	return label{pprof.WithLabels(ctx, pprof.Labels("phase", phase, "process", process))}
}

func newLabels(ctx context.Context, process string) labels {
	return labels{
		output:     newLabel(ctx, process, "output"),
		transition: newLabel(ctx, process, "transition"),
		protocol:   newLabel(ctx, process, "protocol"),
	}
}

func (l label) apply() { pprof.SetGoroutineLabels(l.Context) }

// ProcessWork is the wall time that one process spent in its steps.
type ProcessWork struct {
	Name string
	Work time.Duration
}

// Measure, called before the first Run, makes the network time every step and report Work, Span and
// Processes in its Stats. Span is the time that the steps would take with a core for each process:
// a step starts after the process's previous one, and after the steps whose messages or promises
// it needed. A promise that only a recovery could give follows all steps before that recovery.
func (net *Network) Measure() {
	net.mustBeOpen()
	net.measuring = true
}

type meter struct {
	work time.Duration
	path time.Duration // the longest chain of steps that ends with the process's last
}

// A milestone is a promise, and the longest chain of steps that it depends on.
type milestone struct {
	promise Instant
	path    time.Duration
}

// maxHistory bounds the milestones of a line. Beyond it the newest merge, which can only lengthen Span.
const maxHistory = 128

// record adds a milestone. The caller holds the receiver's lock.
func (l *Line) record(m milestone) {
	if last := len(l.history) - 1; last >= 0 {
		m.path = max(m.path, l.history[last].path)
		if m.path == l.history[last].path || len(l.history) == maxHistory {
			l.history = l.history[:last]
		}
	}
	l.history = append(l.history, m)
}

// milestone returns that of the promise which the sender is about to deliver.
func (l *Line) milestone() milestone {
	n := l.from
	m := milestone{l.promised, n.meter.path}
	n.mu.Lock()
	defer n.mu.Unlock()
	for i, in := range n.in {
		lookahead := l.terms.Lookahead
		if l.insulation != nil {
			lookahead = l.insulation[i]
		}
		for _, used := range in.history {
			if !used.promise.After(lookahead).Before(l.promised) {
				m.path = max(m.path, used.path)
				break
			}
		}
	}
	return m
}

func (n *Node) measuredStep() {
	n.mu.Lock()
	for _, l := range n.in {
		// The step needed only the first promise that allowed it, however many have come since.
		if i := slices.IndexFunc(l.history, func(m milestone) bool { return !m.promise.Before(n.need) }); i >= 0 {
			n.meter.path = max(n.meter.path, l.history[i].path)
			l.history = slices.Delete(l.history, 0, i)
		}
	}
	n.mu.Unlock()
	start := time.Now()
	n.step()
	took := time.Since(start)
	n.meter.work += took
	n.meter.path += took
}

func (net *Network) span() (longest time.Duration) {
	for _, n := range net.nodes {
		longest = max(longest, n.meter.path)
	}
	return longest
}

func (net *Network) reportWork(s *Stats) {
	s.Span = net.span()
	for _, n := range net.nodes {
		s.Work += n.meter.work
		s.Processes = append(s.Processes, ProcessWork{n.name, n.meter.work})
	}
}
