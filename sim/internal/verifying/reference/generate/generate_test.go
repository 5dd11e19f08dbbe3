package generate

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"sync"
	"testing"
	"time"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// A sample is a model with its text and its outcome.
type sample struct {
	*ref.Model
	*ref.Outcome
	text string
}

// lively models spend most of their budget, over several instants, before any fault.
func (s sample) lively() bool {
	instants := slices.CompactFunc(slices.Clone(s.Trace), func(a, b ref.Sent) bool { return a.At == b.At })
	return len(instants) >= 5 && s.Evaluations+4*int64(len(instants)) > Budget(s.Model)/2
}

var census = sync.OnceValue(func() (c struct{ all, lively []sample }) {
	for seed := range uint64(210) {
		m, outcome := Model(seed)
		s := sample{m, outcome, m.Files()[ref.ModelFile]}
		c.all = append(c.all, s)
		if s.lively() {
			c.lively = append(c.lively, s)
		}
	}
	return c
})

// expect checks that at least three of the samples have a feature.
func expect(t *testing.T, samples []sample, feature string, has func(sample) bool) {
	t.Helper()
	n := 0
	for _, s := range samples {
		if has(s) {
			n++
			if n == 3 {
				return
			}
		}
	}
	t.Errorf("%s: got %d models, want at least 3", feature, n)
}

func anySpace(has func(*ref.Space) bool) func(sample) bool {
	return func(s sample) bool {
		return slices.ContainsFunc(s.Components, func(c *ref.Component) bool { return c.Space != nil && has(c.Space) })
	}
}

func TestMostModelsAreLively(t *testing.T) {
	all, lively := len(census().all), len(census().lively)
	t.Logf("%d of %d models are lively", lively, all)
	if lively < all*3/4 {
		t.Errorf("got %d lively models of %d, want three quarters", lively, all)
	}
}

func TestASeedGivesOneModel(t *testing.T) {
	for seed, s := range census().all[:10] {
		if again, _ := Model(uint64(seed)); again.String() != s.Model.String() {
			t.Errorf("seed %d gave two models", seed)
		}
	}
}

func TestLivelyModelsUseTheWholeLanguage(t *testing.T) {
	for _, pattern := range []string{
		`dim : \(\d+\)`, `dim : \(\d+,\d+\)`, `dim : \(\d+(,\d+){2}\)`, `dim : \(\d+(,\d+){3}\)`, `dim : .*\b1\b`,
		`dim : .*,(6[5-9]|[7-9]\d)\)`, `dim : .*,(129|1[3-9]\d|2\d\d)\)`, `dim : \(\d\d\d,`,
		`nowrapped`, `: wrapped`, `noflux`, `moore`, `vonNeumann`, `euclidean`,
		`delay : transport`, `delay : inertial`, `delay : combined`, `arithmetic : exact`, `parameter :`, `let :`,
		`initialRow`, `initialMapValue`, `initialVariablesValue`, `~p := [^{]*~p :=`, `\$v :=`,
		` xor `, ` imp `, ` eqv `, `not `, `ifu\(`, `undefCount`, `stateCount\(.*~p\)`, `random\b`, `normal\(`, `exp\(`,
		`portValue\(thisPort\)`, `send\(`, `else :`, `@Generator`, `stop@`, `nest\]`, `link : \S+\) \S+\)`, `out_p@`, `\)!\d`,
		`transport\(`, `inertial\(`, `first\(`, `last\(`, `range\(`, `riseFall\(`, `direct`,
		`bagCount`, `bagSum`, `bagMin`, `bagMax`, `bagFirst`, `bagLast`, `portValue\(\w\) :=`,
		`fixed`, `hysteresis`, `dynamic1`, `dynamic2`, `every`, `initial : \$`,
	} {
		re := regexp.MustCompile(pattern)
		expect(t, census().lively, pattern, func(s sample) bool { return re.MatchString(s.text) })
	}
	expect(t, census().lively, "an offset longer than the grid", anySpace(func(s *ref.Space) bool {
		return slices.ContainsFunc(s.Neighbours, func(o []int) bool { return s.Size[0] > 3 && max(o[0], -o[0]) > s.Size[0] })
	}))
}

