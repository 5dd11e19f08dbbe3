package grid

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// saved is a table of numbers with the options of pandas' DataFrame.to_csv.
type saved struct {
	height, width int
	isNaN         func(i, j int) bool
	separator     string
	// index and header spell the label of a row or a column, and are nil for none.
	index, header func(int) string
	indexName     string
}

func (f saved) cell(i, j int) float64 {
	if f.isNaN(i, j) {
		return math.NaN()
	}
	return 3.5 + float64(i*f.width+j)
}

// csv writes what pandas does: NaN is an empty field, and "" if that is a whole line.
func (f saved) csv() string {
	var text strings.Builder
	line := func(label string, field func(j int) string) {
		var fields []string
		if f.index != nil {
			fields = append(fields, label)
		}
		for j := range f.width {
			fields = append(fields, field(j))
		}
		if len(fields) == 1 && fields[0] == "" {
			fields[0] = `""`
		}
		text.WriteString(strings.Join(fields, f.separator) + "\n")
	}
	if f.header != nil {
		line(f.indexName, f.header)
	}
	for i := range f.height {
		label := ""
		if f.index != nil {
			label = f.index(i)
		}
		line(label, func(j int) string { return strings.TrimPrefix(fmt.Sprint(f.cell(i, j)), "NaN") })
	}
	return text.String()
}

func TestTablesAsPandasSavesThem(t *testing.T) {
	number := func(i int) string { return fmt.Sprint(i) }
	word := func(i int) string { return string(rune('p' + i)) }
	depth := func(i int) string { return fmt.Sprint(0.25 + float64(i)) }
	labels := []saved{
		{}, {header: number}, {header: word}, {index: word}, {index: number},
		{index: number, header: number}, {index: number, header: word}, {index: word, header: number}, {index: word, header: word},
		{index: depth, header: depth}, {index: depth, header: word},
		{index: number, header: number, indexName: "y"}, {index: number, header: word, indexName: "y"},
		{index: word, header: number, indexName: "y"}, {index: depth, header: number, indexName: "y"},
	}
	for _, size := range [][]int{{2, 3}, {3, 2}, {4, 5}, {3, 1}} {
		last := []int{size[0] - 1, size[1] - 1}
		for _, isNaN := range []func(i, j int) bool{
			func(i, j int) bool { return false },
			func(i, j int) bool { return i == 0 },
			func(i, j int) bool { return i == 1 },
			func(i, j int) bool { return i == last[0] },
			func(i, j int) bool { return j == 0 },
			func(i, j int) bool { return j == 1 },
			func(i, j int) bool { return j == last[1] },
			func(i, j int) bool { return i == 0 || j == 0 || i == last[0] || j == last[1] },
		} {
			for _, f := range labels {
				for _, f.separator = range []string{",", ";", "\t", "|", " "} {
					f.height, f.width, f.isNaN = size[0], size[1], isNaN
					checkSaved(t, f)
				}
			}
		}
	}
}

func checkSaved(t *testing.T, f saved) {
	var want []float64
	emptyColumn := false
	for j := range f.width {
		emptyColumn = emptyColumn || f.isNaN(0, j) && f.isNaN(1, j) && f.isNaN(f.height-1, j)
	}
	for i := range f.height * f.width {
		want = append(want, f.cell(i/f.width, i%f.width))
	}
	got, diagnostics := CSV("g", f.csv(), []int{f.height, f.width})
	// With no heading, a column of row numbers and an empty column can stand in for one another.
	mayRefuse := f.header == nil && f.index != nil && f.index(0) == "0" && emptyColumn
	if got == nil && mayRefuse && strings.Contains(fmt.Sprint(diagnostics), "ambiguous") {
		return
	}
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("%q: got %v, %v; want %v", f.csv(), got, diagnostics, want)
	}
}
