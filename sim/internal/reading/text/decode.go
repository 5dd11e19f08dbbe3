// Package text finds and reads files as people save them, and reads times as people write them.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/celldevs/celldevs/internal/hugepage"
)

const byteOrderMark = "\ufeff"

// Decode returns data as UTF-8 with \n line ends. It reads UTF-8, UTF-16 and UTF-32, and takes
// any byte that is not UTF-8 as Windows-1252, which includes Latin-1. The result may share
// memory with data, which must not change afterwards.
func Decode(data []byte) (string, error) {
	if wide, unit := wideEncoding(data); wide != nil {
		if len(data)%unit != 0 {
			return "", fmt.Errorf("got UTF-%d text that ends within a character, want a whole file", 8*unit)
		}
		var err error
		data, err = wide.NewDecoder().Bytes(data)
		if err != nil {
			return "", err
		}
	}
	s := unsafe.String(unsafe.SliceData(data), len(data))
	for strings.HasPrefix(s, byteOrderMark) {
		s = s[len(byteOrderMark):]
	}
	// DOS editors end a file with Ctrl-Z, and some pad it with zeros.
	s = strings.TrimRight(s, "\x00\x1a")
	if strings.IndexByte(s, 0) >= 0 {
		return "", errors.New("got binary data, want text")
	}
	if !utf8.ValidString(s) {
		s = fromWindows1252(s)
	}
	return withNewlines(s), nil
}

// wideEncoding recognises UTF-16 and UTF-32, and gives the size of their code unit.
func wideEncoding(data []byte) (encoding.Encoding, int) {
	// Without a mark, mostly-ASCII UTF-16 shows by its zeros in every other byte.
	var zeros [2]int
	head := data[:min(len(data), 256)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	most := len(head) / 4
	has := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case has("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case has("\xff\xfe"), zeros[1] > most && zeros[0] <= most/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case has("\xfe\xff"), zeros[0] > most && zeros[1] <= most/8:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	return nil, 1
}

// fromWindows1252 converts byte by byte, because files edited on two systems mix encodings.
func fromWindows1252(s string) string {
	var b strings.Builder
	b.Grow(len(s) + len(s)/8)
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(s[0])
		}
		b.WriteRune(r)
		s = s[size:]
	}
	return b.String()
}

func withNewlines(s string) string {
	if strings.IndexByte(s, '\r') < 0 {
		return s
	}
	out, n := hugepage.Make[byte](len(s)), 0
	for i := 0; i < len(s); i++ {
		c := s[i]
		if c == '\r' {
			c = '\n'
			if i+1 < len(s) && s[i+1] == '\n' {
				i++
			}
		}
		out[n] = c
		n++
	}
	return unsafe.String(&out[0], n)
}