func TestLivelyModelsSendEverySortOfValue(t *testing.T) {
	for feature, has := range map[string]func(before, s ref.Sent) bool{
		"an undefined value":  func(_, s ref.Sent) bool { return s.At.Time > 0 && math.IsNaN(s.Value.Number) },
		"an overflow":         func(_, s ref.Sent) bool { return s.Value.Number == -math.MaxFloat64 },
		"a tuple":             func(_, s ref.Sent) bool { return s.At.Time > 0 && len(s.Value.Tuple) > 1 },
		"a cascade":           func(_, s ref.Sent) bool { return s.At.Round > 10 },
		"a real-valued delay": func(_, s ref.Sent) bool { return s.At.Time%time.Microsecond%250 != 0 },
		"an hour's gap":       func(before, s ref.Sent) bool { return s.At.Time-before.At.Time > 59*time.Minute },
		"a send":              func(_, s ref.Sent) bool { return s.Port == "sa" },
		"an event":            func(_, s ref.Sent) bool { return s.Component == ref.Top },
		"two values on a port": func(before, s ref.Sent) bool {
			return s.At == before.At && s.Component == before.Component && s.Cell == before.Cell && s.Port == before.Port
		},
	} {
		expect(t, census().lively, feature, func(s sample) bool {
			for i := 1; i < len(s.Trace); i++ {
				if has(s.Trace[i-1], s.Trace[i]) {
					return true
				}
			}
			return false
		})
	}
	expect(t, census().lively, "an output", func(s sample) bool { return len(s.Left) > 5 })
}

func TestActivityIsDenseInSomeModelsAndThinInOthers(t *testing.T) {
	share := func(s sample) float64 {
		if len(s.Components) > 1 || s.Components[0].Space.Count() < 300 {
			return math.NaN()
		}
		instants := slices.CompactFunc(slices.Clone(s.Trace), func(a, b ref.Sent) bool { return a.At == b.At })
		return float64(s.Evaluations) / float64(len(instants)*s.Components[0].Space.Count())
	}
	expect(t, census().lively, "dense", func(s sample) bool { return share(s) > 0.99 })
	expect(t, census().lively, "thin", func(s sample) bool { return share(s) < 0.05 })
}

// A feature is only tested where taking it away would show.
func TestFeaturesChangeTheTrace(t *testing.T) {
	eachSpace := func(change func(*ref.Space)) func(*ref.Model) {
		return func(m *ref.Model) {
			m.Components = slices.Clone(m.Components)
			for i, c := range m.Components {
				if c.Space != nil {
					space := *c.Space
					change(&space)
					m.Components[i] = &ref.Component{Name: c.Name, Space: &space}
				}
			}
		}
	}
	for feature, remove := range map[string]func(*ref.Model){
		"links":                 func(m *ref.Model) { m.Links = nil },
		"bands":                 func(m *ref.Model) { m.Bands = ref.Quantizer{} },
		"the tolerance":         func(m *ref.Model) { m.Tolerance = nil },
		"scaling the tolerance": func(m *ref.Model) { m.Tolerance = cmp.Or(m.Tolerance, new(1e-8)) },
		"zones":                 eachSpace(func(s *ref.Space) { s.Zones = nil }),
		"port rules":            eachSpace(func(s *ref.Space) { s.PortRules = nil }),
		"confluent rules":       eachSpace(func(s *ref.Space) { s.Confluent = nil }),
		"quantizers":            eachSpace(func(s *ref.Space) { s.Quantizers = nil }),
		"stimuli":               eachSpace(func(s *ref.Space) { s.Stimuli = nil }),
		"the key initial":       eachSpace(func(s *ref.Space) { s.Fields = nil }),
	} {
		expect(t, census().lively, feature, func(s sample) bool {
			less := *s.Model
			remove(&less)
			if less.String() == s.Model.String() {
				return false
			}
			outcome := less.Fit(Budget(&less))
			n := min(len(outcome.Trace), len(s.Trace))
			return !slices.EqualFunc(outcome.Trace[:n], s.Trace[:n], func(a, b ref.Sent) bool {
				return a.At == b.At && a.Cell == b.Cell && a.Value.Identical(b.Value)
			})
		})
	}
}

func TestSomeModelsFault(t *testing.T) {
	for _, cause := range []string{`no rule is true`, `delay is`, `has no`} {
		re := regexp.MustCompile(cause)
		expect(t, census().all, cause, func(s sample) bool {
			return s.Fault != nil && s.Fault.At.Time > 0 && re.MatchString(s.Fault.Cause)
		})
	}
}

func TestShrinkKeepsOnlyWhatFails(t *testing.T) {
	for seed := uint64(0); seed < 3000; seed += uint64(Families) {
		m, s := Model(seed)
		if s.Fault == nil || s.Fault.Cause != "the delay is undefined" || Budget(m) > 2500 {
			continue
		}
		fails := func() bool {
			trial := *m
			outcome := trial.Fit(Budget(m))
			return outcome.Fault != nil && outcome.Fault.Cause == s.Fault.Cause
		}
		Shrink(m, fails)
		if rules := m.Component(s.Fault.Space).Space.Local.Rules; !fails() || len(rules) != 1 || len(rules[0].Results) > 0 {
			t.Errorf("seed %d: got\n%v\nwant one rule that only faults", seed, m)
		}
		return
	}
	t.Fatal("no small model has an undefined delay")
}
