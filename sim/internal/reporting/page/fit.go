package page

// A fitted movie is one as the page holds it.
type fitted struct {
	*Movie
	packed []packedFrame
	size   int
}

// fitAll packs movies into so many bytes. The first may take what the others leave of their third.
func fitAll(movies []*Movie, room int) []fitted {
	all := make([]fitted, len(movies))
	shared := room / 3
	if len(movies) > 1 {
		if _, first := pack(movies[0], exact, trialStep); first+first/8 < room-shared {
			shared = room - first - first/8
		}
	}
	for i := len(movies) - 1; i > 0; i-- {
		all[i] = fit(movies[i], shared/i)
		shared -= all[i].size
		room -= all[i].size
	}
	if len(movies) > 0 {
		all[0] = fit(movies[0], room)
	}
	return all
}

// trialStep spaces the frames by which the size of a packing is foretold.
const trialStep = 11

// fit gives up, in this order: half of the frames if there are plenty, digits, and cells.
func fit(m *Movie, room int) fitted {
	type packing struct {
		movie  *Movie
		digits int
	}
	fewer := m
	if len(m.frames) > 100 {
		fewer = m.everyOther()
	}
	for {
		tried := map[packing]bool{}
		for _, p := range []packing{{m, exact}, {fewer, exact}, {m, 5}, {m, 4}, {fewer, 4}, {m, 3}, {fewer, 3}} {
			if tried[p] {
				continue
			}
			tried[p] = true
			lastResort := len(m.frames[0]) == 1
			if _, size := pack(p.movie, p.digits, trialStep); size > room && !lastResort {
				continue
			}
			if packed, size := pack(p.movie, p.digits, 1); size <= room || lastResort {
				return fitted{p.movie, packed, size}
			}
		}
		m = fewer.coarser()
		fewer = m
	}
}
