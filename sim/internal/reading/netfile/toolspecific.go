package netfile

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A <toolspecific> element has no grammar, so only its words can show that it matters.
var (
	behaviourWords = strings.Fields("time times timed timing delay duration deadline interval eft lft earliest latest min max mean " +
		"stochastic distribution exponential deterministic immediate rate lambda priority probability weight " +
		"capacity inhibitor inhibition reset guard")
	// harmlessWords cancel the others in a name, as in timeStamp.
	harmlessWords = strings.Fields("unit stamp font line stroke width height x y zoom")
)

// warnOfTools points out each tool whose own elements seem to hold timing or other behaviour.
func (r *pnmlReader) warnOfTools(tools []*element) {
	warned := map[string]bool{}
	for _, e := range tools {
		tool := e.attribute("tool")
		if warned[tool] {
			continue
		}
		if word := behaviourIn(e); word != "" {
			warned[tool] = true
			r.warnOnce(e.pos, "this <toolspecific> of %s holds %s, which may be timing or other behaviour; "+
				"all that tool's elements are ignored, and only a <delay> gives a transition its times", quote(tool), quote(word))
		}
	}
}

// behaviourIn returns the first name in an element that suggests behaviour, or "".
func behaviourIn(e *element) string {
	// The name may be that of the element, or stand in it, as in <property key="rate">.
	for _, name := range []string{e.written, e.attribute("key"), e.attribute("name"), e.attribute("type")} {
		if affectsBehaviour(name, e.value()) {
			return name
		}
	}
	for _, a := range e.attributes {
		if affectsBehaviour(a.Name.Local, a.Value) {
			return a.Name.Local
		}
	}
	isSetting := e.name == "toolspecific" || !strings.ContainsFunc(e.value(), unicode.IsSpace)
	if isSetting && affectsBehaviour(e.value(), "") {
		return e.value()
	}
	for _, child := range e.children {
		if name := behaviourIn(child); name != "" {
			return name
		}
	}
	if tool := e.attribute("tool"); len(e.children) > 0 && affectsBehaviour(tool, "") {
		return e.children[0].written
	}
	return ""
}

// affectsBehaviour reports whether a name suggests that, and its value is not what editors write for nothing.
func affectsBehaviour(name, value string) bool {
	words := wordsOf(name)
	has := func(list ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(list, word) })
	}
	x, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
	neutral := strings.EqualFold(value, "false") || err == nil && (x == 0 || x == 1 && has("probability", "weight"))
	return has(behaviourWords...) && !has(harmlessWords...) && !neutral
}

// wordsOf splits a name such as firingTime or firing_time, and gives its words in lower case.
func wordsOf(name string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) })
}
