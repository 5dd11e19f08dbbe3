package study

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"os"
	"time"

	"github.com/celldevs/celldevs/internal/memory"
	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
)

const bufferSize = 1 << 16

// A baseline keeps the frames of the unquantized run on disk, so that memory does not grow with their number.
type baseline struct {
	file   *os.File
	writer *bufio.Writer
	// first has each cell's first defined value, and swing is the furthest that any has moved from it.
	first []float64
	swing float64
}

func newBaseline() (*baseline, error) {
	file, err := os.CreateTemp("", "celldevs-study-")
	if err != nil {
		return nil, baselineError(err)
	}
	// Where an open file can be removed, even a killed study leaves nothing behind.
	os.Remove(file.Name())
	return &baseline{file: file, writer: bufio.NewWriterSize(file, bufferSize)}, nil
}

func baselineError(err error) error {
	return fmt.Errorf("cannot keep the frames of the unquantized run: %w", err)
}

func (b *baseline) remove() {
	b.file.Close()
	os.Remove(b.file.Name())
}

func (b *baseline) add(f sim.Frame) error {
	var word [8]byte
	if b.first == nil {
		cells := cellsOf(f.Grids[0])
		release, err := memory.Reserve(8 * cells)
		if err != nil {
			return fmt.Errorf("the study's copy of %d cells needs %w", cells, err)
		}
		b.first = f.Grids[0].Values()
		release()
	}
	i := 0
	for x := range f.Grids[0].All() {
		if math.IsNaN(b.first[i]) {
			b.first[i] = x
		} else if moved := math.Abs(x - b.first[i]); moved > b.swing {
			b.swing = moved
		}
		binary.LittleEndian.PutUint64(word[:], math.Float64bits(x))
		b.writer.Write(word[:]) // Flush reports a failure.
		i++
	}
	if err := b.writer.Flush(); err != nil {
		return baselineError(err)
	}
	return nil
}

func cellsOf(g sim.Grid) int64 { return output.Count(g.Size()) }

// A comparison sums the errors of one run, whose frames have the times of the baseline's.
type comparison struct {
	reader     *bufio.Reader
	last       time.Duration
	trial      Trial
	unreadable error
}

func (b *baseline) compare() *comparison {
	return &comparison{reader: bufio.NewReaderSize(io.NewSectionReader(b.file, 0, math.MaxInt64), bufferSize)}
}

func (c *comparison) add(f sim.Frame) error {
	var word [8]byte
	sum := 0.0
	for x := range f.Grids[0].All() {
		if _, err := io.ReadFull(c.reader, word[:]); err != nil {
			c.unreadable = baselineError(err)
			return c.unreadable
		}
		exact := math.Float64frombits(binary.LittleEndian.Uint64(word[:]))
		if difference := math.Abs(x - exact); !math.IsNaN(difference) {
			sum += difference
			c.trial.MaxError = max(c.trial.MaxError, difference)
		} else if math.IsNaN(x) != math.IsNaN(exact) {
			c.trial.Undefined++
		}
	}
	// Each frame stands for the time since the one before.
	if f.Time > c.last {
		c.trial.CumulativeError += float64(sum / float64(cellsOf(f.Grids[0])) * (f.Time - c.last).Seconds())
	}
	c.last = f.Time
	return nil
}
