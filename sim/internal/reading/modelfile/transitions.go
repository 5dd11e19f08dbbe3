package modelfile

import (
	"slices"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/section"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

// A role is the part that a rule section plays.
type role uint8

const (
	localRules role = iota
	portRules
	confluentRules
)

type ruleUse struct {
	section *section.Section
	role    role
}

func (c *spaceLoader) readTransitions() {
	if name, ok := c.first(c.keys, "localTransition"); ok {
		c.Local = c.use(name, localRules)
	} else if c.Size != nil && !c.zonesMayCover() {
		c.Reportf(rules.Latent, c.Pos, "section [%s] has no localTransition for the cells outside its zones", c.Name)
	}
	if name, ok := c.first(c.keys, "confluentTransition"); ok {
		c.Confluent = c.use(name, confluentRules)
	}
}

// use returns the rules that a word names, or nil if they are faulty.
func (c *spaceLoader) use(name source.Text, r role) *rules.Section {
	parsed := c.ruleSection(name, r, nil)
	if use := (checkedUse{parsed, r}); parsed != nil && !c.used[use] {
		c.used[use] = true
		c.uses = append(c.uses, use)
	}
	return parsed
}

type checkedUse struct {
	rules *rules.Section
	role  role
}

func (c *spaceLoader) checkRules() {
	if c.Neighbourhood == nil {
		return
	}
	for _, use := range c.uses {
		c.Add(use.rules.Check(c.Scope, use.role == portRules)...)
	}
}

// ruleSection parses a section once for each of its roles. The chain lists the sections whose else leads here.
func (l *loader) ruleSection(name source.Text, r role, chain []*section.Section) *rules.Section {
	s := l.named(name, "these rules")
	switch {
	case s == nil:
		return nil
	case slices.Contains(chain, s):
		l.Fatalf(name.Pos(), "else leads back to [%s], want a chain of sections that ends", s.Name)
		return nil
	}
	known, done := l.ruleSections[ruleUse{s, r}]
	if len(chain)+known.elses >= maxElseChain {
		l.Fatalf(name.Pos(), "else chains more than %d sections (the limit on else)", maxElseChain)
		return nil
	}
	if done {
		return known.rules
	}
	known.rules = l.parseRules(s, r)
	if next, ok := l.first(s, "else"); ok && r == portRules {
		l.Correctedf(next.Pos(), "a rule that else reaches gives its result, though CD++ 4.1 throws that away")
		otherwise := l.ruleSection(next, r, append(chain, s))
		if otherwise != nil && known.rules != nil {
			known = parsedRules{known.rules.Else(otherwise), 1 + l.ruleSections[ruleUse{l.file.Section(next.Lower()), r}].elses}
		}
	} else if ok {
		l.Warnf(next.Pos(), "else counts only in the rules of a portInTransition, and is ignored elsewhere")
	}
	l.ruleSections[ruleUse{s, r}] = known
	return known.rules
}

// parsedRules are a section, and the number of others that its else chains to it.
type parsedRules struct {
	rules *rules.Section
	elses int
}

func (l *loader) parseRules(s *section.Section, r role) *rules.Section {
	l.allow(s, ruleKeys)
	var lets, text []rules.Fragment
	for entry := range l.extension(s, "let", isDefinition) {
		lets = entry.Value.AppendFragments(lets)
	}
	for _, entry := range s.All("rule") {
		text = entry.Value.AppendFragments(text)
	}
	if text == nil {
		l.missing(s, "rule", "result delay { condition }")
		return nil
	}
	parse := rules.Parse
	if r == confluentRules {
		parse = rules.ParseConfluent
	}
	parsed, diagnostics := parse(s.Name, s.Header.Pos(), lets, text, l.dialect)
	l.addAt(s.Header.Pos(), diagnostics)
	return parsed
}
