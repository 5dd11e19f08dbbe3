package modelfile

import (
	"iter"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/section"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

var (
	topKeys     = []string{"arithmetic", "stopTime", "parameter", "tolerance"}
	coupledKeys = []string{"components", "in", "out", "link", "select"}
	ruleKeys    = []string{"rule", "let", "else"}
	spaceKeys   = []string{
		"type", "dim", "width", "height", "delay", "defaultDelayTime", "border", "neighbors", "neighborhood", "neighbourhood",
		"initialValue", "initialRow", "initialRowValue", "initialCellsValue", "initialMapValue", "initial",
		"neighborPorts", "stateVariables", "stateValues", "initialVariablesValue",
		"localTransition", "confluentTransition", "zone", "in", "out", "link", "select", "portInTransition",
		"stimulus", "quantum", "quantizer", "ratio", "units",
	}
)

// examples shows the form of each key that CD++ lacks.
var examples = map[string]string{
	"arithmetic": "exact", "stopTime": "2.5s", "parameter": "size = 100", "tolerance": "1e-12", "let": "name = expression",
	"neighborhood": "moore 1", "neighbourhood": "moore 1", "initial": "out { expression }", "units": "out mV",
	"stimulus": "10ms 1 (0,0)..(4,4)", "quantum": "out 0.5", "quantizer": "out hysteresis", "ratio": "out 0.1, beside a quantum",
}

// keySynonyms gives our key for a word that a user might try and that no slip of the finger explains.
var keySynonyms = map[string]string{
	"stop": "stopTime", "until": "stopTime", "endtime": "stopTime", "duration": "stopTime",
	"param": "parameter", "params": "parameter", "constant": "parameter", "epsilon": "tolerance",
	"size": "dim", "dimensions": "dim", "boundary": "border", "stimuli": "stimulus",
	"ports": "neighborPorts", "variables": "stateVariables",
}

// allow marks a section as used, and the keys as known in it. A section can play several parts.
func (l *loader) allow(s *section.Section, keys []string) { l.keys[s] = append(l.keys[s], keys...) }

func (l *loader) isKnown(s *section.Section, key string) bool { return containsFold(l.keys[s], key) }

func containsFold(names []string, word string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, word) })
}

// warnOfIgnored points out the sections and keys that mean nothing.
func (l *loader) warnOfIgnored() {
	failed := l.Failed()
	for _, s := range l.file.Sections {
		known, used := l.keys[s]
		if !used && !failed {
			l.Warnf(s.Header.Pos(), "nothing uses section [%s], so it is ignored", s.Name)
		}
		for _, entry := range s.Entries {
			key := entry.Key.Written()
			if known == nil || l.isKnown(s, key) {
				continue
			}
			hint := l.Suggest(key, slices.Values(known))
			if meant := keySynonyms[strings.ToLower(key)]; slices.Contains(known, meant) {
				hint = "; did you mean " + meant + "?"
			} else if containsFold(topKeys, key) {
				hint = "; it belongs in [top]"
			}
			l.Warnf(entry.Key.Pos(), "unknown key %v is ignored%s", entry.Key, hint)
		}
	}
}

// named returns the section that a word names, or reports that there is none.
func (l *loader) named(name source.Text, what string) *section.Section {
	s := l.file.Section(name.Lower())
	if s == nil {
		l.Fatalf(name.Pos(), "there is no section [%s] for %s%s", name.Lower(), what, l.Suggest(name.Written(), l.sectionNames()))
	}
	return s
}

func (l *loader) sectionNames() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, s := range l.file.Sections {
			if !yield(s.Name) {
				return
			}
		}
	}
}

// first returns the value of a key that takes one, if the section gives it any.
func (l *loader) first(s *section.Section, key string) (source.Text, bool) {
	items := s.Items(key)
	if len(items) == 0 {
		if s.Has(key) {
			l.Warnf(s.All(key)[0].Key.Pos(), "%s has no value", key)
		}
		return source.Text{}, false
	}
	if i := slices.IndexFunc(items, func(t source.Text) bool { return t.Lower() != items[0].Lower() }); i >= 0 {
		l.Warnf(items[i].Pos(), "%v is ignored: %s takes one value, and the first is %v", items[i], key, items[0])
	}
	return items[0], true
}

// required is first for a key that must be there.
func (l *loader) required(s *section.Section, key, want string) (source.Text, bool) {
	value, ok := l.first(s, key)
	if !ok {
		l.missing(s, key, want)
	}
	return value, ok
}

// missing reports a key that a section lacks, at its misspelling if there is one.
func (l *loader) missing(s *section.Section, key, want string) {
	for _, entry := range s.Entries {
		written := entry.Key.Written()
		if !l.isKnown(s, written) && l.Suggest(written, slices.Values([]string{key})) != "" {
			l.Fatalf(entry.Key.Pos(), "unknown key %v; did you mean %s?", entry.Key, key)
			l.allow(s, []string{written})
			return
		}
	}
	l.Fatalf(s.Header.Pos(), "section [%s] has no %s, want %s : %s", s.Name, key, key, want)
}

// names returns the words of a list key in lower case, each once, and gives a repeat the severity asked for.
func (l *loader) names(s *section.Section, key string, repeat rules.Severity) []string {
	var names []string
	seen := map[string]string{}
	for _, item := range s.Items(key) {
		written := listedName(item)
		if key == "stateVariables" {
			written = strings.TrimPrefix(written, "$")
		}
		name := strings.ToLower(written)
		if earlier, ok := seen[name]; ok {
			l.Reportf(repeat, item.Pos(), "%s lists %v twice%s", key, item, caseHint(earlier, written))
		} else if name != "" {
			seen[name] = written
			names = append(names, name)
		}
	}
	return names
}

// listedName drops the punctuation after an item of a list.
func listedName(item source.Text) string { return strings.TrimRight(item.Written(), ",;") }

// extension yields the entries of a key that CD++ lacks. CD++ ignores unknown keys, so its models
// may hold such a word as prose; there, an entry counts only if it is shaped like ours.
func (l *loader) extension(s *section.Section, key string, shaped func(items []source.Text) bool) iter.Seq2[section.Entry, []source.Text] {
	return func(yield func(section.Entry, []source.Text) bool) {
		for _, entry := range s.All(key) {
			items := section.Items(entry.Value)
			switch {
			case len(items) == 0:
				l.Warnf(entry.Key.Pos(), "%s has no value", key)
			case l.dialect.Arithmetic == rules.CDPP && !shaped(items):
				l.Warnf(entry.Key.Pos(), "this is not what the key %s takes, so it is ignored, as in CD++; want the form %[1]s : %s", key, examples[key])
			case !yield(entry, items):
				return
			}
		}
	}
}

// isDefinition reports whether the items start with name =.
func isDefinition(items []source.Text) bool {
	name, _, found := joined(items).Cut("=")
	return found && isName(name.Written())
}

func isName(s string) bool {
	for i, c := range []byte(s) {
		if !('a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || i > 0 && '0' <= c && c <= '9') {
			return false
		}
	}
	return s != ""
}
