package datafile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
	"github.com/celldevs/celldevs/sim/internal/reading/text"
)

// Events reads triples of time, port and value, and sorts them by time, ties in file order.
func (f File) Events(inputs []string) []model.Event {
	ports := make(map[string]int, len(inputs))
	for i, name := range inputs {
		ports[strings.ToLower(name)] = i
	}
	var (
		r      = reader{File: f}
		events []model.Event
		event  model.Event
		// field counts the words of the current triple, which may span lines.
		field    int
		lastWord rules.Position
	)
	for r.scan() {
		for rest := skipBlanks(r.line); rest != "" && !isComment(rest); rest = skipBlanks(rest) {
			at, word := rest, rest
			if end := strings.IndexAny(rest, " \t\u00a0"); end >= 0 {
				word = rest[:end]
			}
			rest = rest[len(word):]
			faults, ok := r.faults, true
			switch field {
			case 0:
				var err error
				event.Time, err = text.ParseTime(word)
				if err != nil {
					r.fatalf(at, "%v", err)
				}
			case 1:
				event.Port, ok = ports[strings.ToLower(word)]
				if !ok {
					r.fatalf(at, "got %s, want an input port of top%s", source.Quote(word), f.Set.Suggest(word, slices.Values(inputs)))
				}
			case 2:
				event.Value, rest, ok = value(at)
				if !ok || rest != "" && rest == skipBlanks(rest) && !isComment(rest) {
					r.fatalf(at, "got %s, want a number, ? or a tuple such as [1,2]", source.Quote(word))
				}
				events = append(events, event)
			}
			field = (field + 1) % 3
			if r.faults > faults {
				field = 0
				rest = ""
			} else if after := skipBlanks(rest); field != 0 && (after == "" || isComment(after)) {
				lastWord = r.position(at)
			}
		}
	}
	if field != 0 {
		f.Set.Fatalf(lastWord, "the file ends within an event, want a time, a port and a value")
	}
	slices.SortStableFunc(events, func(a, b model.Event) int { return cmp.Compare(a.Time, b.Time) })
	return events
}
