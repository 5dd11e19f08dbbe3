// Package codec encodes the numbers and strings of a checkpoint. After an error nothing more is
// written or read, so a caller checks once, at the end.
package codec

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
)

// A Writer buffers what it encodes; Flush returns the first error.
type Writer struct{ *bufio.Writer }

// NewWriter returns a Writer to w.
func NewWriter(w io.Writer) Writer { return Writer{bufio.NewWriterSize(w, 64<<10)} }

// Int writes a whole number, in fewer bytes the smaller it is.
func (w Writer) Int(n int64) { w.Write(binary.AppendVarint(w.AvailableBuffer(), n)) }

// Bool writes a flag.
func (w Writer) Bool(b bool) {
	if b {
		w.Int(1)
	} else {
		w.Int(0)
	}
}

// Floats writes every bit of some numbers, and not their count.
func (w Writer) Floats(values []float64) {
	encoded := w.AvailableBuffer()
	for _, x := range values {
		if len(encoded)+8 > cap(encoded) {
			w.Write(encoded)
			w.Flush()
			encoded = w.AvailableBuffer()
		}
		encoded = binary.LittleEndian.AppendUint64(encoded, math.Float64bits(x))
	}
	w.Write(encoded)
}

// longestText bounds what a damaged length can allocate.
const longestText = 1 << 16

// Text writes a string, cut to a length that no message reaches.
func (w Writer) Text(s string) {
	s = s[:min(len(s), longestText)]
	w.Int(int64(len(s)))
	w.WriteString(s)
}

// A Reader decodes what a Writer wrote.
type Reader struct {
	in  *bufio.Reader
	err error
}

// NewReader returns a Reader of r.
func NewReader(r io.Reader) *Reader { return &Reader{in: bufio.NewReaderSize(r, 64<<10)} }

// Err returns the first error.
func (r *Reader) Err() error { return r.err }

// Fail notes an error, unless there is one already.
func (r *Reader) Fail(err error) {
	if r.err == nil {
		r.err = err
		if errors.Is(err, io.EOF) {
			r.err = io.ErrUnexpectedEOF
		}
	}
}

// Int reads a whole number that must lie from low to high. After an error it returns low.
func (r *Reader) Int(what string, low, high int64) int64 {
	if r.err != nil {
		return low
	}
	n, err := binary.ReadVarint(r.in)
	if err == nil && (n < low || n > high) {
		err = fmt.Errorf("got %s %d, want %d to %d", what, n, low, high)
	}
	if err != nil {
		r.Fail(err)
		return low
	}
	return n
}

// Bool reads a flag. After an error it returns false.
func (r *Reader) Bool() bool { return r.Int("the flag", 0, 1) == 1 }

// Floats fills values.
func (r *Reader) Floats(values []float64) {
	for len(values) > 0 && r.err == nil {
		encoded, err := r.in.Peek(min(8*len(values), r.in.Size()))
		r.Fail(err)
		n := len(encoded) / 8
		for i := range n {
			values[i] = math.Float64frombits(binary.LittleEndian.Uint64(encoded[8*i:]))
		}
		r.in.Discard(8 * n)
		values = values[n:]
	}
}

// Text reads a string.
func (r *Reader) Text() string {
	text := make([]byte, r.Int("the length", 0, longestText))
	_, err := io.ReadFull(r.in, text)
	r.Fail(err)
	return string(text)
}
