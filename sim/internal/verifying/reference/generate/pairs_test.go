package generate

import (
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/celldevs/celldevs/sim/internal/reading/modelfile"
	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// A refusal is a feature that the loader does not allow beside some others.
type refusal struct {
	feature string
	beside  []string
	// add gives the feature to a space.
	add     func(*subject)
	message string
}

func addDelay(d ref.Delay) func(*subject) {
	return func(s *subject) { s.rules[0].Delay = d }
}

var (
	notCombined = []string{"delay: transport", "delay: inertial"}
	notFlat     = []string{"dimensions: 1", "dimensions: 3", "dimensions: 4"}
	oneRow      = []ref.Row{{Values: []float64{1}}}

	refusals = []refusal{
		{"transport(d)", notCombined, addDelay(ref.Delay{Kind: ref.Transport, Length: whole(1)}), "combined"},
		{"inertial(d)", notCombined, addDelay(ref.Delay{Kind: ref.Inertial, Length: whole(1)}), "combined"},
		{"selection", notCombined, addDelay(ref.Delay{Kind: ref.Inertial, Length: whole(1), Selection: ref.Selection{Name: "last", N: 1}}), "combined"},
		{"riseFall", notCombined, addDelay(ref.Delay{Kind: ref.RiseFall, Length: whole(1), Fall: whole(2)}), "combined"},
		{"direct", notCombined, addDelay(ref.Delay{Kind: ref.Direct}), "combined"},
		{"initialRow", notFlat, func(s *subject) { s.Rows = oneRow }, "dimensions, want 2"},
		{"initialRowValue", notFlat, func(s *subject) { s.DigitRows = oneRow }, "dimensions, want 2"},
	}
)

// soakModels is the least number of models that a long run should have. Every pair must occur within it.
const soakModels = 10_000

func TestEveryPairOfFeaturesIsGeneratedOrRefused(t *testing.T) {
	t.Parallel()
	var missing [][2]int
	for j, second := range features {
		for i, first := range features[:j] {
			if !first.excludes(second) && !isRefused(first, second) && !isRefused(second, first) {
				missing = append(missing, [2]int{i, j})
			}
		}
	}
	pairs, seed, has := len(missing), uint64(0), make([]bool, len(features))
	for ; seed < soakModels && len(missing) > 0; seed++ {
		for _, s := range subjects(seed) {
			for i, f := range features {
				has[i] = f.in(s)
			}
			missing = slices.DeleteFunc(missing, func(pair [2]int) bool { return has[pair[0]] && has[pair[1]] })
		}
	}
	t.Logf("%d features, %d pairs, %d models", len(features), pairs, seed)
	for _, pair := range missing {
		t.Errorf("no space has %q with %q; generate that, or have the loader refuse it", features[pair[0]].name, features[pair[1]].name)
	}
}

func TestTheLoaderRefusesThePairsThatAreNotGenerated(t *testing.T) {
	for _, r := range refusals {
		for _, other := range r.beside {
			s := firstWith(t, named(t, other))
			if err := loadError(s.Model); err != nil {
				t.Fatalf("%s alone: %v", other, err)
			}
			r.add(s)
			if !named(t, r.feature).in(s) {
				t.Fatalf("%s was not added", r.feature)
			}
			if err := loadError(s.Model); err == nil || !strings.Contains(err.Error(), r.message) {
				t.Errorf("%s with %s: got error %v, want one that says %q", r.feature, other, err, r.message)
			}
		}
	}
}

func isRefused(f, other feature) bool {
	return slices.ContainsFunc(refusals, func(r refusal) bool { return r.feature == f.name && slices.Contains(r.beside, other.name) })
}

func subjects(seed uint64) (all []*subject) {
	m := build(seed)
	for _, c := range m.Components {
		if c.Space != nil {
			all = append(all, newSubject(m, c))
		}
	}
	return all
}

func named(t *testing.T, name string) feature {
	i := slices.IndexFunc(features, func(f feature) bool { return f.name == name })
	if i < 0 {
		t.Fatalf("no feature is named %q", name)
	}
	return features[i]
}

func firstWith(t *testing.T, f feature) *subject {
	for seed := range uint64(soakModels) {
		if s := subjects(seed)[0]; f.in(s) {
			return s
		}
	}
	t.Fatalf("no model has %q", f.name)
	return nil
}

func loadError(m *ref.Model) error {
	files := fstest.MapFS{}
	for name, text := range m.Files() {
		files[name] = &fstest.MapFile{Data: []byte(text)}
	}
	_, report := modelfile.Load(ref.ModelFile, modelfile.Options{FS: files})
	return report.Err()
}
