package netfile

import (
	"strconv"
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
		return parseCount(withoutSign(text), least, label.pos)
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
	i.Low, err = boundOf(low)
	if err != nil {
		return i, err
	}
	if high.name == "infinity" || high.value() == "infty" || high.value() == "infinity" {
		return i.withoutEnd(), nil
	}
	i.High, err = boundOf(high)
	return i, err
}

// boundOf reads a <cn> of MathML, which may have two parts: 1<sep/>4 as a rational, or 1<sep/>3 in e-notation.
func boundOf(e *element) (float64, error) {
	if base := e.attribute("base"); base != "" && base != "10" {
		return 0, faultf(e.pos, "got a number in base %s, want base 10", quote(base))
	}
	first := withoutSign(e.value())
	x, err := parseBound(first, e.pos)
	if err != nil || e.child("sep") == nil {
		return x, err
	}
	second := e.child("sep").value()
	n, err := strconv.Atoi(second)
	switch kind := e.attribute("type"); {
	case err == nil && kind == "rational" && n > 0:
		x /= float64(n)
	case err == nil && kind == "e-notation":
		x, _ = strconv.ParseFloat(first+"e"+second, 64) // too large a number is infinite
	default:
		return 0, faultf(e.pos, "got a number of two parts, want a rational or one in e-notation")
	}
	return parseBound(strconv.FormatFloat(x, 'f', -1, 64), e.pos)
}
