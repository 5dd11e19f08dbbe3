package cli

import (
	"flag"
	"slices"
)

// A mention is one flag on the command line.
type mention struct {
	flag, text string
	// position rises along the line.
	position int
}

func (m mention) String() string { return "-" + m.flag + " " + m.text }

// A line gives positions to flags whose order matters.
type line struct{ mentions int }

func (l *line) mention(flag, text string) mention {
	l.mentions++
	return mention{flag, text, l.mentions}
}

// A modifier is a flag, such as -port, that says something about outputs and may differ between them.
type modifier[T comparable] struct {
	mentions []mention
	values   []T
	// chosen has the value for each output, by its position.
	chosen map[int]T
}

func (m *modifier[T]) declare(flags *flag.FlagSet, l *line, name, usage string, parse func(string) (T, error)) {
	flags.Func(name, usage+"; "+repeatable, func(s string) error {
		value, err := parse(s)
		m.mentions = append(m.mentions, l.mention(name, s))
		m.values = append(m.values, value)
		return err
	})
}

func (m *modifier[T]) given() bool { return len(m.mentions) > 0 }

// of returns the value for an output, once that has been assigned.
func (m *modifier[T]) of(output mention) T { return m.chosen[output.position] }

// assign gives a value to each of the outputs that take one, and returns the mentions that others override.
// One value applies everywhere. Of several that stand together, the last counts.
func (m *modifier[T]) assign(outputs []mention) (overridden []mention, err error) {
	if !m.given() || len(outputs) == 0 {
		return nil, nil
	}
	last := len(m.values) - 1
	groups := slices.Repeat([][]int{{last}}, len(outputs))
	if slices.ContainsFunc(m.values, func(v T) bool { return v != m.values[last] }) && !overrides(m.mentions, outputs) {
		groups, err = pair(m.mentions, outputs)
		if err != nil {
			return nil, err
		}
	}
	m.chosen = map[int]T{}
	used := map[T]bool{}
	for i, group := range groups {
		value := m.values[slices.Max(group)]
		m.chosen[outputs[i].position] = value
		used[value] = true
	}
	for i, value := range m.values {
		if !used[value] {
			overridden = append(overridden, m.mentions[i])
		}
	}
	return overridden, nil
}

// overrides reports whether the modifiers only stand round outputs of different kinds, as when a script
// adds one at the end of a line.
func overrides(modifiers, outputs []mention) bool {
	first, last := outputs[0].position, outputs[len(outputs)-1].position
	kinds := map[string]bool{}
	for _, o := range outputs {
		kinds[o.flag] = true
	}
	return len(kinds) == len(outputs) && !slices.ContainsFunc(modifiers, func(m mention) bool { return first < m.position && m.position < last })
}

// pair returns, for each output, the indices of the modifiers that belong to it. Modifiers with no output
// between them are a group. One group belongs to all outputs. Several must all stand before their outputs,
// or all after them, which the two ends of the line tell.
func pair(modifiers, outputs []mention) ([][]int, error) {
	// gaps[i] is the group just before output i; the last is that after all of them.
	gaps := make([][]int, len(outputs)+1)
	for i, m := range modifiers {
		gap, _ := slices.BinarySearchFunc(outputs, m.position, func(o mention, position int) int { return o.position - position })
		gaps[gap] = append(gaps[gap], i)
	}
	if whole := slices.IndexFunc(gaps, func(group []int) bool { return len(group) == len(modifiers) }); whole >= 0 {
		return slices.Repeat(gaps[whole:whole+1], len(outputs)), nil
	}
	leading, trailing := gaps[0] != nil, gaps[len(outputs)] != nil
	switch {
	case leading && !trailing:
		return fillForward(gaps[:len(outputs)]), nil
	case trailing && !leading:
		slices.Reverse(gaps)
		groups := fillForward(gaps[:len(outputs)])
		slices.Reverse(groups)
		return groups, nil
	}
	unclear := outputs[0]
	if leading {
		unclear = outputs[len(outputs)-1]
	}
	return nil, usagef("got several -%[1]s, and cannot tell which is meant for %[2]v; want each -%[1]s before its outputs, or each after them",
		modifiers[0].flag, unclear)
}

// fillForward lets a group stand for the empty ones that follow it.
func fillForward(groups [][]int) [][]int {
	for i := range groups {
		if groups[i] == nil {
			groups[i] = groups[i-1]
		}
	}
	return groups
}
