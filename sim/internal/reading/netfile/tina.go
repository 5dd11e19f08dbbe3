package netfile

import (
	"slices"
	"strings"

	"github.com/celldevs/celldevs/rules"
)

// A tinaReader reads the .net format. After its first fault it sees only the end of the file.
type tinaReader struct {
	*builder
	scanner             scanner
	next                token
	err                 error
	places, transitions map[string]int32
}

func readTina(b *builder, file, text string) error {
	r := &tinaReader{builder: b, places: map[string]int32{}, transitions: map[string]int32{}}
	r.scanner = scanner{rest: text, pos: rules.Position{File: file, Line: 1, Column: 1}}
	for r.advance(); r.next.kind != end; {
		r.declaration()
	}
	return r.err
}

func (r *tinaReader) check(err error) {
	if r.err == nil {
		r.err = err
	}
	if r.err != nil {
		r.next = token{}
	}
}

func (r *tinaReader) advance() token {
	current := r.next
	var err error
	r.next, err = r.scanner.scan()
	r.check(err)
	return current
}

func (r *tinaReader) unexpected(want string) {
	r.check(faultf(r.next.pos, "got %v, want %s", r.next, want))
}

func (r *tinaReader) at(text string) bool { return r.next.kind == sign && r.next.text == text }

func (r *tinaReader) accept(text string) bool {
	found := r.at(text)
	if found {
		r.advance()
	}
	return found
}

func (r *tinaReader) expect(text string) {
	if !r.accept(text) {
		r.unexpected(quote(text))
	}
}

func (r *tinaReader) word(want string) token {
	if r.next.kind != word {
		r.unexpected(want)
	}
	return r.advance()
}

func (r *tinaReader) declaration() {
	if r.next.kind != keyword {
		r.unexpected("a declaration such as tr t1 [0,1] p -> q or pl p (1); the others are net, nt and lb")
		return
	}
	switch t := r.advance(); t.text {
	case "net":
		r.Name = r.word("the name of the net").text
	case "tr":
		r.transitionDeclaration()
	case "pl":
		r.placeDeclaration()
	case "pr":
		r.check(unsupported(t.pos, "priorities (pr)"))
	case "nt":
		r.word("the name of a note")
		r.word("0 or 1")
		r.word("the text of the note")
	case "lb":
		r.word("the name of a place or a transition")
		r.word("a label")
	}
}

// node reads a name, and adds the node at its first mention.
func (r *tinaReader) node(want string, known map[string]int32, add func(string, rules.Position) (int32, error)) int32 {
	t := r.word(want)
	id, ok := known[t.text]
	if !ok {
		var err error
		id, err = add(t.text, t.pos)
		known[t.text] = id
		r.check(err)
	}
	return id
}

func (r *tinaReader) place() int32 { return r.node("the name of a place", r.places, r.addPlace) }

func (r *tinaReader) transition() int32 {
	return r.node("the name of a transition", r.transitions, r.addTransition)
}

func (r *tinaReader) skipLabel() {
	if r.accept(":") {
		r.word("a label")
	}
}

func (r *tinaReader) transitionDeclaration() {
	t := r.transition()
	r.skipLabel()
	for r.at("[") || r.at("]") {
		pos := r.next.pos
		r.check(r.restrict(t, r.interval(), pos))
	}
	r.sides(func() { r.addArcs(t, r.inputArc(r.place())) }, func() { r.addArcs(t, r.outputArc(r.place())) })
}

func (r *tinaReader) placeDeclaration() {
	p := r.place()
	r.skipLabel()
	if pos := r.next.pos; r.accept("(") {
		// Declarations are laid over each other, so markings add up as weights do.
		r.Places[p].Tokens += r.count(0)
		if r.Places[p].Tokens > MaxTokens {
			r.check(faultf(pos, "the markings of %s add up to more than %d (the limit on tokens)", quote(r.Places[p].Name), int64(MaxTokens)))
		}
		r.expect(")")
	}
	r.sides(func() { r.addArcs(r.transition(), r.outputArc(p)) }, func() { r.addArcs(r.transition(), r.inputArc(p)) })
}

// sides reads the two lists around an arrow, if the declaration has them.
func (r *tinaReader) sides(left, right func()) {
	if r.next.kind != word && !r.at("->") {
		return
	}
	for r.next.kind == word {
		left()
	}
	r.expect("->")
	for r.next.kind == word {
		right()
	}
}

func (r *tinaReader) inputArc(place int32) Arcs {
	switch {
	case r.accept("?"):
		return Arcs{Place: place, Test: r.count(1)}
	case r.accept("?-"):
		return Arcs{Place: place, Inhibit: r.count(1)}
	case r.at("!"):
		r.check(unsupported(r.next.pos, "stopwatch arcs (! and !-)"))
	}
	return Arcs{Place: place, Take: r.weight()}
}

func (r *tinaReader) outputArc(place int32) Arcs {
	if r.at("?") || r.at("?-") {
		r.check(faultf(r.next.pos, "got a test or inhibitor arc into a place, want one from a place"))
	}
	return Arcs{Place: place, Give: r.weight()}
}

func (r *tinaReader) weight() int64 {
	if r.accept("*") {
		return r.count(0)
	}
	return 1
}

func (r *tinaReader) count(least int64) int64 {
	t := r.word("a whole number")
	n, err := parseCount(t.text, least, t.pos)
	r.check(err)
	return n
}

func (r *tinaReader) bound() float64 {
	t := r.word("a time")
	x, err := parseBound(t.text, t.pos)
	r.check(err)
	return x
}

func (r *tinaReader) interval() Interval {
	i := Interval{OpenLow: r.advance().text == "]"}
	i.Low = r.bound()
	r.expect(",")
	if r.next.kind == word && slices.Contains([]string{"w", "inf", "infinity"}, strings.ToLower(r.next.text)) || r.at("∞") {
		r.advance()
		i = i.withoutEnd()
	} else {
		i.High = r.bound()
	}
	if r.accept("[") {
		i.OpenHigh = true
	} else if !r.accept("]") {
		r.unexpected(`"]" or "["`)
	}
	return i
}
