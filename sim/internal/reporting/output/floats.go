// Package output writes the formats of a run's numbers: NumPy's, VTK's and CSV.
package output

import (
	"encoding/binary"
	"io"
	"math"
	"runtime"
	"slices"
	"sync/atomic"
	"unsafe"

	"golang.org/x/sync/errgroup"

	"github.com/celldevs/celldevs/internal/outfile"
)

// canonicalNaN stands for every NaN, whose other bits depend on the processor.
const canonicalNaN = 0x7ff8_0000_0000_0000

// A stretch is the values of one write. Fresh memory for a long one costs more than it saves in
// system calls, unless there are many. Both are multiples of 3, so that their base64 needs no padding.
const (
	shortStretch, longStretch = 8208, 32784
	manyValues                = 1 << 21
)

// A file takes one write at a time, and that is a third of the work.
const mostWriters = 4

// An array is some values to write, as little-endian float64.
type array struct {
	count int64
	read  func(from int64, dst []float64)
	// base64 asks for the bytes as text.
	base64 bool
}

// WriteFloats writes count values as little-endian float64.
func WriteFloats(w io.Writer, count int64, read func(from int64, dst []float64)) error {
	return array{count: count, read: read}.writeInOrder(w)
}

// size returns the bytes that the first n values take.
func (a array) size(n int64) int64 {
	if a.base64 {
		return (8*n + 2) / 3 * 4
	}
	return 8 * n
}

// encode returns the bytes of some values, in their own memory or else in that of text.
func (a array) encode(values []float64, text *[]byte) []byte {
	if !a.base64 {
		return encodeInPlace(values)
	}
	*text = appendBase64((*text)[:0], encodeInPlace(values))
	return *text
}

func (a array) writeInOrder(w io.Writer) error {
	stretch := int64(shortStretch)
	if a.count >= manyValues {
		stretch = longStretch
	}
	values := make([]float64, min(a.count, stretch))
	var text []byte
	for from := int64(0); from < a.count; from += stretch {
		values = values[:min(a.count-from, stretch)]
		a.read(from, values)
		if _, err := w.Write(a.encode(values, &text)); err != nil {
			return err
		}
	}
	return nil
}

// write reads from several goroutines if the array is large and goes to a regular file.
func (a array) write(w io.Writer) error {
	f, isFile := w.(*outfile.File)
	if !isFile || f.IsStream() || a.count < manyValues {
		return a.writeInOrder(w)
	}
	start, err := f.Extend(a.size(a.count))
	if err != nil {
		return err
	}
	var taken atomic.Int64
	var writers errgroup.Group
	for range min(runtime.GOMAXPROCS(0), mostWriters) {
		writers.Go(func() error {
			room := make([]float64, longStretch)
			var text []byte
			for {
				from := taken.Add(longStretch) - longStretch
				if from >= a.count {
					return nil
				}
				values := room[:min(a.count-from, longStretch)]
				a.read(from, values)
				if !a.base64 && !slices.ContainsFunc(values, hasBits) {
					continue // The file reads as zeros where nothing is written.
				}
				if _, err := f.WriteAt(a.encode(values, &text), start+a.size(from)); err != nil {
					return err
				}
			}
		})
	}
	return f.Fail(writers.Wait())
}

func hasBits(x float64) bool { return math.Float64bits(x) != 0 }

// encodeInPlace turns values into their bytes in a file.
func encodeInPlace(values []float64) []byte {
	encoded := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), 8*len(values))
	words := unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(values))), len(values))
	for i, x := range values {
		if math.IsNaN(x) {
			words[i] = canonicalNaN
		}
	}
	if bigEndian := binary.NativeEndian.Uint16([]byte{0, 1}) == 1; bigEndian {
		for i, word := range words {
			binary.LittleEndian.PutUint64(encoded[8*i:], word)
		}
	}
	return encoded
}
