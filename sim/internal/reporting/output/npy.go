package output

import (
	"encoding/binary"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// WriteNPY writes an array of float64 in NumPy's format, in C order. It asks read for one
// stretch of the values at a time, so that a huge array needs no copy, and may do so from several goroutines.
func WriteNPY(w io.Writer, shape []int, read func(from int64, dst []float64)) error {
	if _, err := w.Write(NPYHeader(shape)); err != nil {
		return err
	}
	return array{count: Count(shape), read: read}.write(w)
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
