package modelfile

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/celldevs/celldevs/internal/outline"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

// step returns the one positive delay with which the rules of the space send, or 0 if there is no such delay.
func (c *spaceLoader) step() time.Duration {
	var step time.Duration
	for _, use := range c.uses {
		if use.role != localRules {
			continue
		}
		o := outline.Of(use.rules)
		if o.DelayVaries {
			return 0
		}
		for _, ms := range o.Delays {
			if c.Arithmetic == rules.CDPP {
				ms = math.Trunc(ms)
			}
			if !(ms > 0) {
				continue
			}
			switch delay := vm.Duration(ms); {
			case delay == 0, delay == lookahead.Forever:
			case step == 0:
				step = delay
			case delay != step:
				return 0
			}
		}
	}
	return step
}

// warnOfStimulusOffStep points out the first time at which a stimulus comes between two steps.
func (c *spaceLoader) warnOfStimulusOffStep(s lattice.Stimulus, step time.Duration, pos rules.Position) {
	const consequence = "the cells that it wakes then take steps of their own between the others"
	switch {
	case step == 0:
	case s.At%step != 0:
		c.Warnf(pos, "the stimulus at %v falls between two steps of %v, and %s; want a multiple of the step, such as %v",
			s.At, step, consequence, nearestStep(s.At, step))
	case s.Count > 1 && s.Period%step != 0:
		c.Warnf(pos, "the stimulus repeats at %v, between two steps of %v, and %s; want a period that is a multiple of the step, such as %v",
			s.At+s.Period, step, consequence, max(nearestStep(s.Period, step), step))
	}
}

func nearestStep(t, step time.Duration) time.Duration {
	if nearest := t.Round(step); nearest%step == 0 {
		return nearest
	}
	return t.Truncate(step) // Round gave the end of time
}

// checkReads reports the inputs that the rules of an entry read, and that only other cells have.
func (c *spaceLoader) checkReads(entries map[cellPort]int) {
	type fault struct {
		rules *rules.Section
		port  string
	}
	reported := map[fault]bool{}
	for _, entry := range c.Entries {
		if entry.Rules == nil {
			continue
		}
		for _, read := range outline.Of(entry.Rules).Reads {
			_, cellHasIt := entries[cellPort{entry.Cell, read.Port}]
			_, spaceHasIt := slices.BinarySearch(c.Inputs, read.Port)
			if cellHasIt || !spaceHasIt || reported[fault{entry.Rules, read.Port}] {
				continue
			}
			reported[fault{entry.Rules, read.Port}] = true
			c.Reportf(rules.Latent, read.Pos, "cell %s%s runs these rules, but has no input port %s: no link enters it there",
				c.Name, spell(c.Coordinates(nil, entry.Cell)), source.Quote(read.Port))
		}
	}
}

// warnOfHiddenVariables points out a variable that has a port's name in another letter case.
// Where a name needs no $ or ~, as in initial or in an output, it is the port's.
func (c *spaceLoader) warnOfHiddenVariables() {
	ports := map[string]string{rules.MainPort: rules.MainPort}
	for _, item := range c.keys.Items("neighborPorts") {
		name := listedName(item)
		ports[strings.ToLower(name)] = name
	}
	for _, item := range c.keys.Items("stateVariables") {
		name := strings.TrimPrefix(listedName(item), "$")
		if port, ok := ports[strings.ToLower(name)]; ok && port != name {
			c.Warnf(item.Pos(), "the port %s hides the variable %s wherever that has no $, since letter case is ignored; rename one of them",
				source.Quote(port), source.Quote(name))
		}
	}
}

// warnOfMergedSections points out the headers that differ only in letter case, and so open one section.
func (l *loader) warnOfMergedSections() {
	for _, s := range l.file.Sections {
		for _, header := range s.Repeats {
			if header.Written() != s.Header.Written() {
				l.Warnf(header.Pos(), "[%s] continues [%s] of line %d, since letter case is ignored", header.Written(), s.Header.Written(), s.Header.Pos().Line)
			}
		}
	}
}

// caseHint ends a message about a name that is declared twice.
func caseHint(first, second string) string {
	if first == second {
		return ""
	}
	return ": letter case is ignored, so " + second + " is " + first
}
