package output

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/celldevs/celldevs/internal/outfile"
)

// Count returns the number of values in an array.
func Count(shape []int) int64 {
	count := int64(1)
	for _, size := range shape {
		count *= int64(size)
	}
	return count
}

// Milliseconds returns a model time as a field, exactly.
func Milliseconds(t time.Duration) Field {
	whole := strconv.FormatInt(t.Milliseconds(), 10)
	if t%time.Millisecond == 0 {
		return Field{whole}
	}
	// The leading 1 keeps the zeros that follow the point.
	fraction := strconv.FormatInt(int64(time.Millisecond+t%time.Millisecond), 10)[1:]
	return Field{whole + "." + strings.TrimRight(fraction, "0")}
}

// An NPYSeries writes arrays of one shape as one array in NumPy's format, whose first index counts them.
type NPYSeries struct {
	file              *outfile.File
	shape             []int
	expected, written int
}

// NewNPYSeries returns an empty series. If it does not come to the expected number of arrays, its
// header has to be written again, which a pipe does not allow.
func NewNPYSeries(file *outfile.File, expected int) *NPYSeries {
	return &NPYSeries{file: file, expected: expected}
}

// Add appends an array, which it reads as WriteNPY does.
func (s *NPYSeries) Add(shape []int, read func(from int64, dst []float64)) error {
	s.written++
	if s.written == 1 {
		s.shape = shape
		if _, err := s.file.Write(s.header(s.expected)); err != nil {
			return err
		}
	}
	return WriteFloats(s.file, Count(shape), read)
}

// header has the same length for any count.
func (s *NPYSeries) header(count int) []byte {
	const lengthAt, fieldsAt = 8, 10
	header := NPYHeader(slices.Concat([]int{count}, s.shape))
	padding := len(NPYHeader(slices.Concat([]int{math.MaxInt}, s.shape))) - len(header)
	header = slices.Insert(header, len(header)-1, []byte(strings.Repeat(" ", padding))...)
	binary.LittleEndian.PutUint16(header[lengthAt:], uint16(len(header)-fieldsAt))
	return header
}

// End makes the header true.
func (s *NPYSeries) End() error {
	if err := s.file.Flush(); err != nil || s.written == s.expected {
		return err
	}
	if s.file.IsStream() {
		return s.file.Fail(errors.New("the number of frames was not known at the start, and it is not a regular file"))
	}
	_, err := s.file.WriteAt(s.header(s.written), 0)
	return s.file.Fail(err)
}
