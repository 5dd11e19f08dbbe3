package builtin_test

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim"
)

const ms = time.Millisecond

// alone returns a model file whose top model has the ports of its one component, m.
func alone(class, inputs, outputs, keys string) string {
	text := fmt.Sprintf("[m]\n%s\n[top]\ncomponents : m@%s\nin : %s\nout : %s\n", keys, class, inputs, outputs)
	for port := range strings.FieldsSeq(inputs) {
		text += fmt.Sprintf("link : %s %[1]s@m\n", port)
	}
	for port := range strings.FieldsSeq(outputs) {
		text += fmt.Sprintf("link : %s@m %[1]s\n", port)
	}
	return text
}

func files(text string) fstest.MapFS {
	return fstest.MapFS{"m.ma": {Data: []byte(text)}, "Line.net": {Data: []byte("pl Stock (1) tr make [1.5,2.5] Stock -> made")}}
}

func run(t *testing.T, text string, until time.Duration, events ...sim.Event) (sent []sim.Event, err error) {
	model, err := sim.Load("m.ma", sim.FromFS(files(text)))
	if err == nil {
		_, err = sim.Run(t.Context(), model, sim.Options{Until: &until, Events: events, Output: func(e sim.Event) error {
			sent = append(sent, e)
			return nil
		}})
	}
	return sent, err
}

func event(at time.Duration, port string, x ...float64) sim.Event {
	if len(x) == 1 {
		return sim.Event{Time: at, Port: port, Value: rules.Number(x[0])}
	}
	return sim.Event{Time: at, Port: port, Value: rules.Tuple(x...)}
}

