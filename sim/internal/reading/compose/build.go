package compose

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/running/tpn"
)

// maxParts bounds the parts at all levels together. One coupled model can be added many times,
// so a short program can describe any number of them.
const maxParts = 1 << 24

const topName = "top"

// Options say how to take the parts.
type Options struct {
	// Arithmetic is that of the spaces that are described in Go.
	Arithmetic rules.Arithmetic
	// Check returns the model to use for a loaded part.
	Check func(Loaded) (*model.Model, error)
}

type builder struct {
	options Options
	model   *model.Model
	graph   model.Graph
	atomics map[*devs.Atomic]*model.Atomic
	spaces  []*space
	// digest takes what the fingerprint covers, part by part.
	digest hash.Hash
}

// Build checks and flattens a coupled model. A nested component is named by its path, as in outer.inner.
func Build(top *Coupled, o Options) (*model.Model, error) {
	m := &model.Model{
		Name: topName, Stop: lookahead.Forever, Arithmetic: o.Arithmetic,
		Inputs: slices.Clone(top.Inputs), Outputs: slices.Clone(top.Outputs),
	}
	parts, err := countParts(top, map[*Coupled]int{})
	if err != nil {
		return nil, err
	}
	m.Components = make([]model.Component, 0, parts)
	b := &builder{options: o, model: m, atomics: map[*devs.Atomic]*model.Atomic{}, digest: sha256.New()}
	m.Top, err = b.addCoupled(top, "", &boundary{inputs: m.Inputs, outputs: m.Outputs, component: model.Environment})
	if err != nil {
		return nil, err
	}
	flattened, err := b.graph.Flatten()
	if err != nil {
		return nil, err
	}
	m.Links = append(m.Links, flattened...)
	if err := b.finishSpaces(); err != nil {
		return nil, err
	}
	slices.SortStableFunc(m.Links, func(x, y model.Link) int { return cmp.Compare(x.From.Rank(), y.From.Rank()) })
	for _, link := range m.Links {
		if err := m.CheckLink(link); err != nil {
			return nil, err
		}
	}
	m.Fingerprint = b.fingerprint()
	return m, nil
}

// countParts counts those at all levels, visiting each coupled model once.
func countParts(c *Coupled, counts map[*Coupled]int) (int, error) {
	const counting = -1
	switch n, seen := counts[c]; {
	case n == counting:
		return 0, errors.New("a coupled model is among its own parts")
	case seen:
		return n, nil
	}
	counts[c] = counting
	total := len(c.Parts)
	for _, part := range c.Parts {
		if part.Coupled != nil {
			n, err := countParts(part.Coupled, counts)
			if err != nil {
				return 0, err
			}
			total += n
		}
		if total > maxParts {
			return 0, fmt.Errorf("the coupled models hold more than %d parts (the limit on parts)", maxParts)
		}
	}
	counts[c] = total
	return total, nil
}

func (b *builder) addCoupled(c *Coupled, path string, own *boundary) (*model.Coupled, error) {
	written := &model.Coupled{Name: cmp.Or(path, topName), Parts: make([]model.Part, len(c.Parts))}
	parts := make([]boundary, len(c.Parts))
	taken := make(map[string]bool, len(c.Parts))
	for i, part := range c.Parts {
		if part.Name == "" || taken[part.Name] {
			return nil, fmt.Errorf("%s: got a part named %q, want a name of its own for each", written.Name, part.Name)
		}
		taken[part.Name] = true
		var err error
		written.Parts[i], err = b.addPart(part, join(path, part.Name), &parts[i])
		if err != nil {
			return nil, err
		}
	}
	b.model.Links = slices.Grow(b.model.Links, len(c.Links))
	for _, link := range c.Links {
		if direct, ok := directLink(c, parts, link); ok {
			b.model.Links = append(b.model.Links, direct)
			continue
		}
		from, fromErr := b.port(c, own, parts, link.From, true)
		to, toErr := b.port(c, own, parts, link.To, false)
		if err := cmp.Or(fromErr, toErr); err != nil {
			return nil, fmt.Errorf("%s: link from %s to %s: %w", written.Name, link.From, link.To, err)
		}
		b.graph.Link(from, to, rules.Position{File: written.Name})
	}
	return written, nil
}

