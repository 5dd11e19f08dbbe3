package modelfile

import (
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/section"
)

func (l *loader) top(path string) {
	s := l.file.Section("top")
	if s == nil {
		l.Fatalf(rules.Position{File: path, Line: 1, Column: 1}, "there is no section [top], want one that lists the model's components%s", l.Suggest("top", l.sectionNames()))
		return
	}
	if s.Has("type") && !s.Has("components") {
		l.Fatalf(s.All("type")[0].Key.Pos(), "got a cell space as [top], want a coupled model: give the space another name, and list that in components")
		return
	}
	m := l.model
	m.Inputs, m.Outputs = l.declaredPorts(s)
	l.declared[s.Name] = s.Header.Pos()
	m.Top = l.coupled(s, newBoundary(s.Name, m.Inputs, m.Outputs,
		func(i int) model.GraphPort {
			return l.graph.Source(model.Endpoint{Component: model.Environment, Port: i})
		},
		func(i int) model.GraphPort {
			return l.graph.Destination(model.Endpoint{Component: model.Environment, Port: i})
		}), 1)
	var err error
	m.Links, err = l.graph.Flatten()
	if err != nil {
		l.addError(err, s.Header.Pos(), s.Name)
	}
	for _, link := range m.Links {
		if pos, isSend := l.sends[link.From]; isSend && link.To.Component != model.Environment {
			l.Correctedf(pos, "what is sent here arrives in the same instant, though CD++ 4.1 delivers it late or never")
		}
		if err := m.CheckLink(link); err != nil {
			// A link that passes coupled models has no one position, so the fault goes to its atomic end.
			end := link.To.Component
			if m.AtomicAt(link.To) == nil {
				end = link.From.Component
			}
			l.Fatalf(l.declared[m.Components[end].Name], "%v", err)
		}
	}
	l.warnOfIgnored()
	l.warnOfMergedSections()
}

func (l *loader) coupled(s *section.Section, own *boundary, depth int) *model.Coupled {
	l.allow(s, coupledKeys)
	coupled := &model.Coupled{Name: s.Name}
	parts := map[string]*boundary{}
	items := joinAddresses(s.Items("components"))
	if len(items) == 0 {
		l.missing(s, "components", "name …, or type : cell for a cell space")
	}
	for _, item := range items {
		written, class, atomic := item.Cut("@")
		name := written.Lower()
		if _, repeated := parts[name]; repeated {
			l.Warnf(item.Pos(), "%s is listed twice, and counts once", name)
			continue
		}
		parts[name] = nil
		if first, taken := l.declared[name]; taken {
			l.Fatalf(item.Pos(), "%s is already part of the model, at %v; every model needs a name of its own", name, first)
			continue
		}
		l.declared[name] = item.Pos()
		part := model.Part{Component: model.ComponentID(len(l.model.Components))}
		if atomic {
			parts[name] = l.atomic(written, class)
		} else if inner := l.named(written, "this component"); inner == nil {
			continue
		} else if isSpace(inner) {
			parts[name] = l.space(inner)
		} else if depth == maxNesting {
			l.Fatalf(item.Pos(), "coupled models nest more than %d deep (the limit on nesting)", maxNesting)
		} else {
			parts[name] = l.relays(inner)
			part = model.Part{Coupled: l.coupled(inner, parts[name], depth+1)}
		}
		coupled.Parts = append(coupled.Parts, part)
	}
	for _, link := range l.pairs(s, "link", "a destination") {
		from, fromOK := l.linkEnd(link[0], own, parts, true)
		to, toOK := l.linkEnd(link[1], own, parts, false)
		if fromOK && toOK {
			l.graph.Link(from, to, link[0].Pos())
		}
		own.linked[from] = own.linked[from] || fromOK
	}
	return coupled
}

// isSpace also takes in a section that lacks only its type, so that the message can say so.
func isSpace(s *section.Section) bool {
	return s.Has("type") || !s.Has("components") && (s.Has("dim") || s.Has("width") || s.Has("neighbors"))
}
