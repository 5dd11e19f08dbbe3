// Package section splits a preprocessed model into sections, keys and values.
package section

import (
	"strings"

	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

// A File is the sections of a model, in the order in which each first appears.
type File struct {
	Sections []*Section
	byName   map[string]*Section
}

// A Section holds the entries under every header of one name.
type Section struct {
	// Name is in lower case, and Header is where it is first written.
	Name   string
	Header source.Text
	// Repeats are the later headers.
	Repeats []source.Text
	Entries []Entry
	byKey   map[string][]Entry
}

// An Entry is a key and the trimmed text up to the next key or section.
type Entry struct{ Key, Value source.Text }

// Section returns the section of a lower-case name, or nil.
func (f *File) Section(name string) *Section { return f.byName[name] }

// All returns the entries of a key, in any case, in written order.
func (s *Section) All(key string) []Entry { return s.byKey[strings.ToLower(key)] }

// Has reports whether the section has a key.
func (s *Section) Has(key string) bool { return s.All(key) != nil }

// Items returns those of all the values of a key.
func (s *Section) Items(key string) []source.Text {
	var items []source.Text
	for _, entry := range s.All(key) {
		items = append(items, Items(entry.Value)...)
	}
	return items
}

type splitter struct {
	text source.Text
	s    string
	file *File

	section    *Section
	key        source.Text
	valueStart int
}

// Split finds the sections of a model. Any text is some file: words outside every key are dropped.
func Split(text source.Text) *File {
	p := splitter{text: text, s: text.Written(), file: &File{byName: map[string]*Section{}}}
	braces := 0
	for i := skipSpace(p.s, 0); i < len(p.s); i = skipSpace(p.s, i) {
		if end, ok := p.header(i, braces); ok {
			p.endValue(i)
			p.open(text.Slice(i+1, end-1).Trim())
			i = end
			braces = 0
			continue
		}
		end := wordEnd(p.s, i)
		word := p.s[i:end]
		if value, ok := afterColon(p.s, end); ok {
			value = skipSpace(p.s, value)
			// A rule may end right before the next key, with no space between.
			if last := strings.LastIndexByte(word, '}'); last >= 0 && strings.EqualFold(word[last+1:], "rule") {
				i += last + 1
			}
			if i < end {
				p.endValue(i)
				p.key = text.Slice(i, end)
				braces = 0
				p.valueStart = value
			} else if p.valueStart == i {
				p.valueStart = value // a doubled colon
			}
			i = value
			continue
		}
		braces += strings.Count(word, "{") - strings.Count(word, "}")
		i = end
	}
	p.endValue(len(p.s))
	return p.file
}

func (p *splitter) open(header source.Text) {
	name := header.Lower()
	p.section = p.file.byName[name]
	if p.section != nil {
		p.section.Repeats = append(p.section.Repeats, header)
		return
	}
	p.section = &Section{Name: name, Header: header, byKey: map[string][]Entry{}}
	p.file.byName[name] = p.section
	p.file.Sections = append(p.file.Sections, p.section)
}

func (p *splitter) endValue(end int) {
	if p.section != nil && p.key.Len() > 0 {
		entry, key := Entry{p.key, p.text.Slice(p.valueStart, end).Trim()}, p.key.Lower()
		p.section.Entries = append(p.section.Entries, entry)
		p.section.byKey[key] = append(p.section.byKey[key], entry)
	}
	p.key = source.Text{}
}

// header tells [name] from a tuple of one element, and gives its end.
func (p *splitter) header(i, braces int) (end int, ok bool) {
	if p.s[i] != '[' {
		return 0, false
	}
	length := strings.IndexAny(p.s[i+1:], "[],{}\n")
	if length < 0 || p.s[i+1+length] != ']' {
		return 0, false
	}
	name, end := strings.TrimSpace(p.s[i+1:i+1+length]), i+length+2
	if name == "" || strings.Contains(name, " ") && !startsLine(p.s, i) {
		return 0, false
	}
	numeric := strings.Trim(name, "0123456789+-.eE? ") == "" && strings.ContainsAny(name, "0123456789?")
	if p.key.Len() > 0 && p.valueStart == i {
		if numeric || !startsLine(p.s, i) && strings.EqualFold(p.key.Written(), "initialValue") {
			return 0, false
		}
	}
	if key := p.key.Lower(); numeric && !startsLine(p.s, i) && (key == "statevalues" || key == "initial") {
		return 0, false
	}
	if before := strings.TrimRight(p.s[:i], " \n"); strings.HasSuffix(before, "=") && strings.EqualFold(p.key.Written(), "let") {
		return 0, false
	}
	next := skipSpace(p.s, end)
	if strings.HasPrefix(p.s[next:], "[") {
		return end, braces <= 0 && !numeric
	}
	_, keyFollows := afterColon(p.s, wordEnd(p.s, next))
	return end, keyFollows || next == len(p.s) || braces <= 0 && !numeric && startsLine(p.s, i)
}

func startsLine(s string, i int) bool {
	before := strings.TrimRight(s[:i], " ")
	return before == "" || before[len(before)-1] == '\n'
}

func skipSpace(s string, i int) int {
	for i < len(s) && isSpace(s[i]) {
		i++
	}
	return i
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// wordEnd finds the white space or separating colon after i. The colons of :=, of a clock time
// and of a drive letter do not separate.
func wordEnd(s string, i int) int {
	start, clock := i, true
	for ; i < len(s) && !isSpace(s[i]); i++ {
		if s[i] != ':' {
			clock = clock && isDigit(s[i])
			continue
		}
		var next byte
		if i+1 < len(s) {
			next = s[i+1]
		}
		if next != '=' && !(clock && i > start && isDigit(next)) && !(i == start+1 && (next == '\\' || next == '/')) {
			break
		}
	}
	return i
}

// afterColon reports whether a separating colon follows a word that ends at i, and where its value starts.
func afterColon(s string, i int) (int, bool) {
	i = skipSpace(s, i)
	return i + 1, strings.HasPrefix(s[i:], ":") && !strings.HasPrefix(s[i:], ":=")
}
