package netfile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/celldevs/celldevs/rules"
)

// spell writes a net on one line, with each place's arcs as take/give/test/inhibit.
func spell(n *Net) string {
	var parts []string
	for _, p := range n.Places {
		parts = append(parts, fmt.Sprintf("%s=%d", p.Name, p.Tokens))
	}
	for _, t := range n.Transitions {
		parts = append(parts, t.Name+t.Interval.String())
		for _, a := range t.Arcs {
			parts = append(parts, fmt.Sprintf("%s:%d/%d/%d/%d", n.Places[a.Place].Name, a.Take, a.Give, a.Test, a.Inhibit))
		}
	}
	return strings.Join(parts, " ")
}

// A parseCase wants the spelling of a net, or the start of an error after the file's name.
type parseCase struct{ text, want string }

func checkCases(t *testing.T, cases []parseCase) {
	for _, c := range cases {
		net, err := Parse("f", c.text)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f"+c.want) {
				t.Errorf("%s:\ngot  %v\nwant %s", c.text, err, c.want)
			}
		} else if got := spell(net); got != c.want {
			t.Errorf("%s:\ngot  %s\nwant %s", c.text, got, c.want)
		}
	}
}

var tinaCases = []parseCase{
	{"tr t [1,2] p*2 q?3 r?-4K -> p s*1M\npl p (5)", "p=5 q=0 r=0 s=0 t[1,2] p:2/1/0/0 q:0/0/3/0 r:0/0/0/4000 s:0/1000000/0/0"},
	{"tr a ]1,2] tr b [1,2[ tr c ]0.5,w[ tr d", "a]1,2] b[1,2[ c]0.5,w[ d[0,w["},
	{"tr a [1,inf[ tr b ]2,Infinity[ tr c [3,∞[", "a[1,w[ b]2,w[ c[3,w["},
	{"pl p : label (1) a*2 -> b c?1 d?-2", "p=1 a[0,w[ p:0/2/0/0 b[0,w[ p:1/0/0/0 c[0,w[ p:0/0/1/0 d[0,w[ p:0/0/0/2"},
	{"tr t [0,5] p p?2 p?-9 ->\ntr t ]2,7] p*2 p?1 p?-7 ->", "p=0 t]2,5] p:3/0/2/7"},
	{"# a net\nnet {a b}\nnt n 1 {two\\\\nlines}\nlb t x\ntr {t \\{1\\}} : {} {tr}->é'_1 # why", "tr=0 é'_1=0 t {1}[0,w[ tr:1/0/0/0 é'_1:0/1/0/0"},
	{"TR t [0,W[ PL ->\n  Net2\nPL PL (1k)", "PL=1000 Net2=0 t[0,w[ PL:1/0/0/0 Net2:0/1/0/0"},

	{"# nothing", ": got no place and no transition"},
	{"\nplace p", `:2:1: got "place", want a declaration`},
	{"t0 [0,0] p1 -> p2", `:1:1: got "t0", want a declaration such as tr t1 [0,1] p -> q`},
	{"tr t p q", `:1:9: got the end of the file, want "->"`},
	{"tr t p -> q -> r", `:1:13: got "->", want a declaration`},
	{"tr t [2,1]", `:1:6: the interval [2,1] of "t" holds no time`},
	{"tr t ]1,1]", `:1:6: the interval ]1,1] of "t" holds no time`},
	{"tr t [0,1[\ntr t [1,2]", `:2:6: the intervals [0,1[ and [1,2] of "t" have no time in common`},
	{"tr t [-1,2]", `:1:7: got "-", want a time`},
	{"tr t [1,1e3]", `:1:9: got "1e3", want a time`},
	{"tr t [1,2000000000]", `:1:9: got "2000000000", want at most 1000000000 (the limit`},
	{"tr t [1,2) p ->", `:1:10: got ")", want "]" or "["`},
	{"pl p (1.5)", `:1:7: got "1.5", want a whole number, 0 or more`},
	{"pl p (99999999999999999999)", `:1:7: got "99999999999999999999", want at most 9007199254740992`},
	{"pl p (9P) pl p (9P)", `:1:16: the markings of "p" add up to more than`},
	{"tr t p*9P p*9P ->", `:1:4: the arcs between "t" and "p" weigh more than`},
	{"tr t p?-0 ->", `:1:9: got "0", want a whole number, 1 or more`},
	{"tr t -> p?1", ":1:10: got a test or inhibitor arc into a place"},
	{"tr {t p -> q\ntr {u}", ":1:4: this { is not closed"},
	{"tr t p!1 ->", ":1:7: stopwatch arcs (! and !-) are not supported"},
	{"tr a tr b\npr a > b", ":2:1: priorities (pr) are not supported"},
}

func TestTina(t *testing.T) { checkCases(t, tinaCases) }

func FuzzTina(f *testing.F) { fuzz(f, tinaCases) }

// fuzz wants a fault with a position, or a net that keeps the promises of its types.
func fuzz(f *testing.F, seeds []parseCase) {
	for _, c := range seeds {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		net, err := Parse("f", text)
		if err != nil {
			if d, ok := err.(rules.Diagnostic); !ok || d.Pos.File != "f" {
				t.Fatalf("got %#v, want a diagnostic with a position", err)
			}
			return
		}
		for _, tr := range net.Transitions {
			if i := tr.Interval; i.empty() || !(i.Low >= 0 && i.Low <= MaxBound) {
				t.Fatalf("got the interval %v", i)
			}
			for _, a := range tr.Arcs {
				if int(a.Place) >= len(net.Places) || *tr.ArcsOf(a.Place) != a || min(a.Take, a.Give, a.Test, a.Inhibit) < 0 || max(a.Take, a.Give) > MaxTokens {
					t.Fatalf("got the arcs %+v", tr.Arcs)
				}
			}
		}
	})
}
