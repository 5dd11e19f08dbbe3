package wake

// A Strip is some of the eight cells from 8 times Index on.
type Strip struct {
	Index int32
	Lanes uint8
	// slot is where a stripTable has it.
	slot uint16
}

// A stripTable collects the strips that wake in one round. Unlike the bitmap of a large plane, it stays in the cache.
type stripTable struct {
	// positions is a hash table, with a strip's position in list or else 0. The list starts at 1.
	positions [tableSize]uint16
	list      [tableSize]Strip
}

const (
	tableBits = 13
	tableSize = 1 << tableBits
)

// isScattered reports whether so few cells have sent, each alone, that wakeStrips can end the round.
func (w *Waker) isScattered() bool {
	return len(w.sent)+len(w.runs) == 0 && w.run.end == 0 && len(w.cells)*w.spread.mostStrips <= tableSize*3/4 && !w.isDense() && w.woken.IsEmpty()
}

// wakeStrips ends a scattered round. It returns the strips of the cells that wake, valid until the next.
func (w *Waker) wakeStrips() []Strip {
	if len(w.cells) == 0 {
		return nil
	}
	if w.table == nil {
		w.table = new(stripTable)
	}
	list := w.table.list[1 : 1+w.table.fill(w.cells, &w.spread.strips, uint32(8*len(w.inside)))]
	positions := &w.table.positions
	ragged := w.ragged
	kept := 0
	for _, s := range list {
		positions[s.slot%tableSize] = 0
		if ragged.Has(int(s.Index >> 3)) {
			s.Lanes &= uint8(w.inside.Strip(s.Index))
			if s.Lanes == 0 {
				continue
			}
		}
		list[kept] = s
		kept++
	}
	w.cells = w.cells[:0]
	return list[:kept]
}

// fill lists the strips below limit that the cells spread to, and returns how many there are.
func (t *stripTable) fill(cells []int32, spread *[8][]Strip, limit uint32) (n uint16) {
	for _, cell := range cells {
		for _, s := range spread[cell&7] {
			index := cell>>3 + s.Index
			if uint32(index) >= limit {
				continue
			}
			for slot := uint32(index) * 0x9e3779b9 >> (32 - tableBits); ; slot++ {
				at := &t.positions[slot%tableSize]
				if *at == 0 {
					n++
					fresh := &t.list[n%tableSize]
					fresh.Index, fresh.Lanes, fresh.slot = index, s.Lanes, uint16(slot)
					*at = n
					break
				}
				if known := &t.list[*at%tableSize]; known.Index == index {
					known.Lanes |= s.Lanes
					break
				}
			}
		}
	}
	return n
}
