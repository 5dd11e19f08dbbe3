package engine

import (
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// defaultMaxRounds lets a cascade cross every space and pass every atomic model a few times, or wind through a middling one.
func defaultMaxRounds(m *model.Model) int64 {
	const base, winding = 100_000, 400_000
	var cells, sides, atomic int64
	for _, c := range m.Components {
		if c.Space != nil {
			cells += c.Space.Cells()
			for _, size := range c.Space.Size {
				sides += int64(size)
			}
			continue
		}
		atomic++
		if c.Atomic.Assembly != nil {
			atomic += int64(len(c.Atomic.Assembly.Members))
		}
	}
	return base + min(cells, winding) + 4*sides + 16*atomic
}

// roundsToSettle is how long cells may go on changing in one instant: a few seconds' work if all of them do.
func roundsToSettle(s *lattice.Space) int64 {
	const evaluations, least = 2_000_000_000, 512
	return max(evaluations/s.Cells(), least)
}
