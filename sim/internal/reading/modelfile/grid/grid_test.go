package grid

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/celldevs/celldevs/rules"
)

func TestCSVDialects(t *testing.T) {
	const want = "[1.5 -2 NaN 4 50 6]"
	for name, text := range map[string]string{
		"plain":             "1.5,-2,\n4,5e1,6",
		"padded":            " 1.5 , -2 , ? \t\n\n4,\t50,\t6  \n\n",
		"semicolons":        "1,5;-2;NA\n4;50;6\n",
		"declared":          "sep=;\n1,5;-2;\n4;50;6\n",
		"tabs":              "1,5\t-2\t\n4\t50\t6\n",
		"bars":              "1.5|-2|nan\n4|50|6\n",
		"spaces":            "# made by savetxt\n1.5  -2 nan\n  4  50   6 \n",
		"quoted":            "\"1,5\",\"−2\",\"\"\n\"4\",\"50\",\"6\"\n",
		"title":             "Terrain; north, 2024\n,,\nx,y,z\n1.5,-2,#N/A\n4,50,6\n,,\n",
		"title with a year": "Terrain, 2024\n1.5,-2,\n4,50,6\n",
		"trailing commas":   "1.5,-2,,,\n4,50,6,,\n",
		"numbered":          ",0,1,2\n0,1.5,-2,\n1,4,50,6\n",
		"labelled":          ",a,b,c\nnorth,1.5,-2,\nsouth,4,50,6\n",
	} {
		if got, diagnostics := CSV("g", text, []int{2, 3}); fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, %v; want %s", name, got, diagnostics, want)
		}
	}
}

func TestCSVShapes(t *testing.T) {
	for _, c := range []struct {
		size       []int
		text, want string
	}{
		{[]int{3}, "1,2,3", "[1 2 3]"},
		{[]int{3}, "height\n1\n\"\"\n3", "[1 NaN 3]"},
		{[]int{3}, ",0\n0,7\n1,8\n2,9", "[7 8 9]"},
		{[]int{2}, "0\n7\n8", "[7 8]"},
		{[]int{2, 2}, "0,1\n1,TRUE", "[0 1 1 1]"},
		{[]int{2, 2}, ",\n1,2", "[NaN NaN 1 2]"},
		{[]int{2, 2, 1}, "1,2\n3,4", "[1 2 3 4]"},
		{[]int{2, 2, 2}, "1,2\n3,4\n\n5,6\n7,8", "[1 2 3 4 5 6 7 8]"},
		{[]int{3}, "1\n\n3\n", "[1 NaN 3]"},
		{[]int{3}, "height\n\n2\n3\n", "[NaN 2 3]"},
		{[]int{2}, "1\n\n3\n", "[1 3]"},
		{[]int{2}, "0\n\n4.5\n", "[NaN 4.5]"},
		{[]int{2, 3}, "1,2,3\n,,\n4,5,6\n", "[1 2 3 4 5 6]"},
		{[]int{2, 3}, "a,b,c\n0,1,2\n4,5,6\n,,\n", "[0 1 2 4 5 6]"},
		{[]int{2, 2}, "a,b,\n0,5,\n1,6,\n", "[0 5 1 6]"},
		{[]int{2, 2}, "Terrain,,\n,a,b\np,,\nq,1,2\n", "[NaN NaN 1 2]"},
		{[]int{2, 2}, " 1  2\n 3  4\n", "[1 2 3 4]"},
		{[]int{2, 2}, "1,<NA>\nNone,4\n", "[1 NaN NaN 4]"},

		{[]int{3}, "1\n2\n\n", "got 2 rows"},
		{[]int{2, 3}, "0,1,2\n4,5,6\n,,\n", "g:1:1: this table is ambiguous"},
		{[]int{2, 3}, "0.0,0.5,1.0\n,,\n7.5,2.5,3.5\n", "g:1:1: this table is ambiguous"},
		{[]int{2, 2}, "0,1.5,\n1,4.5,\n", "g:1:1: this table is ambiguous"},
		{[]int{3, 2}, "10,1.5,\n20,4.5,\n30,2.5,\n", "g:1:1: this table is ambiguous"},
		{[]int{2, 2}, "y,a,b\n10,1.5,\n20,4.5,\n", "g:1:1: this table is ambiguous"},
		{[]int{2, 2}, ",,a,b\n0,0,,\n0,1,,\n", "got 4 fields in this heading"},
		{[]int{2, 2}, "", "g:1:1: got 0 rows of numbers, want 2 rows of 2"},
		{[]int{2, 2}, "1,2\n3,4\n5,6", "g:3:1: got 3 rows"},
		{[]int{2, 3}, "1,2\n3,4\n5,6", "swapped"},
		{[]int{2, 2}, "1,2\n3", "g:2:1: got 1 values in this row, want 2"},
		{[]int{2, 2}, "5,1,2\n3,4,5", "g:1:1: got 3 values in this row, want 2"},
		{[]int{2, 2}, "1,2x\n3,4", `g:1:3: got 1 rows of numbers, want 2 rows of 2; this line is taken as a title, because "2x"`},
		{[]int{2, 2}, "1,2\nx,4", `g:2:1: got "x", want a number`},
		{[]int{2, 2}, "1,2\n#DIV/0!,4", `g:2:1: got "#DIV/0!"`},
		{[]int{2, 2}, "1,200\t2\n3\t4", "g:1:1: the comma in \"1,200\" may mark decimals or thousands"},
		{[]int{2, 2}, "1,200;2.5\n3;4", "want one decimal mark"},
		{[]int{2}, "7,5\n9,25", "if the comma marks decimals, write a point"},
	} {
		values, diagnostics := CSV("g", c.text, c.size)
		got := fmt.Sprint(values)
		if values == nil {
			got = fmt.Sprint(diagnostics)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%q for %v: got %s, want %s", c.text, c.size, got, c.want)
		}
	}
}

