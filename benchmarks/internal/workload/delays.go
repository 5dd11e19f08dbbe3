package workload

import (
	"fmt"
	"time"
)

// Delays returns a workload for each kind of delay. All repeat themselves for ever.
func Delays() []Workload {
	var all []Workload
	for _, d := range []struct{ name, kind, delay string }{
		{"transport", "transport", "slow"},
		{"inertial", "inertial", "slow"},
		{"combined", "combined", "inertial(slow)"},
		{"selection", "combined", "inertial(slow, last(2))"},
		{"riseFall", "combined", "riseFall(slow, 2)"},
		{"direct", "combined", "direct"},
		// A timer that is always restarted leaves many cancelled outputs, whose time never comes.
		{"watchdog", "inertial", "3600000"},
		{"combinedWatchdog", "combined", "inertial(3600000)"},
	} {
		all = append(all, Workload{Name: d.name, Cells: 50_000, Until: 50 * time.Millisecond, space: chequered(d.kind, d.delay)})
	}
	return all
}

// chequered has every other cell send each millisecond. That gives the cells between them a new
// result each time, now higher and now lower, with the given delay.
func chequered(kind, delay string) func(int) space {
	return func(cells int) space {
		return space{size: square(cells), keys: "border : nowrapped\nneighborhood : vonNeumann 1\ndelay : " + kind, rules: fmt.Sprintf(`
let : slow = 2 + remainder(cellPos(0) * 7 + cellPos(1) * 3, 5)
rule : { time + 1 } 1 { even(cellPos(0) + cellPos(1)) }
rule : { 1 + time + 3 * remainder(time, 2) } { %s } { t }`, delay)}
	}
}
