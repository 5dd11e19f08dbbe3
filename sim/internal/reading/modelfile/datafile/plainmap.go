package datafile

import (
	"bytes"
	"io"
	"runtime"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/celldevs/celldevs/internal/hugepage"
	"github.com/celldevs/celldevs/internal/memory"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
	"github.com/celldevs/celldevs/sim/internal/reading/text"
)

// PlainMap is File.Map for a file with just one line for each cell and nothing to report, whose
// text it never holds. For any other file it does nothing and returns nil.
func PlainMap(set *source.Set, path string, cells int64, arithmetic rules.Arithmetic) []float64 {
	file, size, err := set.Files().Open(path, text.MaxFileSize)
	if err != nil {
		return nil
	}
	defer file.Close()
	if size/2 < cells {
		return nil
	}
	release, err := memory.Reserve(8 * cells)
	if err != nil {
		return nil
	}
	defer release()
	values := hugepage.Make[float64](int(cells))
	sum, plain := plainMap(file, values, arithmetic == rules.CDPP)
	if !plain {
		return nil
	}
	set.Streamed(path, sum)
	return values
}

const chunkSize = 32 << 10

// plainMap fills values on all cores, and gives the checksum of the text as text.Decode would return it.
func plainMap(r io.Reader, values []float64, single bool) (sum source.Checksum, plain bool) {
	c := &chunker{reader: r, unfilled: values}
	work := func() {
		room := make([]byte, chunkSize)
		for lines, values := c.next(room); len(lines) > 0; lines, values = c.next(room) {
			if !plainLines(unsafe.String(&lines[0], len(lines)), values, single) {
				c.irregular.Store(true)
			}
		}
	}
	var helpers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0)-1, len(values)/chunkSize) {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
	return c.sum, !c.irregular.Load() && len(c.unfilled) == 0 && len(c.unfinished) == 0
}

// A chunker hands out whole lines, and the values that they are for.
type chunker struct {
	sync.Mutex
	reader io.Reader
	// unfinished is the start of the line at which the last chunk ended.
	unfinished []byte
	unfilled   []float64
	sum        source.Checksum
	irregular  atomic.Bool
}

// next returns no lines at the end of the text, or at one that does not fit in room.
func (c *chunker) next(room []byte) (lines []byte, values []float64) {
	c.Lock()
	defer c.Unlock()
	begun := copy(room, c.unfinished)
	n, err := io.ReadFull(c.reader, room[begun:])
	room = room[:begun+n]
	end := bytes.LastIndexByte(room, '\n') + 1
	c.unfinished = append(c.unfinished[:0], room[end:]...)
	lines = withoutReturns(room[:end])
	count := bytes.Count(lines, []byte{'\n'})
	if count > len(c.unfilled) || err != nil && err != io.EOF && err != io.ErrUnexpectedEOF {
		c.irregular.Store(true)
	}
	if c.irregular.Load() {
		return nil, nil
	}
	c.sum.Add(lines)
	values, c.unfilled = c.unfilled[:count], c.unfilled[count:]
	return lines, values
}

// withoutReturns turns each \r\n of whole lines into \n, in the same memory.
func withoutReturns(lines []byte) []byte {
	if bytes.IndexByte(lines, '\r') < 0 {
		return lines
	}
	kept := lines[:0]
	for i, c := range lines {
		if c != '\r' || lines[i+1] != '\n' {
			kept = append(kept, c)
		}
	}
	return kept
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
		values[i] = x
		at = len(text) - len(rest) + 1
	}
	return true
}
