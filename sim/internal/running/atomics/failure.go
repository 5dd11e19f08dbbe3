package atomics

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/internal/order"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// A Failure is the fault of an atomic model that ends a run.
type Failure struct {
	Model string
	At    lookahead.Instant
	Cause error

	actor     actorID
	component model.ComponentID
}

func (f *Failure) Error() string { return fmt.Sprintf("%s at %v: %v", f.Model, f.At.Time, f.Cause) }

func (f *Failure) Unwrap() error { return f.Cause }

// Rank makes the first component's failure the one reported, whichever process met its own first.
func (f *Failure) Rank() int64 {
	return int64(order.OfComponent(int(f.component)).OfMember(int64(f.actor)))
}

// checkLimit fails an actor that keeps a time going for too long.
func (g *group) checkLimit(a *actor) {
	const raise = "if that does end, raise the limit on rounds (-max-rounds)"
	switch limit := g.models.maxRounds; {
	case turnOf(g.now) > limit:
		g.fail(a, g.now, fmt.Errorf("still firing after %d firings at this one time%s; %s", limit, g.describeCompany(a), raise))
	case roundInTurn(g.now) > limit:
		g.fail(a, g.now, fmt.Errorf("a chain of zero time advances is still going after %d rounds; %s", limit, raise))
	}
}

// describeCompany names some others that have just fired in an actor's contest, which one group holds whole.
func (g *group) describeCompany(a *actor) string {
	const named = 7
	if a.contest == nil || a.contest.latestAt != g.now.Time {
		return ""
	}
	var names []string
	for _, other := range slices.SortedFunc(slices.Values(a.contest.latest), func(x, y *actor) int { return cmp.Compare(x.id, y.id) }) {
		if other != a && len(names) < named {
			names = append(names, g.models.name(other))
		}
	}
	if names == nil {
		return ""
	}
	return ", along with " + strings.Join(names, ", ")
}