func join(path, name string) string {
	if path == "" {
		return name
	}
	return path + "." + name
}

// addPart fills in the boundary of the part.
func (b *builder) addPart(part Part, path string, ports *boundary) (written model.Part, err error) {
	firstSpace := len(b.spaces)
	component := model.Component{Name: path}
	switch {
	case part.Coupled != nil:
		*ports = b.relays(path, part.Coupled.Inputs, part.Coupled.Outputs)
		written.Coupled, err = b.addCoupled(part.Coupled, path, ports)
		ports.spaces = b.spaces[firstSpace:]
		return written, err
	case part.Model != nil:
		m, err := b.options.Check(part.Model)
		if err != nil {
			return written, fmt.Errorf("%s: %w", path, err)
		}
		*ports = b.relays(path, m.Inputs, m.Outputs)
		written.Coupled = b.addModel(m, path, ports)
		ports.spaces = b.spaces[firstSpace:]
		return written, nil
	case part.Cells != nil:
		component.Space, err = part.Cells.Space(path, b.options.Arithmetic)
		if err == nil {
			b.digestCells(part.Cells, component.Space)
		}
	case part.Net != nil && part.Net.Net == nil:
		err = errors.New("got nil, want a net")
	case part.Net != nil:
		component.Atomic, err = tpn.Component(part.Net.Net, part.Net.Options)
		b.digestNet(part.Net)
	case part.Atomic != nil:
		component.Atomic = b.atomics[part.Atomic]
		if component.Atomic == nil {
			component.Atomic, err = model.NewAtomic(part.Atomic)
			b.atomics[part.Atomic] = component.Atomic
		}
	default:
		err = errors.New("got nil, want a model")
	}
	if err != nil {
		return written, fmt.Errorf("%s: %w", path, err)
	}
	written.Component = b.addComponent(component)
	*ports = boundary{component: written.Component, spaces: b.spaces[firstSpace:]}
	if component.Atomic != nil {
		ports.inputs, ports.outputs = component.Atomic.Inputs, component.Atomic.Outputs
	}
	return written, nil
}

func (b *builder) addComponent(c model.Component) model.ComponentID {
	id := model.ComponentID(len(b.model.Components))
	if c.Space != nil {
		c.Name = strings.ToLower(c.Name) // as the spaces of files are
		b.spaces = append(b.spaces, newSpace(id, &c))
	}
	b.model.Components = append(b.model.Components, c)
	return id
}

// addModel adds the components and links of a checked model, whose top ports become those of a part.
func (b *builder) addModel(m *model.Model, path string, ports *boundary) *model.Coupled {
	written := &model.Coupled{Name: path}
	first := model.ComponentID(len(b.model.Components))
	for _, c := range m.Components {
		c.Name = join(path, c.Name)
		c.Tolerance = cmp.Or(c.Tolerance, m.Tolerance)
		written.Parts = append(written.Parts, model.Part{Component: b.addComponent(c)})
	}
	end := func(e model.Endpoint, own []model.GraphPort, other func(model.Endpoint) model.GraphPort) model.GraphPort {
		if e.Component == model.Environment {
			return own[e.Port]
		}
		return other(model.Endpoint{Component: first + e.Component, Port: e.Port})
	}
	for _, link := range m.Links {
		b.graph.Link(end(link.From, ports.relays.inputs, b.graph.Source), end(link.To, ports.relays.outputs, b.graph.Destination), rules.Position{File: path})
	}
	b.model.Stop = min(b.model.Stop, m.Stop)
	b.digest.Write(m.Fingerprint[:])
	return written
}
