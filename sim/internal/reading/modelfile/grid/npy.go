package grid

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/celldevs/celldevs/internal/hugepage"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/datafile"
)

// The header of a .npy file is a Python dictionary with these three keys, in any order.
var npyKeys = sync.OnceValue(func() [3]*regexp.Regexp {
	return [...]*regexp.Regexp{
		regexp.MustCompile(`['"]descr['"]\s*:\s*['"]?([^'",]*)`),
		regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`),
		regexp.MustCompile(`['"]shape['"]\s*:\s*\(([^)]*)\)`),
	}
})

type npyHeader struct {
	descr   string
	fortran bool
	shape   []int
}

// NPY reads a NumPy array of booleans, integers or floats, in either byte order and either order of axes.
func NPY(data []byte, size []int) ([]float64, error) {
	header, body, err := readNPYHeader(data)
	if err != nil {
		return nil, err
	}
	element, width := npyElement(header.descr)
	if element == nil {
		return nil, fmt.Errorf("got elements of type %q, want booleans, integers, or floats of 2, 4 or 8 bytes", header.descr)
	}
	if !fits(header.shape, size) {
		return nil, fmt.Errorf("got an array of shape %s, want %s, the size of the space", spell(header.shape), spell(size))
	}
	rows, columns := table(size)
	if len(body) < rows*columns*width {
		return nil, fmt.Errorf("got %d bytes of data, want %d: the file is cut short", len(body), rows*columns*width)
	}
	release, err := reserve(rows*columns, 8)
	if err != nil {
		return nil, err
	}
	defer release()
	values := hugepage.Make[float64](rows * columns)
	if !header.fortran {
		for i := range values {
			values[i] = element(body[i*width:])
		}
		return values, nil
	}
	// The file's first index runs fastest; at follows the index of its elements in cell order.
	index, strides, at := make([]int, len(size)), make([]int, len(size)), 0
	for axis, stride := len(size)-1, 1; axis >= 0; axis-- {
		strides[axis] = stride
		stride *= size[axis]
	}
	for i := range values {
		values[at] = element(body[i*width:])
		for axis, n := range size {
			at += strides[axis]
			index[axis]++
			if index[axis] < n {
				break
			}
			index[axis] = 0
			at -= n * strides[axis]
		}
	}
	return values, nil
}

func readNPYHeader(data []byte) (h npyHeader, body []byte, err error) {
	const longest = 1 << 16
	rest, ok := bytes.CutPrefix(data, []byte("\x93NUMPY"))
	if !ok || len(rest) < 6 {
		return h, nil, errors.New("got no .npy header, want a file that numpy.save wrote")
	}
	var length int
	switch version := rest[0]; version {
	case 1:
		length = int(binary.LittleEndian.Uint16(rest[2:]))
		rest = rest[4:]
	case 2, 3:
		length = int(binary.LittleEndian.Uint32(rest[2:]))
		rest = rest[6:]
	default:
		return h, nil, fmt.Errorf("got .npy version %d, want 1, 2 or 3", version)
	}
	damaged := errors.New("the .npy header is damaged")
	if length > min(len(rest), longest) {
		return h, nil, damaged
	}
	var fields [3]string
	for i, key := range npyKeys() {
		match := key.FindSubmatch(rest[:length])
		if match == nil {
			return h, nil, damaged
		}
		fields[i] = string(match[1])
	}
	h.descr = fields[0]
	h.fortran = fields[1] == "True"
	// Python 2 wrote long integers with an L.
	for word := range strings.FieldsFuncSeq(fields[2], func(r rune) bool { return r == ',' || r == ' ' || r == 'L' }) {
		n, err := strconv.Atoi(word)
		if err != nil {
			return h, nil, damaged
		}
		h.shape = append(h.shape, n)
	}
	return h, rest[length:], nil
}

// npyElement returns a reader of one element and its width, or nil.
func npyElement(descr string) (func([]byte) float64, int) {
	var order binary.ByteOrder = binary.LittleEndian
	if strings.HasPrefix(descr, ">") {
		order = binary.BigEndian
	}
	switch strings.TrimLeft(descr, "<>|=") {
	case "b1", "?":
		return func(b []byte) float64 { return float64(min(b[0], 1)) }, 1
	case "u1":
		return func(b []byte) float64 { return float64(b[0]) }, 1
	case "i1":
		return func(b []byte) float64 { return float64(int8(b[0])) }, 1
	case "u2":
		return func(b []byte) float64 { return float64(order.Uint16(b)) }, 2
	case "i2":
		return func(b []byte) float64 { return float64(int16(order.Uint16(b))) }, 2
	case "u4":
		return func(b []byte) float64 { return float64(order.Uint32(b)) }, 4
	case "i4":
		return func(b []byte) float64 { return float64(int32(order.Uint32(b))) }, 4
	case "u8":
		return func(b []byte) float64 { return float64(order.Uint64(b)) }, 8
	case "i8":
		return func(b []byte) float64 { return float64(int64(order.Uint64(b))) }, 8
	case "f2":
		return func(b []byte) float64 { return half(order.Uint16(b)) }, 2
	case "f4":
		return func(b []byte) float64 { return datafile.Finite(float64(math.Float32frombits(order.Uint32(b)))) }, 4
	case "f8":
		return func(b []byte) float64 { return datafile.Finite(math.Float64frombits(order.Uint64(b))) }, 8
	}
	return nil, 0
}

// half widens an IEEE 754 number of 16 bits.
func half(bits uint16) float64 {
	exponent, fraction := int(bits>>10&0x1f), float64(bits&0x3ff)
	var x float64
	switch {
	case exponent == 0:
		x = math.Ldexp(fraction, -24)
	case exponent < 0x1f:
		x = math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		x = math.MaxFloat64
	default:
		return math.NaN()
	}
	if bits>>15 == 1 {
		return -x
	}
	return x
}
