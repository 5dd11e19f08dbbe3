package netfile

import (
	"cmp"
	"strings"
)

const (
	colours   = "coloured nets (symmetric and high-level ones)"
	timedArcs = "timed-arc nets"
)

// A pnmlReader reads a place/transition net, with Tina's labels for time and the usual ones for kinds of arc.
type pnmlReader struct {
	*builder
	nodes map[string]*node
	arcs  []*element
	// placeIDs and transitionIDs stand in for names that are not unique.
	placeIDs, transitionIDs []string
	// uniform holds the first value of each label that means nothing if all transitions agree on it.
	uniform map[string]string
}

// A node is a place, a transition, or a reference to one on another page.
type node struct {
	isPlace   bool
	index     int32
	reference *element
}

func readPNML(b *builder, file, text string) error {
	document, tools, err := parseXML(file, text)
	if err != nil {
		return err
	}
	net, err := onlyNet(document)
	if err != nil {
		return err
	}
	r := &pnmlReader{builder: b, nodes: map[string]*node{}, uniform: map[string]string{}}
	r.Name = cmp.Or(net.child("name").value(), net.attribute("id"))
	if err := r.page(net); err != nil {
		return err
	}
	for _, e := range r.arcs {
		if err := r.arc(e); err != nil {
			return err
		}
	}
	r.warnOfTools(tools)
	disambiguate(r.placeIDs, func(i int) *string { return &r.Places[i].Name })
	disambiguate(r.transitionIDs, func(i int) *string { return &r.Transitions[i].Name })
	return nil
}

func onlyNet(document *element) (*element, error) {
	root := document.child("pnml")
	if root == nil || len(document.children) > 1 {
		return nil, faultf(document.pos, "got another kind of XML, want one <pnml> element")
	}
	var net *element
	for _, e := range root.children {
		if e.name == "net" && net != nil {
			return nil, faultf(e.pos, "got a second <net>, want one in a file")
		} else if e.name == "net" {
			net = e
		}
	}
	if net == nil {
		return nil, faultf(root.pos, "got no <net>, want one")
	}
	for _, kind := range []string{"symmetricnet", "highlevelnet", "hlpng", "hlcore"} {
		if strings.Contains(strings.ToLower(net.attribute("type")), kind) {
			return nil, unsupported(net.pos, colours)
		}
	}
	return net, nil
}

// disambiguate gives every node its id as its name, if any two have the same name.
func disambiguate(ids []string, name func(int) *string) {
	names := make(map[string]bool, len(ids))
	for i := range ids {
		names[*name(i)] = true
	}
	if len(names) < len(ids) {
		for i, id := range ids {
			*name(i) = id
		}
	}
}

