package output

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/celldevs/celldevs/internal/outfile"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestTextStaysTextInACSV(t *testing.T) {
	var got strings.Builder
	c := NewCSV(&got, "=name", "value")
	c.Row(Text("=1+1"), Number(-1.5))
	c.Row(Text(" @sum(a1)"), Number(1e6))
	c.Row(Text("-x"), Number(math.NaN()))
	c.Row(Text("+a,\"b\"\nc"), Number(1e-30))
	c.Row(Text("a=b"), Int(-7))
	c.Row(Text(""), Number(0))
	must(t, c.Flush())
	want := "'=name,value\n'=1+1,-1.5\n' @sum(a1),1000000\n'-x,NaN\n\"'+a,\"\"b\"\"\nc\",1e-30\na=b,-7\n,0\n"
	if got.String() != want {
		t.Errorf("got\n%swant\n%s", &got, want)
	}
}

func TestARowOfACSVGridMayBeLongerThanAStretch(t *testing.T) {
	const length = shortStretch + 2
	var got strings.Builder
	must(t, WriteCSVGrid(&got, 2*length, length, func(_ int64, dst []float64) { clear(dst) }))
	if want := strings.Repeat(strings.Repeat("0,", length-1)+"0\n", 2); got.String() != want {
		t.Errorf("got %d bytes in %d lines, want two lines of %d zeros", got.Len(), strings.Count(got.String(), "\n"), length)
	}
}

func TestNPYHeader(t *testing.T) {
	for tuple, shape := range map[string][]int{"(5,)": {5}, "(2, 3)": {2, 3}, "(10, 200, 3000)": {10, 200, 3000}} {
		fields := "{'descr': '<f8', 'fortran_order': False, 'shape': " + tuple + ", }"
		want := "\x93NUMPY\x01\x00\x76\x00" + fields + strings.Repeat(" ", 117-len(fields)) + "\n"
		if got := string(NPYHeader(shape)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestNPYHoldsEveryValueAndOneNaN(t *testing.T) {
	const rows, columns, undefined = 301, 257, 40_000
	var file bytes.Buffer
	must(t, WriteNPY(&file, []int{rows, columns}, func(from int64, dst []float64) {
		for i := range dst {
			dst[i] = float64(from) + float64(i)
			if dst[i] == undefined {
				dst[i] = math.Float64frombits(0xfff8_0000_0000_0123)
			}
		}
	}))
	data := file.Bytes()[128:]
	if len(data) != 8*rows*columns {
		t.Fatalf("got %d bytes of values, want %d", len(data), 8*rows*columns)
	}
	for i := range rows * columns {
		want := math.Float64bits(float64(i))
		if i == undefined {
			want = 0x7ff8 << 48
		}
		if got := binary.LittleEndian.Uint64(data[8*i:]); got != want {
			t.Fatalf("value %d: got bits %x, want %x", i, got, want)
		}
	}
}

func TestLargeArrayIsTheSameInAFileAsInAStream(t *testing.T) {
	compareFileAndStream(t, WriteNPY)
	compareFileAndStream(t, func(w io.Writer, shape []int, read func(int64, []float64)) error {
		return WriteVTI(w, "v", shape, read)
	})
}

func compareFileAndStream(t *testing.T, format func(io.Writer, []int, func(int64, []float64)) error) {
	write := func(w io.Writer) {
		must(t, format(w, []int{3, manyValues/3 + 5}, func(from int64, dst []float64) {
			for i := range dst {
				// Stretches of zeros, which a file leaves out, lie in the middle and at the end.
				dst[i] = float64(from) + float64(i)
				if int(dst[i])/(3*longStretch)%2 == 1 {
					dst[i] = 0
				}
			}
		}))
	}
	path := filepath.Join(t.TempDir(), "large")
	file, err := outfile.Create(path)
	must(t, err)
	var stream bytes.Buffer
	write(&stream)
	write(file)
	must(t, file.Commit())
	got, err := os.ReadFile(path)
	must(t, err)
	if !bytes.Equal(got, stream.Bytes()) {
		t.Errorf("got a file of %d bytes that differs from the stream of %d", len(got), stream.Len())
	}
}
