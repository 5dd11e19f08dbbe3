package msglog

import (
	"github.com/celldevs/celldevs/sim/cdpp/internal/notation"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// A party is a model as a log knows it. The cells of a space have the ids after its own.
type party struct {
	name   string
	id     int64
	label  string // name(id)
	parent *party
}

func (p *party) appendCell(dst []byte, coordinates []int, cell int64) []byte {
	dst = notation.AppendCell(append(dst, p.name...), coordinates)
	return append(notation.AppendTwoDigits(append(dst, '('), p.id+1+cell), ')')
}

// A directory numbers the models as CD++ does.
type directory struct {
	top        *party
	components []*party
	byName     map[string]*party
	next       int64
}

func newDirectory(m *model.Model, layout Layout) *directory {
	d := &directory{components: make([]*party, len(m.Components)), byName: map[string]*party{}}
	root := &party{name: "ParallelRoot"}
	if layout == Mensaje {
		root.name = "Root"
	}
	d.number(root)
	d.top = d.add(m, m.Top, root, layout)
	return d
}

// add numbers a coupled model and its contents, which it precedes in the older layout only.
func (d *directory) add(m *model.Model, c *model.Coupled, parent *party, layout Layout) *party {
	self := &party{name: c.Name, parent: parent}
	if layout == Mensaje {
		d.number(self)
	}
	for _, part := range c.Parts {
		if part.Coupled != nil {
			d.add(m, part.Coupled, self, layout)
			continue
		}
		component := m.Components[part.Component]
		d.components[part.Component] = &party{name: component.Name, parent: self}
		d.number(d.components[part.Component])
		if component.Space != nil {
			d.next += component.Space.Cells()
		}
	}
	if layout != Mensaje {
		d.number(self)
	}
	return self
}

func (d *directory) number(p *party) {
	p.id = d.next
	p.label = p.name + "(" + string(notation.AppendTwoDigits(nil, p.id)) + ")"
	d.byName[p.name] = p
	d.next++
}
