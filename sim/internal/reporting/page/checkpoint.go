package page

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/celldevs/celldevs/sim/internal/reporting/output"
)

// A saved movie is a savedMovie, and then a savedFrame for each frame, followed by its values unless it repeats.
type savedMovie struct {
	Frames  uint32
	Changes bool
}

type savedFrame struct {
	Time    time.Duration
	Repeats bool
}

// Save writes the frames that the movie holds now, which are few however long the run has been.
func (m *Movie) Save(w io.Writer) error {
	err := binary.Write(w, binary.LittleEndian, savedMovie{uint32(len(m.frames)), m.changes})
	for i := 0; i < len(m.frames) && err == nil; i++ {
		frame := m.frames[i]
		repeats := i > 0 && &frame[0] == &m.frames[i-1][0]
		err = binary.Write(w, binary.LittleEndian, savedFrame{m.times[i], repeats})
		if err == nil && !repeats {
			err = output.WriteFloats(w, int64(len(frame)), func(from int64, dst []float64) { copy(dst, frame[from:]) })
		}
	}
	return err
}

// Restore reads what Save wrote into an empty movie with the same size, stride and schedule.
func (m *Movie) Restore(r io.Reader) error {
	if err := m.restore(r); err != nil {
		return fmt.Errorf("restoring the page's frames of %s: %w", m.Name, err)
	}
	return nil
}

func (m *Movie) restore(r io.Reader) error {
	var head savedMovie
	if err := binary.Read(r, binary.LittleEndian, &head); err != nil {
		return err
	}
	if most := 2*m.Schedule.Frames + 2; int(head.Frames) > most {
		return fmt.Errorf("got %d of them, want at most %d", head.Frames, most)
	}
	m.changes = head.Changes
	encoded := make([]byte, 8*product(shapeOf(m.Size, m.Stride)))
	var values []float64
	for last := time.Duration(-1); len(m.frames) < int(head.Frames); {
		var frame savedFrame
		if err := binary.Read(r, binary.LittleEndian, &frame); err != nil {
			return err
		}
		if frame.Time <= last || frame.Repeats && values == nil {
			return errors.New("they are out of order")
		}
		last = frame.Time
		if !frame.Repeats {
			if _, err := io.ReadFull(r, encoded); err != nil {
				return err
			}
			values = make([]float64, len(encoded)/8)
			for i := range values {
				values[i] = math.Float64frombits(binary.LittleEndian.Uint64(encoded[8*i:]))
			}
		}
		m.times, m.frames = append(m.times, frame.Time), append(m.frames, values)
	}
	return nil
}
