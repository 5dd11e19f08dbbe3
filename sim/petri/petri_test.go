package petri_test

import (
	"context"
	"encoding/csv"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/petri"
)

func parse(t *testing.T, text string) *petri.Net {
	t.Helper()
	net, err := petri.Parse("test.net", text)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

// run returns the firings too, each as name@time.
func run(t *testing.T, text string, o petri.Options) (*petri.Result, string) {
	t.Helper()
	var firings []string
	o.Fired = func(at time.Duration, name string) error {
		firings = append(firings, name+"@"+petri.FormatTime(at))
		return nil
	}
	r, err := petri.Run(t.Context(), parse(t, text), o)
	if err != nil {
		t.Fatal(err)
	}
	return r, strings.Join(firings, " ")
}

// The figures are those of section 6.1 of Cicirelli, Furfaro and Nigro.
func TestAlternatingBitProtocol(t *testing.T) {
	net, err := petri.Load("abp")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "trace.csv")
	if _, err := petri.Run(t.Context(), net, petri.Options{Until: 1e6 * time.Second, Discrete: true, Trace: path}); err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || !slices.Equal(rows[0], []string{"time", "transition"}) {
		t.Fatal(rows[0], err)
	}
	var sent, lost int
	var toLoss, toResend []int
	for _, row := range rows[1:] {
		now, err := strconv.Atoi(row[0])
		if err != nil {
			t.Fatal(err)
		}
		switch row[1] {
		case "t0", "t3":
			sent = now
		case "t1", "t4":
			sent, toResend = now, append(toResend, now-lost)
		case "t12", "t13", "t14", "t15":
			lost, toLoss = now, append(toLoss, now-sent)
		}
	}
	if got := [...]int{slices.Max(toLoss), slices.Min(toResend), slices.Max(toResend)}; got != [...]int{4, 1, 6} {
		t.Errorf("got %v as the most from send to loss, and the least and most from loss to resend, want [4 1 6]", got)
	}
}

