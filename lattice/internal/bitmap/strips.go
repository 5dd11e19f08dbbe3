package bitmap

// A Strip is some of the eight places from 8 times Index on.
type Strip struct {
	Index int32
	Lanes uint8
	// slot is where a stripTable has it.
	slot uint16
}

// A stripTable finds a strip in a list: it has 1 more than the strip's place there, or 0.
// Unlike the bitmap of a large plane, it stays in the cache.
type stripTable [1 << tableBits]uint16

const tableBits = 13

// IsScattered reports whether so few cells have sent, each alone, that WakeStrips can end the round.
func (w *Waker) IsScattered() bool {
	return len(w.sent)+len(w.runs) == 0 && w.run.end == 0 && len(w.cells)*w.spread.mostStrips <= len(stripTable{})*3/4 && !w.isDense() && w.Woken.isEmpty()
}

// WakeStrips ends a scattered round. It fills an empty list with the strips of the cells that wake. Some may have no lanes.
func (w *Waker) WakeStrips(list []Strip) []Strip {
	if w.table == nil {
		w.table = new(stripTable)
	}
	table, strips := w.table, uint32(8*len(w.inside))
	for _, place := range w.cells {
		for _, s := range w.spread.strips[place&7] {
			index := place>>3 + s.Index
			if uint32(index) >= strips {
				continue
			}
			slot := uint32(index) * 0x9e3779b9 >> (32 - tableBits)
			for table[slot] != 0 && list[table[slot]-1].Index != index {
				slot = (slot + 1) % (1 << tableBits)
			}
			if table[slot] == 0 {
				list = append(list, Strip{Index: index, slot: uint16(slot)})
				table[slot] = uint16(len(list))
			}
			list[table[slot]-1].Lanes |= s.Lanes
		}
	}
	for i := range list {
		s := &list[i]
		if table[s.slot%(1<<tableBits)] = 0; w.ragged.Has(int(s.Index >> 3)) {
			s.Lanes &= uint8(w.inside.Strip(s.Index))
		}
	}
	w.cells = w.cells[:0]
	return list
}
