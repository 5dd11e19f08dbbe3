package output

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// WriteNPY writes an array of float64 in NumPy's format, in C order. It asks read for one
// stretch of the values after another, so that a huge array needs no copy.
func WriteNPY(w io.Writer, shape []int, read func(from int64, dst []float64)) error {
	if _, err := w.Write(NPYHeader(shape)); err != nil {
		return err
	}
	return WriteFloats(w, Count(shape), read)
}

// NPYHeader returns what precedes the values in version 1.0 of the format.
func NPYHeader(shape []int) []byte {
	const magic, alignment = "\x93NUMPY\x01\x00", 64
	sizes := make([]string, len(shape))
	for i, size := range shape {
		sizes[i] = strconv.Itoa(size)
	}
	tuple := strings.Join(sizes, ", ")
	if len(shape) == 1 {
		tuple += ","
	}
	fields := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%s), }", tuple)
	used := len(magic) + 2 + len(fields) + len("\n")
	fields += strings.Repeat(" ", -used&(alignment-1)) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(fields))), fields...)
}

// canonicalNaN stands for every NaN, whose other bits depend on the processor.
const canonicalNaN = 0x7ff8_0000_0000_0000

// WriteFloats writes count values as little-endian float64.
func WriteFloats(w io.Writer, count int64, read func(from int64, dst []float64)) error {
	// Long enough to make system calls cheap, and short enough to stay in the cache.
	const stretch = 1 << 15
	values := make([]float64, min(count, stretch))
	encoded := make([]byte, 8*len(values))
	for from := int64(0); from < count; from += stretch {
		values = values[:min(count-from, stretch)]
		read(from, values)
		for i, x := range values {
			bits := math.Float64bits(x)
			if math.IsNaN(x) {
				bits = canonicalNaN
			}
			binary.LittleEndian.PutUint64(encoded[8*i:8*i+8], bits)
		}
		if _, err := w.Write(encoded[:8*len(values)]); err != nil {
			return err
		}
	}
	return nil
}
