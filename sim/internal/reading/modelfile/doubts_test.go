package modelfile

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

func withRules(top, keys, rules string) files {
	return files{"m.ma": strings.Replace(oneSpace(top, keys), "rule : 1 10 { t }", rules, 1)}
}

func TestTheFirstWarning(t *testing.T) {
	for _, c := range []struct{ top, keys, rules, want string }{
		{"", "", "rule : 0.1 100.5 { (0,0) = 0.3 }  rule : 1 4.43 { t }", "the delay 4.43 is cut to 4 ms, by 9.71%"},
		{"", "", "rule : { " + strings.Repeat("0.1 + ", 2*source.MaxDiagnostics) + "1 } 0.5 { t }", "the delay 0.5 is cut to 0 ms, by 100%"},
		{"", "", "rule : 0.1 { if((0,0) = 1, 2, 2.5) } { t }", "the delay 2.5 is cut to 2 ms, by 20%"},
		{"", "", "rule : 0.1 { uniform(1, 3) } { t }", "a random delay with a mean of 2 is cut"},
		{"", "", "rule : 0.1 { uniform(100, 300) } { t }", "0.1 is read as"},
		{"", "", "rule : 0.1 100.5 { t }", "0.1 is read as"},
		{"", "", "rule : 1 100.5 { t }", "the delay 100.5 is cut to 100 ms, as in CD++"},
		{"parameter : d = 4.43", "defaultDelayTime : d  link : out@c(0,0) in@c(0,1)", "rule : 1 1 { t }", "the delay 4.43ms is cut to 4ms"},
		{"", "stimulus : 201 1 (0,0)", "rule : 1 100.5 { t }", "such as 200ms"},
		{"", "initialValue : 10^3", "rule : 1 1 { t }", "{power(a, b)}"},
		{"", "initialValue : 10^-3", "rule : 1 1 { t }", "{power(a, b)}"},
		{"stopTime : 10^3", "", "rule : 1 1 { t }", "{power(a, b)}"},
		{"parameter : x = 2  parameter : y = x^2", "", "rule : 1 1 { t }", "power(a, b)"},
		{"", "", "rule : { e^(2) } 1 { t }", "power(a, b)"},
		{"", "", "rule : { (0,0)^2 } 1 { t }", "power(a, b)"},
		{"parameter : K = 1  parameter : k = 2", "", "rule : 1 1 { t }", "letter case is ignored, so k is K"},
		{"", "", "let : V = 1  let : v = 2  rule : 1 1 { t }", "letter case is ignored"},
	} {
		_, report := withRules(c.top, c.keys, c.rules).load(Options{})
		// The usual keys are repeated on purpose.
		said := slices.DeleteFunc(report.Diagnostics, func(d rules.Diagnostic) bool { return strings.Contains(d.Message, "takes one value") })
		if len(said) == 0 || !strings.Contains(said[0].Message, c.want) {
			t.Errorf("%.80s: got %v, want first %s", c.top+c.keys+c.rules, said[:min(len(said), 3)], c.want)
		}
	}
}

func TestSleepWarning(t *testing.T) {
	const waits = "rule : 1 1 { time > 500 }  rule : 0 1 { t }"
	for _, c := range []struct {
		rules     string
		end, stop time.Duration
		want      string
	}{
		{waits, 0, time.Second, "m.ma:9:14: nothing happens after 0s, long before the stop time of 1s, although this condition holds time"},
		{waits, 499 * time.Millisecond, time.Second, "after 499ms"},
		{waits, 500 * time.Millisecond, time.Second, ""},
		{waits, 499 * time.Millisecond, 600 * time.Millisecond, "m.ma:9:14: nothing happens after 499ms, although this condition holds time and may change at 500ms"},
		{waits, 499 * time.Millisecond, 500 * time.Millisecond, ""},
		{"rule : { if(450 * 2 <= time, 1, 0) } 1 { t }", 800 * time.Millisecond, time.Second, "may change at 900ms"},
		{"rule : 1 1 { time - 900 < (0,0) or time > (0,0) }", 800 * time.Millisecond, time.Second, ""},
		{waits, 0, 0, ""},
		{waits, 0, lookahead.Forever, "after 0s, although"},
		{waits, 1, lookahead.Forever, ""},
		{"let : lucky = random < 0.5  rule : 1 1 { lucky }", 0, time.Second, "m.ma:9:15: nothing happens after 0s, long before the stop time of 1s, although this condition holds a random draw"},
		{"rule : { if(time > 5, 1, 0) } 1 { t }", 0, time.Second, "holds time"},
		{"rule : { time } { uniform(1, 2) } { (0,0) = 1 }", 0, time.Second, ""},
	} {
		got := withRules("", "", c.rules).mustLoad(t).SleepWarning(c.end, c.stop)
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s, from %v to %v: got %q, want %q", c.rules, c.end, c.stop, got, c.want)
		}
	}
}
