package modelfile

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/internal/tolerance"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/datafile"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/section"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

// settings reads the keys of [top] that hold for the whole model.
func (l *loader) settings(path string) {
	top := l.file.Section("top")
	if top == nil {
		return
	}
	l.allow(top, topKeys)
	l.arithmetic(top)
	l.readParameters(top, path)
	l.stopTime(top)
	if !l.options.AbsoluteTolerance {
		l.readTolerance(top)
	}
}

// firstExtension returns the items of a key that CD++ lacks and that takes one value, or nil.
func (l *loader) firstExtension(s *section.Section, key string, shaped func(items []source.Text) bool) []source.Text {
	var first []source.Text
	for entry, items := range l.extension(s, key, shaped) {
		if first == nil {
			first = items
		} else {
			l.Warnf(entry.Key.Pos(), "this is ignored: the first %s counts", key)
		}
	}
	return first
}

func (l *loader) stopTime(top *section.Section) {
	items := l.firstExtension(top, "stopTime", func(items []source.Text) bool { return len(items) == 1 || l.isDuration(items[0]) })
	if items != nil && l.noMore(items[1:], "one time with no spaces, such as 2.5s") {
		l.model.Stop, _ = l.duration(items[0])
	}
}

func (l *loader) readTolerance(top *section.Section) {
	items := l.firstExtension(top, "tolerance", func(items []source.Text) bool { return l.isConstant(joined(items)) })
	if items == nil {
		return
	}
	switch x, ok := l.constant(joined(items)); {
	case !ok:
	case 0 <= x && x < math.MaxFloat64:
		x = math.Abs(x) // not -0
		l.model.Tolerance = &x
	default:
		l.Fatalf(items[0].Pos(), "got %v, want a tolerance that is finite and not negative", rules.Number(x))
	}
}

// joined is the text from the first item to the last.
func joined(items []source.Text) source.Text { return items[0].Through(items[len(items)-1]) }

// noMore reports the first of the items that a key has no use for.
func (l *loader) noMore(items []source.Text, want string) bool {
	if len(items) > 0 {
		l.Fatalf(items[0].Pos(), "got %v as well, want %s", items[0], want)
	}
	return len(items) == 0
}

func (l *loader) arithmetic(top *section.Section) {
	kinds := []string{rules.CDPP: "cd++", rules.Exact: "exact"}
	for _, items := range l.extension(top, "arithmetic", func(items []source.Text) bool {
		return len(items) == 1 || slices.Contains(kinds, items[0].Lower())
	}) {
		if kind, ok := l.choice(items[0], kinds); ok {
			l.dialect.Arithmetic = rules.Arithmetic(kind)
			if l.dialect.Arithmetic == rules.Exact && l.options.AbsoluteTolerance {
				l.dialect.Arithmetic = tolerance.ExactAbsolute
			}
			l.model.Arithmetic = l.dialect.Arithmetic
		}
		return
	}
}

// choice returns the index of a word among the known ones.
func (l *loader) choice(word source.Text, known []string) (int, bool) {
	i := slices.IndexFunc(known, func(name string) bool { return strings.EqualFold(name, word.Written()) })
	if i < 0 {
		last := len(known) - 1
		l.Fatalf(word.Pos(), "got %v, want %s or %s%s", word, strings.Join(known[:last], ", "), known[last], l.Suggest(word.Written(), slices.Values(known)))
	}
	return max(i, 0), i >= 0
}

type parameter struct {
	written string
	value   float64
}

func (l *loader) readParameters(top *section.Section, path string) {
	overrides := map[string]float64{}
	for _, name := range slices.Sorted(maps.Keys(l.options.Set)) {
		overrides[strings.ToLower(name)] = datafile.Finite(l.options.Set[name])
	}
	for entry, items := range l.extension(top, "parameter", isDefinition) {
		written, formula, _ := entry.Value.Cut("=")
		name := written.Lower()
		switch earlier, repeated := l.parameters[name]; {
		case !isDefinition(items) || formula.Len() == 0:
			l.Fatalf(items[0].Pos(), "got %v, want name = value, such as size = 100", entry.Value)
			continue
		case repeated:
			l.Fatalf(written.Pos(), "parameter %s is declared twice%s", name, caseHint(earlier.written, written.Written()))
			continue
		case len(l.model.Parameters) == maxParameters:
			l.Fatalf(written.Pos(), "the model has more than %d parameters (the limit on parameters)", maxParameters)
			return
		}
		x, ok := l.constant(formula)
		if override, set := overrides[name]; set {
			x = override
		} else if !ok {
			x = 1 // harmless in most keys, so that this fault is not reported again at each use
		}
		l.parameters[name] = parameter{written.Written(), x}
		l.dialect.Parameters[written.Written()] = x
		l.model.Parameters = append(l.model.Parameters, model.Parameter{Name: name, Value: x})
		l.Digest(fmt.Sprint(name, math.Float64bits(x)))
	}
	for _, name := range slices.Sorted(maps.Keys(overrides)) {
		if _, known := l.parameters[name]; known {
			continue
		}
		hint := l.Suggest(name, maps.Keys(l.parameters))
		if hint == "" && len(l.parameters) > 0 {
			hint = "; it has " + strings.Join(slices.Sorted(maps.Keys(l.parameters)), ", ")
		}
		l.Fatalf(rules.Position{File: path}, "the model has no parameter %s to set%s", source.Quote(name), hint)
	}
}
