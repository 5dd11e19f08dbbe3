package syntax

import (
	"slices"
	"strings"

	"github.com/celldevs/celldevs/rules/internal/function"
)

// usualLevel orders the connectives as logic and most languages do, tightest first. They do not
// agree about or and xor.
var usualLevel = map[Operator]int{And: 0, Or: 1, Xor: 1, Imp: 2, Eqv: 3}

// misleads reports whether a reader may take "a first b second c" for "a first (b second c)".
func misleads(first, second Operator) bool {
	switch {
	case first == second:
		return first == Imp
	case first == And && second == Or:
		return true // right here, but not with the next and; and often a slip for a and (b or c)
	}
	return usualLevel[first] >= usualLevel[second]
}

// doubtGrouping reports whether it warned of two connectives that follow one another.
func (p *parser) doubtGrouping(first, second token) bool {
	if !misleads(operators[first.text].op, operators[second.text].op) {
		return false
	}
	p.report(second.pos, Warning, `got %s after %s with no brackets, want brackets that show the meaning: `+
		`connectives group from the left, so "a %[4]s b %[3]s c" is "(a %[4]s b) %[3]s c"`, second, first, second.text, first.text)
	return true
}

// doubtLet warns of a let that hides a parameter which its author took for another name.
func (p *parser) doubtLet(name token) {
	if parameter, ok := p.Spellings[name.text]; ok && parameter != name.written {
		p.report(name.pos, Warning, "the let %s hides the parameter %s, since letter case is ignored; rename one of them",
			Quote(name.written), Quote(parameter))
	}
}

// doubtUse warns of a name that may be meant as a built-in one, but that a let or a parameter
// in another letter case hides.
func (p *parser) doubtUse(name token) {
	what, declared := "parameter", p.Spellings[name.text]
	if let, ok := p.letSpellings[name.text]; ok {
		what, declared = "let", let
	}
	if declared == "" || declared == name.written || p.doubted[name.text] || !isBuiltInValue(name.text) {
		return
	}
	if p.doubted == nil {
		p.doubted = map[string]bool{}
	}
	p.doubted[name.text] = true
	p.report(name.pos, Warning, "%s is the %s %s here, which hides the built-in name since letter case is ignored; rename the %[2]s",
		Quote(name.written), what, Quote(declared))
}

// isBuiltInValue reports whether a name has a meaning of its own with no brackets after it.
func isBuiltInValue(name string) bool {
	_, constant := function.Constant(name)
	_, count := counted[name]
	return constant || count || slices.Contains([]string{"time", "random", "randomsign"}, name)
}

// powerHint ends a message about a name that holds ^, as CD++ lets a name do, or is "".
func powerHint(name string) string {
	if strings.Contains(name, "^") {
		return "; ^ is read as part of a name, so write power(a, b)"
	}
	return ""
}
