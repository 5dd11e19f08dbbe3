package modelfile

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/section"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
	"github.com/celldevs/celldevs/sim/internal/reading/text"
	"github.com/celldevs/celldevs/sim/internal/running/builtin"
)

// atomic adds the component name@class.
func (l *loader) atomic(name, class source.Text) *boundary {
	if name.Len() == 0 {
		l.Fatalf(name.Pos(), "got no name before the @, want name@Class")
		return nil
	}
	builtIn := l.options.Classes[class.Lower()] == nil
	parameters := l.atomicParameters(name, builtIn)
	classes := maps.Clone(builtin.Classes())
	maps.Copy(classes, l.options.Classes)
	build := classes[class.Lower()]
	if build == nil {
		l.Fatalf(class.Pos(), "unknown class %v (an atomic model that was added to CD++ in C++ must be registered through the Go API: see sim.WithClass)%s",
			class, l.Suggest(class.Written(), maps.Keys(classes)))
		return nil
	}
	atomic, err := build(parameters)
	if err != nil {
		l.addError(err, name.Pos(), parameters.Name)
		return nil
	}
	if s := l.file.Section(parameters.Name); s != nil {
		l.allow(s, atomic.Keys)
		for _, key := range atomic.Keys {
			if key != "net" { // the name of a file may have spaces
				l.first(s, key) // warns of the words that the class did not read
			}
		}
	}
	l.Add(atomic.Warnings...)
	id := model.ComponentID(len(l.model.Components))
	l.model.Components = append(l.model.Components, model.Component{Name: parameters.Name, Atomic: atomic})
	b := newBoundary(parameters.Name, atomic.Inputs, atomic.Outputs,
		func(i int) model.GraphPort { return l.graph.Destination(model.Endpoint{Component: id, Port: i}) },
		func(i int) model.GraphPort { return l.graph.Source(model.Endpoint{Component: id, Port: i}) })
	b.linked = nil
	return b
}

func (l *loader) atomicParameters(name source.Text, builtIn bool) *model.Parameters {
	p := &model.Parameters{
		Name: name.Lower(), Pos: name.Pos(), Arithmetic: l.dialect.Arithmetic,
		Values: map[string][]string{}, Positions: map[string]rules.Position{},
		Find: l.Find,
		Read: func(file string) (path, contents string, err error) {
			path, err = l.Find(file)
			if err == nil {
				contents, err = l.Read(path, text.MaxFileSize)
				source.DigestData(l.Set, contents)
			}
			return path, contents, err
		},
	}
	s := l.file.Section(p.Name)
	if s == nil {
		return p
	}
	l.allow(s, nil)
	for _, entry := range s.Entries {
		key := entry.Key.Lower()
		words, seen := p.Values[key]
		if !seen {
			p.Positions[key] = entry.Key.Pos()
		}
		// A user's class for a CD++ model may give braces a meaning of its own.
		computes := len(l.parameters) > 0 || l.dialect.Arithmetic != rules.CDPP
		if builtIn {
			computes = !slices.Contains(builtin.WordKeys, key)
		}
		for _, item := range section.Items(entry.Value) {
			if computes && l.isComputed(item) {
				words = append(words, l.substituted(item))
			} else {
				words = append(words, item.Lower())
			}
		}
		p.Values[key] = words
	}
	return p
}

// substituted spells a parameter, or an expression and its unit, as a number; a class sees only words.
func (l *loader) substituted(item source.Text) string {
	var unit source.Text
	if _, suffix, ok := section.Group(item, "{}"); ok {
		item, unit = item.Slice(0, item.Len()-suffix.Len()), suffix
	}
	x, _ := l.number(item)
	if math.IsNaN(x) {
		return "?"
	}
	return strconv.FormatFloat(x, 'f', -1, 64) + unit.Lower()
}
