package datafile

import (
	"runtime"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/modelfile/source"
	"github.com/celldevs/celldevs/sim/internal/pages"
)

// Map reads one number a line for every cell, in cell order. It returns nil if there are too few.
func (f File) Map(cells int64, arithmetic rules.Arithmetic) []float64 {
	// A short file must not cost the memory of a large space.
	values := pages.Make[float64](int(min(cells, int64(len(f.Text)+1)/2)))
	single := arithmetic == rules.CDPP
	if int64(len(values)) == cells && plainMap(f.Text, values, single) {
		return values
	}
	r := reader{File: f}
	var count int64
	blank := false
	for r.scan() {
		text := skipBlanks(r.line)
		if text == "" || isComment(text) {
			if count < cells && !blank {
				blank = true
				r.Set.Correctedf(r.position(text), "a line with no number is skipped, though CD++ 4.1 gives it to a cell")
			}
			continue
		}
		if count == cells {
			r.warn(text, "every cell has its value, so the lines from here on are ignored")
			break
		}
		x, n := Number(text)
		if n == 0 {
			r.fatalf(text, "got %s, want a number or ?", source.Quote(text))
		} else {
			r.endEntry(text[n:])
		}
		if text[0] == '?' && text != r.line && !r.undefined {
			r.undefined = true
			r.Set.Correctedf(r.position(text), "this is read as undefined, though CD++ 4.1 sees a ? only in the first column")
		}
		if single {
			x = Single(x)
		}
		values[count] = x
		count++
	}
	if count < cells {
		if r.faults <= maxFaults {
			r.Set.Fatalf(rules.Position{File: f.Path, Line: max(r.number, 1), Column: 1}, "got %d values, want %d: one line for each cell", count, cells)
		}
		return nil
	}
	return values
}

// plainMap fills values on all cores, if the text has just one line for each and nothing to report.
func plainMap(text string, values []float64, single bool) bool {
	const chunkSize = 128 << 10
	type chunk struct {
		text   string
		values []float64
	}
	var chunks []chunk
	for text != "" {
		end := min(chunkSize, len(text)) - 1
		more := strings.IndexByte(text[end:], '\n')
		if more < 0 {
			return false
		}
		end += more + 1
		lines := strings.Count(text[:end], "\n")
		if lines > len(values) {
			return false
		}
		chunks = append(chunks, chunk{text[:end], values[:lines]})
		text, values = text[end:], values[lines:]
	}
	if len(values) > 0 {
		return false
	}
	var taken atomic.Int64
	var irregular atomic.Bool
	work := func() {
		for i := taken.Add(1); i <= int64(len(chunks)) && !irregular.Load(); i = taken.Add(1) {
			if c := chunks[i-1]; !plainLines(c.text, c.values, single) {
				irregular.Store(true)
			}
		}
	}
	var helpers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(chunks)) - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
	return !irregular.Load()
}

// plainLines reads as many lines as there are values; each has its line end.
func plainLines(text string, values []float64, single bool) bool {
	at := 0
	for i := range values {
		// Most maps hold small whole numbers, which are exact in either precision.
		start, whole := at, 0
		for ; isDigit(text[at]); at++ {
			whole = whole*10 + int(text[at]-'0')
		}
		if text[at] == '\n' && uint(at-start-1) < 7 {
			values[i] = float64(whole)
			at++
			continue
		}
		line := skipBlanks(text[start:])
		x, n := Number(line)
		rest := skipBlanks(line[n:])
		if n == 0 || rest[0] != '\n' || line[0] == '?' && text[start] != '?' {
			return false
		}
		if single {
			x = Single(x)
		}
		values[i], at = x, len(text)-len(rest)+1
	}
	return true
}