func npy(descr, fortran, shape string, order binary.ByteOrder, elements any) []byte {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': %s, }  \n", descr, fortran, shape)
	data := binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header)))
	data, _ = binary.Append(append(data, header...), order, elements)
	return data
}

func TestNPYTypes(t *testing.T) {
	for kind, c := range map[string]struct {
		elements any
		want     [2]float64
	}{
		"b1": {[]bool{true, false}, [...]float64{1, 0}},
		"u1": {[]uint8{255, 2}, [...]float64{255, 2}},
		"i1": {[]int8{-128, 2}, [...]float64{-128, 2}},
		"u2": {[]uint16{65535, 2}, [...]float64{65535, 2}},
		"i2": {[]int16{-300, 2}, [...]float64{-300, 2}},
		"u4": {[]uint32{1 << 31, 2}, [...]float64{1 << 31, 2}},
		"i4": {[]int32{-70000, 2}, [...]float64{-70000, 2}},
		"u8": {[]uint64{1 << 63, 2}, [...]float64{1 << 63, 2}},
		"i8": {[]int64{-1 << 40, 2}, [...]float64{-1 << 40, 2}},
		"f2": {[]uint16{0xfbff, 0x0001}, [...]float64{-65504, 0x1p-24}},
		"f4": {[]float32{0.1, -2}, [...]float64{float64(float32(0.1)), -2}},
		"f8": {[]float64{0.1, math.Inf(-1)}, [...]float64{0.1, -math.MaxFloat64}},
	} {
		for mark, order := range map[string]binary.ByteOrder{"<": binary.LittleEndian, ">": binary.BigEndian} {
			if got, err := NPY(npy(mark+kind, "False", "(2,)", order, c.elements), []int{1, 2}); !slices.Equal(got, c.want[:]) {
				t.Errorf("%s%s: got %v, %v; want %v", mark, kind, got, err, c.want)
			}
		}
	}
}

func TestNPYShapes(t *testing.T) {
	// The digits of an element are its indices.
	fortran := npy("|u1", "True", "(2L, 3L, 2L)", binary.LittleEndian, []uint8{0, 100, 10, 110, 20, 120, 1, 101, 11, 111, 21, 121})
	if got, err := NPY(fortran, []int{2, 1, 3, 2}); fmt.Sprint(got) != "[0 1 10 11 20 21 100 101 110 111 120 121]" {
		t.Errorf("Fortran order: got %v, %v", got, err)
	}
	for want, data := range map[string][]byte{
		"shape (3,2), want (2,3)": npy("<f8", "False", "(3, 2)", binary.LittleEndian, make([]float64, 6)),
		"cut short":               npy("<f8", "False", "(2, 3)", binary.LittleEndian, make([]float64, 5)),
		`type "<c16"`:             npy("<c16", "False", "(2, 3)", binary.LittleEndian, make([]float64, 12)),
		"damaged":                 fortran[:30],
	} {
		if _, err := NPY(data, []int{2, 3}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func samplePNG() []byte {
	picture := image.NewNRGBA(image.Rect(0, 0, 3, 2))
	for i, c := range []color.NRGBA{{0, 0, 0, 255}, {255, 255, 255, 255}, {51, 51, 51, 255}, {255, 0, 0, 255}, {0, 0, 0, 0}, {0, 0, 0, 51}} {
		picture.Set(i%3, i/3, c)
	}
	var data bytes.Buffer
	if err := png.Encode(&data, picture); err != nil {
		panic(err)
	}
	return data.Bytes()
}

func TestPNG(t *testing.T) {
	if got, err := PNG(samplePNG(), []int{2, 3}); !slices.Equal(got, []float64{0, 1, 0.2, 0.299, 1, 0.8}) {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := PNG(samplePNG(), []int{3, 2}); err == nil || !strings.Contains(err.Error(), "3 wide and 2 high, want 2 wide and 3 high") {
		t.Errorf("got %v, want the sizes", err)
	}
}

// checkGrid wants a finite or undefined value for each cell, or a refusal.
func checkGrid(t *testing.T, values []float64, refused bool, cells int) {
	if refused != (values == nil) || !refused && len(values) != cells || slices.ContainsFunc(values, func(x float64) bool { return math.IsInf(x, 0) }) {
		t.Errorf("got %v for %d cells, refused: %t", values, cells, refused)
	}
}

func FuzzCSV(f *testing.F) {
	f.Add(",0,1,2\n0,1.5,-2,\n1,4,50,6\n", uint8(1), uint8(2))
	f.Add("title\n\"1,5\";2\n", uint8(0), uint8(1))
	f.Fuzz(func(t *testing.T, text string, rows, columns uint8) {
		size := []int{int(rows%4) + 1, int(columns%4) + 1}
		values, diagnostics := CSV("g", text, size)
		checkGrid(t, values, slices.ContainsFunc(diagnostics, func(d rules.Diagnostic) bool { return d.Severity == rules.Fatal }), size[0]*size[1])
	})
}

func FuzzNPY(f *testing.F) {
	f.Add(npy(">f2", "True", "(2, 3)", binary.BigEndian, make([]uint16, 6)))
	f.Fuzz(func(t *testing.T, data []byte) {
		values, err := NPY(data, []int{2, 3})
		checkGrid(t, values, err != nil, 6)
	})
}

func FuzzPNG(f *testing.F) {
	f.Add(samplePNG())
	f.Fuzz(func(t *testing.T, data []byte) {
		values, err := PNG(data, []int{2, 3})
		checkGrid(t, values, err != nil, 6)
	})
}
