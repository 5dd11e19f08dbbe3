package netfile

import (
	"slices"
	"strconv"
	"strings"
)

// weightAttributes hold the weight of an arc where an editor writes no <inscription>.
var weightAttributes = []string{"weight", "inscription", "multiplicity", "cardinality"}

// meaningfulAttributes are those with which editors change what a node or an arc does, by their
// lower-case names. Each has the feature that it adds, unless it has its neutral value.
var meaningfulAttributes = map[string]struct{ feature, neutral string }{
	"capacity":       {"capacities of places", "0"},
	"marking":        {"markings outside <initialMarking>", "0"},
	"tokens":         {"markings outside <initialMarking>", "0"},
	"priority":       {"priorities", "0"},
	"urgent":         {"urgent transitions", "false"},
	"infiniteserver": {"infinite servers", "false"},
	"timed":          {"stochastic transitions", "false"},
	"distribution":   {"stochastic transitions", ""},
	"rate":           {"rates of transitions", ""},
	"delay":          {"times outside <delay>", ""},
	"interval":       {"times outside <delay>", ""},
	"eft":            {"times outside <delay>", "0"},
	"lft":            {"times outside <delay>", "inf"},
	"guard":          {colours, "true"},
	"inhibitor":      {"kinds of arc outside <type>", "false"},
	"reset":          {"reset arcs", "false"},
}

// checkAttributes refuses the attributes of a node or an arc that would change its behaviour, and
// warns of others that may. Those that its reader knows are passed over.
func (r *pnmlReader) checkAttributes(e *element, known ...string) error {
	for _, a := range e.attributes {
		name, value := strings.ToLower(a.Name.Local), strings.TrimSpace(a.Value)
		meaning, meaningful := meaningfulAttributes[name]
		switch {
		case slices.Contains(known, name), value == "":
		case meaningful && !strings.EqualFold(value, meaning.neutral):
			return unsupported(e.pos, meaning.feature)
		case !meaningful && affectsBehaviour(a.Name.Local, value):
			r.warnOnce(e.pos, "the attribute %s of <%s> is ignored, so the net may not behave as it does in its editor", quote(a.Name.Local), e.name)
		}
	}
	return nil
}

// weightOf reads the weight of an arc from wherever its editor puts that.
func weightOf(arc *element, least int64) (int64, error) {
	var weights []int64
	for _, name := range weightAttributes {
		word := strings.TrimSpace(arc.attribute(name))
		if word == "" || name == "inscription" && word == "[0,inf)" {
			continue
		}
		if strings.ContainsAny(word[:1], "[(") {
			return 0, unsupported(arc.pos, timedArcs)
		}
		weight, err := parseCount(withoutSign(word), least, arc.pos)
		if err != nil {
			return 0, err
		}
		// Beside a weight, TAPAAL writes the inscription 1 on every output arc.
		if name != "inscription" || weight != 1 || weights == nil {
			weights = append(weights, weight)
		}
	}
	for _, label := range arc.children {
		if label.name != "inscription" {
			continue
		}
		weight, err := countOf(label, least, 1)
		if err != nil {
			return 0, err
		}
		if label.value() != "" {
			weights = append(weights, weight)
		}
	}
	weights = slices.Compact(weights)
	switch len(weights) {
	case 0:
		return 1, nil
	case 1:
		return weights[0], nil
	}
	return 0, faultf(arc.pos, "got the weights %d and %d for this arc, want one", weights[0], weights[1])
}

// withoutSign drops the signs that XML Schema allows a number that is not negative: + and, before 0, -.
func withoutSign(number string) string {
	if x, err := strconv.ParseFloat(number, 64); err == nil && (number[0] == '+' || number[0] == '-' && x == 0) {
		return number[1:]
	}
	return number
}
