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
)

// canonicalNaN stands for every NaN, whose other bits depend on the processor.
const canonicalNaN = 0x7ff8_0000_0000_0000

// A stretch is the values of one write. Fresh memory for a long one costs more than it saves in
// system calls, unless there are many.
const (
	shortStretch, longStretch = 1 << 13, 1 << 15
	manyValues                = 64 * longStretch
)

// A file takes one write at a time, and that is a third of the work.
const mostWriters = 4

// WriteFloats writes count values as little-endian float64.
func WriteFloats(w io.Writer, count int64, read func(from int64, dst []float64)) error {
	stretch := int64(shortStretch)
	if count >= manyValues {
		stretch = longStretch
	}
	values := make([]float64, min(count, stretch))
	for from := int64(0); from < count; from += stretch {
		values = values[:min(count-from, stretch)]
		read(from, values)
		if _, err := w.Write(encodeInPlace(values)); err != nil {
			return err
		}
	}
	return nil
}

// writeArray is WriteFloats for a read that several goroutines may call. They do if the array is
// large and goes to a regular File.
func writeArray(w io.Writer, count int64, read func(from int64, dst []float64)) error {
	f, isFile := w.(*File)
	if !isFile || f.target == "" || count < manyValues {
		return WriteFloats(w, count, read)
	}
	if err := f.Flush(); err != nil {
		return err
	}
	end, err := f.file.Seek(8*count, io.SeekCurrent)
	if err == nil {
		err = f.file.Truncate(end)
	}
	if err != nil {
		return f.fail(err)
	}
	var taken atomic.Int64
	var writers errgroup.Group
	for range min(runtime.GOMAXPROCS(0), mostWriters) {
		writers.Go(func() error {
			room := make([]float64, longStretch)
			for {
				from := taken.Add(longStretch) - longStretch
				if from >= count {
					return nil
				}
				values := room[:min(count-from, longStretch)]
				if read(from, values); !slices.ContainsFunc(values, func(x float64) bool { return math.Float64bits(x) != 0 }) {
					continue // The file reads as zeros where nothing is written.
				}
				if _, err := f.file.WriteAt(encodeInPlace(values), end-8*(count-from)); err != nil {
					return err
				}
			}
		})
	}
	return f.fail(writers.Wait())
}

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
