package memory

// A growth follows what the program allocates, and tells what was reserved from what came unannounced.
type growth struct {
	// seen is the usage when it was last looked at.
	seen usage
	// claimed is what has been reserved and not released, and promised the part that is still to be allocated.
	claimed, promised int64
	// firm is the part of claimed that counts in full: a run was going on, whose allocations would pass for it.
	firm int64
	// announced is what has been reserved since the last poll, or was promised then.
	announced int64
	// stepStart is seen.large at the last poll. largest has the two greatest steps, the greater first.
	stepStart int64
	largest   [2]int64
}

func (g *growth) note(now usage) {
	g.promised = max(0, g.promised-(now.allocated-g.seen.allocated))
	g.seen = now
}

// A claim is one reservation.
type claim struct {
	bytes int64
	firm  bool
}

func (g *growth) add(c claim) {
	if c.firm {
		g.firm += c.bytes
	}
	g.claimed += c.bytes
	g.promised += c.bytes
	g.announced += c.bytes
}

func (g *growth) release(c claim) {
	if c.firm {
		g.firm -= c.bytes
	}
	g.claimed -= c.bytes
	g.promised = min(g.promised, g.claimed)
}

// endStep returns the bytes of the large objects that have come unannounced since the last poll.
func (g *growth) endStep(now usage) (latest int64) {
	g.note(now)
	latest = max(0, now.large-g.stepStart-g.announced)
	first := max(g.largest[0], latest)
	second := max(g.largest[1], min(g.largest[0], latest))
	// A step that is larger than all that is held was garbage.
	g.largest = [2]int64{min(first, now.held), min(second, now.held)}
	g.stepStart = now.large
	g.announced = g.promised
	return latest
}

// step returns what the process has shown that it takes at once, as a slice does each time that it is full.
// One large allocation alone is no sign of another.
func (g *growth) step() int64 { return min(g.largest[0], 2*g.largest[1]) }

func (g *growth) forgetSteps(now usage) {
	g.endStep(now)
	g.largest = [2]int64{}
}