func (r *pnmlReader) page(page *element) error {
	for _, e := range page.children {
		var err error
		switch e.name {
		case "page":
			err = r.page(e)
		case "place":
			err = r.place(e)
		case "transition":
			err = r.transition(e)
		case "referenceplace", "referencetransition":
			err = r.reference(e)
		case "arc":
			r.arcs = append(r.arcs, e)
		case "name", "token", "finalmarkings", "stategroup", "definition": // editors' notes
		default:
			err = refuseLabel(e)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *pnmlReader) declare(e *element, n *node) error {
	id := e.attribute("id")
	switch {
	case id == "":
		return faultf(e.pos, "got a <%s> without an id, want one", e.name)
	case r.nodes[id] != nil:
		return faultf(e.pos, "the id %s is used twice", quote(id))
	}
	r.nodes[id] = n
	return nil
}

func (r *pnmlReader) reference(e *element) error {
	for _, label := range e.children {
		if err := refuseLabel(label); err != nil {
			return err
		}
	}
	return r.declare(e, &node{reference: e})
}

func nameOf(e *element) string { return cmp.Or(e.child("name").value(), e.attribute("id")) }

func (r *pnmlReader) place(e *element) error {
	if e.attribute("initialMarking")+e.attribute("invariant") != "" {
		return unsupported(e.pos, timedArcs)
	}
	index, err := r.addPlace(nameOf(e), e.pos)
	r.placeIDs = append(r.placeIDs, e.attribute("id"))
	err = cmp.Or(err, r.declare(e, &node{isPlace: true, index: index}), r.checkAttributes(e))
	for _, label := range e.children {
		switch {
		case err != nil:
			return err
		case label.name != "initialmarking":
			err = refuseLabel(label)
		case label == e.child(label.name):
			r.Places[index].Tokens, err = countOf(label, 0, 0)
		case label.value() != e.child(label.name).value():
			err = faultf(label.pos, "got a second <initialMarking>, want one")
		}
	}
	return err
}

func (r *pnmlReader) transition(e *element) error {
	index, err := r.addTransition(nameOf(e), e.pos)
	r.transitionIDs = append(r.transitionIDs, e.attribute("id"))
	err = cmp.Or(err, r.declare(e, &node{index: index}), r.checkAttributes(e))
	for _, label := range e.children {
		if err != nil {
			break
		}
		switch label.name {
		case "delay":
			var i Interval
			i, err = intervalOf(label)
			if err == nil {
				err = r.restrict(index, i, label.pos)
			}
		case "priority", "rate":
			// An editor that writes <timed> writes these for plain nets too.
			first, seen := r.uniform[label.name]
			r.uniform[label.name] = label.value()
			if seen && first != label.value() || e.child("timed") == nil {
				err = refuseLabel(label)
			}
		default:
			err = refuseLabel(label)
		}
	}
	return err
}

// end returns the place or transition that an attribute of an arc names.
func (r *pnmlReader) end(arc *element, attribute string) (*node, error) {
	var references []*node
	for e, id := arc, arc.attribute(attribute); len(references) <= len(r.nodes); id = e.attribute("ref") {
		n := r.nodes[id]
		if n == nil {
			return nil, faultf(e.pos, "got %s, want the id of a place or a transition", quote(id))
		}
		if n.reference == nil {
			for _, passed := range references {
				*passed = *n // so that no chain is walked twice
			}
			return n, nil
		}
		e = n.reference
		references = append(references, n)
	}
	return nil, faultf(arc.pos, "the %s of this arc is a circle of references", attribute)
}

func (r *pnmlReader) arc(e *element) error {
	source, sourceErr := r.end(e, "source")
	target, targetErr := r.end(e, "target")
	if err := cmp.Or(sourceErr, targetErr); err != nil {
		return err
	}
	if source.isPlace == target.isPlace {
		return faultf(e.pos, "got an arc between two nodes of one kind, want one between a place and a transition")
	}
	kind := strings.ToLower(cmp.Or(e.child("type").value(), e.child("arctype").value(), e.attribute("type"), e.attribute("arctype"), e.attribute("kind"), "normal"))
	for _, label := range e.children {
		if label.name != "inscription" && label.name != "type" && label.name != "arctype" {
			if err := refuseLabel(label); err != nil {
				return err
			}
		}
	}
	least := int64(1)
	if kind == "normal" {
		least = 0
	}
	weight, err := weightOf(e, least)
	if err := cmp.Or(err, r.checkAttributes(e, weightAttributes...)); err != nil {
		return err
	}
	a := Arcs{Place: source.index}
	switch kind {
	case "normal":
		a.Take = weight
	case "test", "read":
		a.Test = weight
	case "inhibitor", "inhibition":
		a.Inhibit = weight
	default:
		return unsupported(e.pos, quote(kind)+" arcs")
	}
	switch {
	case source.isPlace:
		r.addArcs(target.index, a)
	case kind == "normal":
		r.addArcs(source.index, Arcs{Place: target.index, Give: weight})
	default:
		return faultf(e.pos, "got a test or inhibitor arc into a place, want one from a place")
	}
	return nil
}
