package modelfile

import (
	"strings"
	"testing"

	"github.com/celldevs/celldevs/lattice"
)

func TestSpellingsOfANeighbourhood(t *testing.T) {
	for key, want := range map[string]int{
		"neighbourhood : moore 1": 9, "neighborhood : Moore(2)": 25, "neighborhood : moore (r)": 25, "neighborhood : moore radius 2": 25,
		"neighborhood : von Neumann 1": 5, "neighborhood : von-Neumann 3": 25, "neighbourhood : von_neumann(2)": 13,
		"neighborhood : von Neumann radius r": 13, "neighborhood : euclidean {sqrt(r)}": 9, "neighborhood : euclidean({sqrt(r)})": 9,
	} {
		for _, top := range []string{"", "arithmetic : exact"} {
			if got := len(loadSpace(t, top+" parameter : r = 2", key, nil).Neighbourhood); got != want {
				t.Errorf("%s %s: got %d neighbours, want %d", top, key, got, want)
			}
		}
	}
}

func TestSpellingsOfNoFlux(t *testing.T) {
	for _, word := range []string{"noFlux", "no-flux", "NO_FLUX"} {
		if got := loadSpace(t, "", "border : "+word, nil).Border; got != lattice.NoFlux {
			t.Errorf("%s: got border %v", word, got)
		}
	}
}

func TestAWrongGuessLeadsToTheRightWord(t *testing.T) {
	for _, c := range []struct {
		top, keys, want string
		loads           bool
	}{
		{"", "border : periodic", "the known words are wrapped, nowrapped, noflux", true},
		{"arithmetic : exact", "border : periodic", "want wrapped, nowrapped or noflux", false},
		{"arithmetic : exact", "delay : inertail", "did you mean inertial?", false},
		{"until : 1s", "", "did you mean stopTime?", true},
		{"", "boundary : wrapped", "did you mean border?", true},
		{"parameter : a 1", "", "want the form parameter : size = 100", true},
		{"", "stimulus : (1,1) 10ms 1", "want the form stimulus : 10ms 1 (0,0)..(4,4)", true},
	} {
		m, report := files{"m.ma": oneSpace(c.top, c.keys)}.load(Options{})
		var said string
		for _, d := range report.Diagnostics {
			said += d.Message + "\n"
		}
		if !strings.Contains(said, c.want) || (m != nil) != c.loads {
			t.Errorf("%s %s: got a model: %t, and\n%swant %t and %q", c.top, c.keys, m != nil, said, c.loads, c.want)
		}
	}
}

func TestAFileWithNoEntryGetsAWarning(t *testing.T) {
	for _, key := range []string{"initialCellsValue", "stateVariables : v initialVariablesValue"} {
		for text, want := range map[string]bool{"": false, "1,2,3\n4,5,6\n": true, "(0,1) = 2\n": false} {
			_, report := files{"m.ma": oneSpace("", key+" : a.val"), "a.val": text}.load(Options{})
			if got := len(report.Diagnostics) == 1 && strings.Contains(report.Diagnostics[0].Message, "gives no cell a value"); got != want {
				t.Errorf("%s with %q: got %v, want a warning: %t", key, text, report.Diagnostics, want)
			}
		}
	}
}