func TestFiringRule(t *testing.T) {
	for name, c := range map[string]struct{ net, want string }{
		"a persistent transition keeps its clock":       {"pl p (2) pl go (1) tr slow [5,5] p -> tr a [2,2] p go ->", "a@2 slow@5"},
		"disabled between the phases, it starts afresh": {"pl p (1) pl go (1) tr slow [5,5] p -> tr a [2,2] p go -> p", "a@2 slow@7"},
		"a test arc withdraws nothing":                  {"pl p (1) pl go (1) tr slow [5,5] p -> tr a [2,2] p?1 go ->", "a@2 slow@5"},
		"a deposit disables through an inhibitor arc":   {"pl p (1) pl go (1) tr slow [5,5] p q?-1 -> tr a [2,2] go -> q", "a@2"},
		"an inhibitor arc has a weight":                 {"pl p (1) pl go (1) tr slow [5,5] p q?-2 -> tr a [2,2] go -> q", "a@2 slow@5"},
		"a withdrawal enables through an inhibitor arc": {"pl p (1) pl q (1) tr slow [5,5] p q?-1 -> tr a [2,2] q ->", "a@2 slow@7"},
		"enabled only between the phases, it stays off": {"pl p (1) pl q (1) pl go (1) tr fast [0,0] p q?-1 -> tr a [2,2] go q -> q", "a@2"},
		"one that fires starts afresh":                  {"pl p (7) tr a [3,3] p*2 ->", "a@3 a@6 a@9"},
		"a source fires up to the stop time itself":     {"tr a [5,5] -> p", "a@5 a@10"},
		"so does one that only tests":                   {"pl p (1) tr a [4,4] p?1 ->", "a@4 a@8"},
		"time 0 counts":                                 {"pl p (1) tr a [0,0] p -> q tr b [0,0] q ->", "a@0 b@0"},
	} {
		if _, got := run(t, c.net, petri.Options{Until: 10 * time.Second}); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestOneTokenOneWinner(t *testing.T) {
	const tokens = 6000
	for _, rivals := range []string{"ab", "abc"} {
		text := "tr feed [2,2] -> p"
		for _, name := range rivals {
			text += " tr " + string(name) + " [1,1] p ->"
		}
		r, _ := run(t, text, petri.Options{Until: (2*tokens + 1) * time.Second})
		var total int64
		share := 1 / float64(len(rivals))
		for _, rival := range r.Transitions[1:] {
			total += rival.Firings
			if math.Abs(float64(rival.Firings)-tokens*share) > 4*math.Sqrt(tokens*share*(1-share)) {
				t.Errorf("%s won %d of %d against %s, want an equal share", rival.Name, rival.Firings, tokens, rivals)
			}
		}
		if total != tokens {
			t.Errorf("got %d firings, want one for each of %d tokens", total, tokens)
		}
	}
}

func TestSeedChoosesTheRun(t *testing.T) {
	trace := func(seed uint64) string {
		_, firings := run(t, "pl p (1) tr a [0,2] p -> p tr b [0,2] p -> p", petri.Options{Until: 50 * time.Second, Seed: seed, Discrete: true})
		return firings
	}
	if first, again, other := trace(1), trace(1), trace(2); first != again || first == other {
		t.Errorf("got %s\nthen %s\nand with another seed %s", first, again, other)
	}
}

func TestFiringTimes(t *testing.T) {
	for _, c := range []struct {
		interval          string
		discrete          bool
		least, mean, most float64
	}{
		{"[1,3]", false, 1, 2, 3},
		{"[1,3]", true, 1, 2, 3},
		{"]1,4[", true, 2, 2.5, 3},
		{"[0.5,2.5]", true, 1, 1.5, 2},
		{"[2,w[", false, 2, 3, math.Inf(1)},
		{"]2,w[", true, 3, 3 + 1/(math.E-1), math.Inf(1)},
	} {
		var waits []float64
		var last time.Duration
		_, err := petri.Run(t.Context(), parse(t, "tr t "+c.interval), petri.Options{
			Until: 20000 * time.Second, Discrete: c.discrete,
			Fired: func(at time.Duration, _ string) error {
				waits, last = append(waits, (at-last).Seconds()), at
				return nil
			},
		})
		least, mean, most := slices.Min(waits), last.Seconds()/float64(len(waits)), slices.Max(waits)
		whole := !slices.ContainsFunc(waits, func(w float64) bool { return w != math.Trunc(w) })
		if err != nil || least < c.least || least > c.least+0.01 || math.Abs(mean-c.mean) > 0.05 || most > c.most || whole != c.discrete {
			t.Errorf("%+v: got least %v, mean %v, most %v, whole %v, error %v", c, least, mean, most, whole, err)
		}
	}
}

func TestResult(t *testing.T) {
	const text = "pl p (2) tr a [2,2] p -> q*3 tr b [0,0] q*2 -> r"
	got, _ := run(t, text, petri.Options{Until: 10 * time.Second})
	want := &petri.Result{
		Transitions: []petri.Transition{{"a", 2}, {"b", 3}},
		Places:      []petri.Place{{"p", 0.6, 2, 0}, {"q", 0.2, 4, 0}, {"r", 2, 3, 3}},
		Dead:        true, LastFiring: 4 * time.Second,
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got, _ := run(t, text, petri.Options{Until: 3 * time.Second}); got.Dead {
		t.Error("a net with a transition under way was called dead")
	}
	if got, _ := run(t, text, petri.Options{Until: lookahead.Forever}); got.Places[0].Mean != 1.5 {
		t.Errorf("got a mean of %v up to the last firing, want 1.5", got.Places[0].Mean)
	}
}

func TestRunsThatFail(t *testing.T) {
	for text, want := range map[string]string{
		"net n pl p (1) tr a [2.5,2.5] p -> q tr spin [0,0] q -> q":                          "spin of n at time 2.5: still firing after 1000 firings",
		"net n pl p (1) tr a [0,0] p -> q tr b [0,0] q -> r tr c [0,0] r -> p tr idle [1,1]": "b of n at time 0: still firing after 1000 firings at this one time, along with a of n, c of n;",
		"tr a [1,1] -> p*9P":                     "p of the net at time 2: holds more than 9007199254740992 tokens",
		"tr a ]1,1.000000001[":                   "test.net:1:6: transition a: the interval ]1,1.000000001[ holds no whole nanosecond",
		"pl p (1001) tr a [0,0] p -> # too many": "still firing after 1000 firings",
	} {
		path := filepath.Join(t.TempDir(), "trace.csv")
		_, err := petri.Run(t.Context(), parse(t, text), petri.Options{Until: time.Minute, MaxFirings: 1000, Trace: path})
		if _, statErr := os.Stat(path); err == nil || !strings.Contains(err.Error(), want) || statErr == nil {
			t.Errorf("%s: got %v and of the trace %v, want %q and no trace", text, err, statErr, want)
		}
	}
	run(t, "pl p (1000) tr a [0,0] p ->", petri.Options{MaxFirings: 1000})

	ctx, cancel := context.WithCancel(t.Context())
	_, err := petri.Run(ctx, parse(t, "tr a [1,1]"), petri.Options{Until: lookahead.Forever, Fired: func(time.Duration, string) error { cancel(); return nil }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancelled run", err)
	}
}

func TestEncodings(t *testing.T) {
	for _, text := range []string{
		"# réseau\npl café (2)\ntr t [1,1] café ->\n",
		`<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<pnml><net><place id="café"><initialMarking><text>2</text></initialMarking></place></net></pnml>`,
	} {
		want, _ := run(t, text, petri.Options{Until: time.Minute})
		wide := []byte{0xff, 0xfe}
		for _, unit := range utf16.Encode([]rune(text)) {
			wide = append(wide, byte(unit), byte(unit>>8))
		}
		for _, variant := range []string{
			"\ufeff" + text, string(wide), strings.ReplaceAll(text, "é", "\xe9"), "\n\n" + strings.TrimSpace(text),
			strings.ReplaceAll(text, "\n", " \r\n"), strings.ReplaceAll(text, "\n", "\r"),
		} {
			if got, _ := run(t, variant, petri.Options{Until: time.Minute}); !reflect.DeepEqual(got, want) {
				t.Errorf("%q: got %+v, want %+v", variant, got, want)
			}
		}
	}
}
