//go:build invariants

package pending

import (
	"fmt"
	"strings"
	"testing"

	"github.com/celldevs/celldevs/lookahead"
)

func TestMisuseBreaksAnInvariant(t *testing.T) {
	at := lookahead.Instant{Time: 5}
	for want, misuse := range map[string]func(g *rig){
		"is queued for": func(g *rig) {
			g.queue.Take(at)
			g.queue.At(at)
		},
		"were passed over": func(g *rig) {
			g.queue.At(at)
			g.queue.Take(at.After(1))
		},
		"due after their round": func(g *rig) {
			g.queue.Due.AddCell(0, 0, 1)
			g.queue.EndRound()
		},
		"has not got back": func(g *rig) {
			g.queue.Due.pool.column()
			g.queue.EndRound()
		},
		"a value starts with plane 1": func(g *rig) {
			g.queue.Due.AddCell(1, 0, 1)
			g.queue.Due.Each(nil, nil)
		},
		"read before Commit": func(g *rig) { g.writer.Through(0) },
		"comes after Commit": func(g *rig) {
			g.queue.Due.Store(g.writer)
			g.writer.Cell(0, 0, 1)
		},
	} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("got %s, want an invariant with %q", got, want)
				}
			}()
			misuse(newRig(t, 1))
		}()
	}
}
