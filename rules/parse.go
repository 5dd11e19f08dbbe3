package rules

import (
	"maps"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/internal/outline"
	"github.com/celldevs/celldevs/rules/internal/check"
	"github.com/celldevs/celldevs/rules/internal/function"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// A Dialect gives the meaning of literals, and of the names that are not built in.
// Names ignore letter case.
type Dialect struct {
	Arithmetic Arithmetic
	// Parameters are named numbers. They shadow built-in names.
	Parameters map[string]float64
	// Functions are the user's own. They cannot replace a built-in one.
	Functions map[string]Function
}

// A Function is a user's function of Arity numbers, in which NaN is the undefined value.
type Function struct {
	Arity int
	// Apply must depend on args alone and must not keep them. It is called from many
	// goroutines at once, and any number of times for one evaluation of a rule.
	Apply func(args []float64) float64
}

// Parse parses the rule section called name that opens at pos: lets holds the joined values
// of its let keys, and text those of its rule keys. The section is nil if a diagnostic is Fatal.
func Parse(name string, pos Position, lets, text []Fragment, d Dialect) (*Section, []Diagnostic) {
	return parseSection(name, syntax.Source{Pos: pos, Lets: lets, Rules: text}, d)
}

// ParseConfluent is Parse for confluent rules, which choose among inputs that collide.
func ParseConfluent(name string, pos Position, lets, text []Fragment, d Dialect) (*Section, []Diagnostic) {
	return parseSection(name, syntax.Source{Pos: pos, Lets: lets, Rules: text, Confluent: true}, d)
}

func parseSection(name string, source syntax.Source, d Dialect) (*Section, []Diagnostic) {
	o := d.options()
	rules, draws, diagnostics := syntax.ParseSection(source, o)
	if rules == nil {
		return nil, diagnostics
	}
	return &Section{outlined: outline.Hold(check.Outline(rules, o)), name: name, pos: source.Pos, rules: rules, draws: draws, compilations: new(compilations)}, diagnostics
}

// ParseExpression parses one number, with or without braces round it. It may use cellPos and
// draws, but no neighbour, variable, port or time. The expression is nil if a diagnostic is Fatal.
func ParseExpression(text []Fragment, d Dialect) (*Expression, []Diagnostic) {
	tree, diagnostics := syntax.ParseFormula(text, d.options())
	if tree == nil {
		return nil, diagnostics
	}
	return &Expression{tree: tree}, diagnostics
}

// Constant evaluates an expression of numbers, parameters and functions, with or without
// braces round it. The result is NaN if it is undefined or a diagnostic is Fatal.
func Constant(text []Fragment, d Dialect) (float64, []Diagnostic) {
	return syntax.ParseConstant(text, d.options())
}

// Nearest returns the known word that word most likely misspells, or "" if none is close.
func Nearest(word string, known []string) string { return syntax.Nearest(word, known) }

func (d Dialect) options() syntax.Options {
	o := syntax.Options{
		Single:     d.Arithmetic == CDPP,
		Exact:      d.Arithmetic == Exact,
		Parameters: lowerKeys(d.Parameters),
		Spellings:  map[string]string{},
		Functions:  map[string]*function.Function{},
	}
	for _, name := range slices.Sorted(maps.Keys(d.Parameters)) {
		o.Spellings[strings.ToLower(name)] = name
	}
	for name, f := range lowerKeys(d.Functions) {
		if f.Apply == nil || f.Arity < 0 {
			continue
		}
		o.Functions[name] = &function.Function{Name: name, Arity: f.Arity,
			Apply: func(_ float64, args []float64) float64 { return function.Saturate(f.Apply(args)) }}
	}
	return o
}

// lowerKeys goes through the names in order, so that two that differ only in case always resolve alike.
func lowerKeys[V any](m map[string]V) map[string]V {
	lower := make(map[string]V, len(m))
	for _, name := range slices.Sorted(maps.Keys(m)) {
		lower[strings.ToLower(name)] = m[name]
	}
	return lower
}
