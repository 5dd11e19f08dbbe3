package section

import (
	"strings"

	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

// Items splits a value at the white space outside brackets and double quotes, and drops remarks.
func Items(value source.Text) []source.Text {
	var items []source.Text
	for value = SkipRemarks(value); value.Len() > 0; {
		end := ItemEnd(value.Written(), " \n")
		items = append(items, value.Slice(0, end))
		value = SkipRemarks(value.From(end))
	}
	return items
}

// SkipRemarks drops leading white space and prose that runs from #, // or a lone $ to the line
// end. They are not comments to CD++, but published models use them where it does not look.
func SkipRemarks(value source.Text) source.Text {
	for {
		value = value.Trim()
		s := value.Written()
		if !strings.HasPrefix(s, "#") && !strings.HasPrefix(s, "//") && !strings.HasPrefix(s, "$ ") {
			return value
		}
		_, value, _ = value.Cut("\n")
	}
}

// ItemEnd returns the index of the first separator outside brackets and opening quotes, or len(s).
func ItemEnd(s, separators string) int {
	if strings.HasPrefix(s, `"`) {
		if length := strings.IndexByte(s[1:], '"'); length >= 0 {
			return length + 2
		}
	}
	depth := 0
	for i := range len(s) {
		switch c := s[i]; {
		case depth == 0 && strings.IndexByte(separators, c) >= 0:
			return i
		case c == '(' || c == '{' || c == '[':
			depth++
		case depth > 0 && (c == ')' || c == '}' || c == ']'):
			depth--
		}
	}
	return len(s)
}

// Group splits a text that opens with one of the two brackets into what lies between the pair, and the rest.
func Group(t source.Text, brackets string) (inside, rest source.Text, ok bool) {
	s := t.Written()
	if !strings.HasPrefix(s, brackets[:1]) {
		return t, t, false
	}
	end := 1 + ItemEnd(s[1:], brackets[1:])
	if !strings.HasPrefix(s[end:], brackets[1:]) {
		return t, t, false
	}
	return t.Slice(1, end).Trim(), t.From(end + 1).Trim(), true
}

// Elements splits the inside of a pair of brackets at its commas. A last comma is dropped.
func Elements(inside source.Text) []source.Text {
	var elements []source.Text
	for inside.Len() > 0 {
		end := ItemEnd(inside.Written(), ",")
		elements = append(elements, inside.Slice(0, end).Trim())
		inside = inside.From(min(end+1, inside.Len())).Trim()
	}
	return elements
}
