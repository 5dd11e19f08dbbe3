package memory

// A growth follows what the program allocates, and tells what was reserved from what came unannounced.
type growth struct {
	// allocated is the program's count when it was last looked at.
	allocated int64
	// claimed is what has been reserved and not released, and promised the part that is still to be allocated.
	claimed, promised int64
	// unannounced has come since the last poll. largest has the two greatest such steps, the greater first.
	unannounced int64
	largest     [2]int64
}

func (g *growth) note(now usage) {
	fresh := now.allocated - g.allocated
	expected := min(fresh, g.promised)
	g.allocated = now.allocated
	g.promised -= expected
	g.unannounced += fresh - expected
}

func (g *growth) claim(bytes int64) {
	g.claimed += bytes
	g.promised += bytes
}

func (g *growth) release(bytes int64) {
	g.claimed -= bytes
	g.promised = min(g.promised, g.claimed)
}

// endStep returns what has come unannounced since the last poll. A step that is larger than all that is held was garbage.
func (g *growth) endStep(now usage) (latest int64) {
	g.note(now)
	latest = g.unannounced
	first := max(g.largest[0], latest)
	second := max(g.largest[1], min(g.largest[0], latest))
	g.largest = [2]int64{min(first, now.held), min(second, now.held)}
	g.unannounced = 0
	return latest
}

// step returns what the process has shown that it takes at once, as a slice does each time that it is full.
// One large allocation alone is no sign of another.
func (g *growth) step() int64 { return min(g.largest[0], 2*g.largest[1]) }

func (g *growth) forgetSteps(now usage) {
	g.note(now)
	g.unannounced = 0
	g.largest = [2]int64{}
}
