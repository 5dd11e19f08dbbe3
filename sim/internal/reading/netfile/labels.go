package netfile

import (
	"strings"
	"unicode"
)

// refuseLabel names what a label of PNML would add to a net, unless it adds nothing.
// A label that we do not know might change the behaviour, so it is refused too.
func refuseLabel(e *element) error {
	isOff := e.value() == "0" || e.value() == "false"
	feature := "<" + e.name + "> elements"
	switch e.name {
	case "name":
		return nil
	case "declaration", "type", "hlinitialmarking", "hlinscription", "condition":
		feature, isOff = colours, false
	case "capacity":
		feature = "capacities of places"
	case "timed":
		feature = "stochastic transitions"
	case "infiniteserver":
		feature = "infinite servers"
	case "tagged":
		feature = "tagged tokens"
	case "rate":
		feature, isOff = "rates of transitions", false
	case "priority":
		feature, isOff = "priorities", false
	default:
		isOff = false
	}
	if isOff {
		return nil
	}
	return unsupported(e.pos, feature)
}

// countOf reads a marking or a weight. Some editors name the one kind of token before the number.
func countOf(label *element, least, otherwise int64) (int64, error) {
	switch text := strings.TrimPrefix(label.value(), "Default,"); {
	case label.child("structure") != nil, strings.Contains(text, ",") && strings.ContainsFunc(text, unicode.IsLetter):
		return 0, unsupported(label.pos, colours)
	case text == "" && len(label.children) > 0 && label.child("text") == nil && label.child("value") == nil:
		return 0, refuseLabel(label.children[0])
	case text == "":
		return otherwise, nil
	default:
		return parseCount(text, least, label.pos)
	}
}

// intervalOf reads a delay, which holds an interval of MathML.
func intervalOf(delay *element) (i Interval, err error) {
	e := delay.child("interval")
	if e == nil || len(e.children) != 2 {
		return i, faultf(delay.pos, "got another kind of <delay>, want an <interval> with two ends")
	}
	switch closure := e.attribute("closure"); closure {
	case "", "closed", "open", "closed-open", "open-closed":
		i.OpenLow, i.OpenHigh = strings.HasPrefix(closure, "open"), strings.HasSuffix(closure, "open")
	default:
		return i, faultf(e.pos, "got the closure %s, want closed, open, closed-open or open-closed", quote(closure))
	}
	low, high := e.children[0], e.children[1]
	if i.Low, err = parseBound(low.value(), low.pos); err != nil {
		return i, err
	}
	if high.name == "infinity" || high.value() == "infty" || high.value() == "infinity" {
		return i.withoutEnd(), nil
	}
	i.High, err = parseBound(high.value(), high.pos)
	return i, err
}
