package tpn

import (
	"fmt"
	"strings"
	"testing"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/netfile"
	"github.com/celldevs/celldevs/sim/internal/running/atomics"
)

// sharedPlace returns a net of n transitions that each fire once, and have an arc with one full place.
func sharedPlace(tb testing.TB, n int, arcs func(i int) string) *model.Model {
	var text strings.Builder
	fmt.Fprintf(&text, "pl stock (%d)\n", n*n)
	for i := range n {
		fmt.Fprintf(&text, "pl ready%d (1)\ntr t%[1]d [0,9] ready%[1]d %s\n", i, arcs(i))
	}
	net, err := netfile.Parse("shared.net", text.String())
	if err != nil {
		tb.Fatal(err)
	}
	component, err := Assemble(net, Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return &model.Model{Components: []model.Component{{Name: "net", Atomic: component}}}
}

// work runs a net until it is dead, and counts the transitions of its atomic models.
func work(tb testing.TB, m *model.Model) int64 {
	network := lookahead.New()
	models, err := atomics.Start(network, m, atomics.Options{CPUs: 1})
	if err == nil {
		_, err = network.Run(tb.Context(), lookahead.Forever, 1)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return models.Transitions()
}

func TestWorkFollowsTheFirings(t *testing.T) {
	const n = 500
	for name, arcs := range map[string]func(int) string{
		"taking":        func(int) string { return "stock ->" },
		"own weights":   func(i int) string { return fmt.Sprintf("stock*%d ->", i+1) },
		"giving back":   func(int) string { return "stock -> stock" },
		"up to a bound": func(i int) string { return fmt.Sprintf("stock?-%d -> stock", 2*n*n+i) },
	} {
		// A firing takes two steps of its transition and two of each of its places; one place starts with each.
		if got := work(t, sharedPlace(t, n, arcs)); got < 6*n || got > 8*n {
			t.Errorf("%s: got %d steps for %d firings, want about 7 for each", name, got, n)
		}
	}
}

func BenchmarkSharedPlace(b *testing.B) {
	for _, n := range []int{2000, 8000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			m := sharedPlace(b, n, func(int) string { return "stock ->" })
			for b.Loop() {
				work(b, m)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/firing")
		})
	}
}
