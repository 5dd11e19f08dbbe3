package msglog

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxLine is the length in bytes of the longest line that is read.
const maxLine = 1 << 20

// lines streams the lines of a text, with any line ends, in UTF-16 or a superset of ASCII.
type lines struct {
	name    string
	scanner *bufio.Scanner
	number  int64
	// unended says that the file stops within the current line.
	unended bool
	again   bool
}

func newLines(name string, r io.Reader) *lines {
	buffered := bufio.NewReader(r)
	var unmarked encoding.Encoding = encoding.Nop
	switch head, _ := buffered.Peek(2); bytes.IndexByte(head, 0) {
	case 0:
		unmarked = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case 1:
		unmarked = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	l := &lines{name: name, scanner: bufio.NewScanner(transform.NewReader(buffered, unicode.BOMOverride(unmarked.NewDecoder())))}
	l.scanner.Buffer(nil, maxLine)
	l.scanner.Split(l.split)
	return l
}

func (l *lines) split(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexByte(data, '\n')
	if end < 0 {
		end = len(data)
	}
	if cr := bytes.IndexByte(data[:end], '\r'); cr >= 0 && cr < len(data)-1 {
		if cr+1 == end {
			return end + 1, data[:cr], nil
		}
		return cr + 1, data[:cr], nil
	}
	switch {
	case end < len(data):
		return end + 1, data[:end], nil
	case atEOF && len(data) > 0:
		l.unended = data[end-1] != '\r'
		return end, data, nil
	}
	return 0, nil, nil
}

// next returns the next line that is not blank, trimmed, or io.EOF. It lasts until the next call.
func (l *lines) next() ([]byte, error) {
	for l.again || l.scanner.Scan() {
		if !l.again {
			l.number++
		}
		l.again = false
		if line := bytes.TrimSpace(l.scanner.Bytes()); len(line) > 0 {
			return line, nil
		}
	}
	switch err := l.scanner.Err(); {
	case err == nil:
		return nil, io.EOF
	case errors.Is(err, bufio.ErrTooLong):
		l.number++
		return nil, l.faultf("got a line of over %d bytes (the limit on a line of a log)", maxLine)
	default:
		return nil, err
	}
}

// unread makes next return the same line once more.
func (l *lines) unread() { l.again = true }

func (l *lines) faultf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", l.name, l.number, fmt.Errorf(format, args...))
}