func TestClasses(t *testing.T) {
	queue := alone("Queue", "in done", "out", "preparation : 0:0:0:20")
	transducer := alone("Transducer", "arrived solved", "throughput cpuusage", "frecuence : 0:0:0:500 timeUnit : 0:0:2:0")
	for name, c := range map[string]struct {
		text   string
		events []sim.Event
		want   string
	}{
		"a generator sends once more if stopped when due": {
			alone("Generator", "stop", "out", "distribution : constant value : -0.125 initial : 3 increment : -2"),
			[]sim.Event{event(250*ms, "stop", 0)}, "3@0s 1@125ms -1@250ms"},
		"a duration has single precision": {
			alone("GENERATOR", "stop", "out", "distribution : constant value : 0.6"), nil, "0@0s 1@600.000024ms"},
		"unless the arithmetic is exact": {
			alone("generator", "stop", "out", "distribution : constant value : 0.6") + "arithmetic : exact", nil, "0@0s 1@600ms"},
		"a queue keeps its clock at an arrival, and takes done first": {
			queue, []sim.Event{event(5*ms, "in", 1, 2), event(10*ms, "in", 3), event(40*ms, "done", 0), event(90*ms, "in", 4), event(90*ms, "done", 0)},
			"[1,2]@25ms 3@60ms 4@110ms"},
		"done can come before the head is sent": {
			queue, []sim.Event{event(5*ms, "in", 1), event(10*ms, "done", 0)}, ""},
		"done needs an item": {queue, []sim.Event{event(5*ms, "done", 0)}, "m at 5ms: got a value on port done, but the queue is empty"},
		"a new job displaces the running one": {
			alone("CPU", "in", "out", "distribution : constant value : 0.25"),
			[]sim.Event{event(0, "in", 8), event(100*ms, "in", 6), event(100*ms, "in", -2.9), event(350*ms, "in", -0.5)}, "-2@350ms 0@600ms"},
		"a transducer counts an interval once, however many jobs end it": {
			transducer, []sim.Event{event(0, "arrived", 1), event(0, "arrived", 2), event(250*ms, "solved", 1), event(250*ms, "solved", 2), event(250*ms, "arrived", 3)},
			"8@500ms 1.5@500ms 4@1s 1.25@1s"},
		"a job arrives once":    {transducer, []sim.Event{event(0, "arrived", 1), event(ms, "arrived", 1)}, "m at 1ms: job 1 arrived, but it is open already"},
		"a solved job was open": {transducer, []sim.Event{event(ms, "solved", 1)}, "m at 1ms: job 1 was solved, but it is not open"},
		"QSS1 takes a plain number": {
			alone("QSS1", "in", "out", "x0 : 2 dQMin : 0.5 dQRel : 0 gain : -4"), []sim.Event{event(600*ms, "in", 0.625)}, "[2,0]@0s [1.5,0]@800ms [1,0]@1s"},
		"QSS2 follows x = 4t²": {
			alone("QSS2", "in", "out", "x0 : 0 dQMin : 1 dQRel : 0"), []sim.Event{event(0, "in", 0, 8)}, "[0,0,0]@0s [1,4,0]@500ms [4,8,0]@1s"},
		"QSS3 follows x = 8t³": {
			alone("QSS3", "in", "out", "x0 : 0 dQMin : 1 dQRel : 0"), []sim.Event{event(0, "in", 0, 0, 24)}, "[0,0,0,0]@0s [1,6,12,0]@500ms [8,24,24,0]@1s"},
		"a net takes tokens and reports firings": {
			alone("Petri", "stock", "make", "net : line.net unit : 100ms times : discrete"), []sim.Event{event(500*ms, "stock", 2)}, "1@200ms 2@700ms 3@900ms"},
		"tokens are whole": {
			alone("Petri", "stock", "make", "net : Line.net"), []sim.Event{event(0, "stock", 0.5)}, "Stock of m at 0s: got 0.5, want a whole number of tokens to add"},
	} {
		sent, err := run(t, c.text, time.Second, c.events...)
		var words []string
		for _, e := range sent {
			words = append(words, fmt.Sprint(e.Value, "@", e.Time))
		}
		if err != nil {
			words = []string{err.Error()}
		}
		if got := strings.Join(words, " "); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestFaultyParameters(t *testing.T) {
	for _, c := range [][3]string{
		{"Generator", "distribution : zipf", `distribution in [m]: got "zipf", want constant, normal`},
		{"Generator", "distribution : normal mean : 1", "deviation in [m]: got no value"},
		{"CPU", "distribution : exponential mean : -1", "mean in [m]: got -1, want 0 or more"},
		{"CPU", "distribution : chi degreesfreedom : 0", "degreesFreedom in [m]: got 0, want more than 0"},
		{"Queue", "", "preparation in [m]: got no value"},
		{"Transducer", "frecuence : 0:0:0:0", "frecuence in [m]: got no time"},
		{"QSS2", "x0 : 1 dQMin : 0 dQRel : 0", "dQMin in [m]: got 0, want more than 0"},
		{"Petri", "net : absent.net", "absent.net"},
		{"Petri", "net : m.ma", `net in [m]: m.ma:1:1: got "[", want a declaration`},
		{"Petri", "net : line.net times : whole", `times in [m]: got "whole", want dense or discrete`},
	} {
		if _, err := run(t, alone(c[0], "", "", c[1]), 0); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s with %q: got %v, want %s", c[0], c[1], err, c[2])
		}
	}
}

func TestDistributions(t *testing.T) {
	for keys, want := range map[string][2]float64{ // the mean and the variance
		"exponential mean : 2":          {2, 4},
		"poisson mean : 3":              {3, 3},
		"chi degreesFreedom : 4":        {4, 8},
		"normal mean : 0 deviation : 2": {2 * math.Sqrt(2/math.Pi), 4 * (1 - 2/math.Pi)}, // folded
	} {
		sent, err := run(t, alone("Generator", "", "out", "distribution : "+keys), 20*time.Hour)
		if err != nil {
			t.Fatal(err)
		}
		n := float64(len(sent) - 1)
		mean, variance := sent[len(sent)-1].Time.Seconds()/n, 0.0
		for i := 1; i < len(sent); i++ {
			variance += math.Pow((sent[i].Time-sent[i-1].Time).Seconds()-mean, 2) / n
		}
		if math.Abs(mean/want[0]-1) > 0.03 || math.Abs(variance/want[1]-1) > 0.07 {
			t.Errorf("%s: got mean %v and variance %v, want %v", keys, mean, variance, want)
		}
	}
}

// oscillator integrates x' = y and y' = -x from (0, 1), so that x is the sine of the time.
func oscillator(order int) string {
	return fmt.Sprintf(`[top] components : x@QSS%d y@QSS%[1]d out : x link : out@x in@y out@y in@x out@x x
		[x] x0 : 0 dQMin : 0.001 dQRel : 0
		[y] x0 : 1 dQMin : 0.001 dQRel : 0 gain : -1`, order)
}

func TestIntegratorsFollowTheSine(t *testing.T) {
	steps := math.MaxInt
	for order := 1; order <= 3; order++ {
		sent, err := run(t, oscillator(order), 10*time.Second)
		if err != nil || len(sent) > steps/3 || sent[len(sent)-1].Time < 9*time.Second {
			t.Fatalf("QSS%d: got %d steps and %v, want far fewer than the %d of the order below, up to the end", order, len(sent), err, steps)
		}
		steps = len(sent)
		for _, e := range sent {
			if math.Abs(e.Value.Float()-math.Sin(e.Time.Seconds())) > 0.01 {
				t.Fatalf("QSS%d: got %v at %v, want the sine", order, e.Value, e.Time)
			}
		}
	}
}

func TestDebugFile(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("m.csv", []byte(strings.Repeat("an older run\n", 9)), 0o666); err != nil {
		t.Fatal(err)
	}
	_, err := run(t, alone("QSS1", "in", "out", "x0 : 1 dQMin : 0.5 dQRel : 0 debug : 1"), time.Second, event(0, "in", 1))
	if got, _ := os.ReadFile("m.csv"); err != nil || string(got) != "0,1\n0.5,1.5\n1,2\n" {
		t.Errorf("got %q and %v", got, err)
	}
}
