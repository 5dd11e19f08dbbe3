package syntax

import "math"

var delayKinds = map[string]DelayKind{
	"transport": Transport, "inertial": Inertial, "risefall": RiseFall, "direct": Direct,
}

// delay reports false if it found the rule's condition instead.
func (p *parser) delay(d *Delay) (found bool) {
	d.Pos = p.token.pos
	found = true
	switch {
	case p.atNamedDelay():
		p.namedDelay(d)
	case !p.at("{"):
		d.Length = p.keep(p.bare("a delay"))
	default:
		p.braced(func() {
			if p.atNamedDelay() {
				p.namedDelay(d)
				return
			}
			length := p.expression()
			p.beforeBrace()
			if length.kind == condition {
				p.fault(length.start, "got a condition, want a delay before it")
				found = false
			}
			d.Length = p.keep(length)
		})
	}
	return found
}

func (p *parser) atNamedDelay() bool {
	kind, ok := delayKinds[p.token.text]
	if !ok {
		return false
	}
	_, shadowed := p.defined(p.token)
	return !shadowed || kind != Direct && p.peek().text == "("
}

func (p *parser) namedDelay(d *Delay) {
	d.Pos = p.token.pos
	d.Kind = delayKinds[p.advance().text]
	if d.Kind == Direct {
		return
	}
	p.expect("(")
	d.Length = p.keep(p.number())
	switch {
	case d.Kind == RiseFall:
		p.close(",")
		d.Fall = p.keep(p.number())
	case d.Kind == Inertial && p.accept(","):
		d.Selection = p.selection()
	}
	p.close(")")
}

func (p *parser) selection() Selection {
	if !p.at("first") && !p.at("last") && !p.at("range") {
		p.unexpected("first(n), last(n) or range(a, b)")
	}
	name := p.advance()
	if name.text != "range" {
		return Selection{From: 1, To: p.ordinal(p.arguments(name, 1)[0], 1), FromEnd: name.text == "last"}
	}
	ends := p.arguments(name, 2)
	from := p.ordinal(ends[0], 1)
	return Selection{From: from, To: p.ordinal(ends[1], from)}
}

// ordinal evaluates a constant that counts pending outputs.
func (p *parser) ordinal(o operand, least int) int {
	if o.kind == faulty {
		return least
	}
	switch n := p.folder.Fold(p.keep(p.asNumber(o))); {
	case !n.Known:
		p.fault(o.start, "got a value that can change, want a constant count of outputs")
	case n.Number != math.Trunc(n.Number) || n.Number < float64(least):
		p.fault(o.start, "got %s, want a whole number, at least %d", Spell(n.Number), least)
	default:
		return int(min(n.Number, math.MaxInt32))
	}
	return least
}
