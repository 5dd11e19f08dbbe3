package record

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/celldevs/celldevs/sim/internal/reporting/output"
	"github.com/celldevs/celldevs/sim/internal/running/checkpoint"
)

// A journal is a list of rows, each a time and a fixed number of values.

// writeRow writes a row of some parts, each with count values.
func writeRow(w io.Writer, t time.Duration, count int64, parts int, read func(part int, from int64, dst []float64)) error {
	err := binary.Write(w, binary.LittleEndian, t)
	for part := 0; part < parts && err == nil; part++ {
		err = output.WriteFloats(w, count, func(from int64, dst []float64) { read(part, from, dst) })
	}
	return err
}

// readerOf returns the reader of a row whose parts each have count values.
func readerOf(row []float64, count int64) func(part int, from int64, dst []float64) {
	return func(part int, from int64, dst []float64) { copy(dst, row[int64(part)*count+from:]) }
}

// replay reads each row of a saved journal into values, up to the stop time, and hands it to take.
func replay(saved io.Reader, until time.Duration, values []float64, take func(time.Duration, []float64) error) error {
	journal := checkpoint.Replay(saved)
	for last := time.Duration(-1); ; {
		var t time.Duration
		switch err := binary.Read(journal, binary.LittleEndian, &t); {
		case err == io.EOF, t > until:
			return nil
		case err != nil:
			return err
		case t <= last:
			return fmt.Errorf("got a recording at %v, want one after %v", t, last)
		}
		if err := readFloats(journal, values); err != nil {
			return err
		}
		if err := take(t, values); err != nil {
			return err
		}
		last = t
	}
}

// stretch is the number of values that are read at once.
const stretch = 1 << 13

func readFloats(r io.Reader, values []float64) error {
	encoded := make([]byte, 8*min(len(values), stretch))
	for len(values) > 0 {
		n := min(len(values), stretch)
		if _, err := io.ReadFull(r, encoded[:8*n]); err != nil {
			return fmt.Errorf("a recording is cut short: %w", err)
		}
		for i := range n {
			values[i] = math.Float64frombits(binary.LittleEndian.Uint64(encoded[8*i:]))
		}
		values = values[n:]
	}
	return nil
}
