package record

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"time"
)

// A journal is a list of rows, each a time and a fixed number of values.

func writeTime(w io.Writer, t time.Duration) error { return binary.Write(w, binary.LittleEndian, t) }

// replay reads each row into values and hands it to take. No row is later than limit.
func replay(journal io.Reader, limit time.Duration, values []float64, take func(time.Duration, []float64) error) error {
	for last := time.Duration(-1); ; {
		var t time.Duration
		switch err := binary.Read(journal, binary.LittleEndian, &t); {
		case err == io.EOF:
			return nil
		case err != nil:
			return err
		case t <= last || t > limit:
			return fmt.Errorf("got a recording at %v, want one after %v and by %v", t, last, limit)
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
