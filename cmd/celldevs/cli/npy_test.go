package cli

import (
	"encoding/binary"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"
)

var npyShape = regexp.MustCompile(`^\{'descr': '<f8', 'fortran_order': False, 'shape': \(([0-9, ]+)\), \} *\n$`)

// decodeNPY shares no code with the writer that it tests.
func decodeNPY(file []byte) (shape []int, values []float64, err error) {
	if len(file) < 10 || string(file[:8]) != "\x93NUMPY\x01\x00" {
		return nil, nil, fmt.Errorf("got %.20q, want the start of a .npy file", file)
	}
	start := min(10+int(binary.LittleEndian.Uint16(file[8:])), len(file))
	match := npyShape.FindSubmatch(file[10:start])
	if match == nil {
		return nil, nil, fmt.Errorf("got the header %q", file[10:start])
	}
	count := 1
	for word := range strings.FieldsSeq(strings.ReplaceAll(string(match[1]), ",", " ")) {
		size, _ := strconv.Atoi(word)
		shape, count = append(shape, size), count*size
	}
	if len(file)-start != 8*count {
		return nil, nil, fmt.Errorf("got %d bytes for the shape %v", len(file)-start, shape)
	}
	values = make([]float64, count)
	_, err = binary.Decode(file[start:], binary.LittleEndian, values)
	return shape, values, err
}

func printNPY(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 1 {
		ts.Fatalf("usage: npy FILE")
	}
	shape, values, err := decodeNPY([]byte(ts.ReadFile(args[0])))
	ts.Check(err)
	fmt.Fprintln(ts.Stdout(), "shape", shape)
	for row := range slices.Chunk(values, shape[len(shape)-1]) {
		fmt.Fprintln(ts.Stdout(), row)
	}
}
