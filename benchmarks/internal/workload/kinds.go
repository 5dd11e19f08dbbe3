package workload

import (
	"fmt"
	"time"
)

// Kinds returns one workload for each common kind of model.
func Kinds() []Workload {
	return []Workload{
		{Name: "heat", Cells: 1 << 20, Until: 60 * time.Millisecond, space: heat},
		{Name: "life", Cells: 1 << 20, Until: 60 * time.Millisecond, space: life},
		{Name: "tissue", Cells: 1 << 17, Until: 50 * time.Millisecond, space: tissue},
		{Name: "flow", Cells: 1 << 17, Until: 300 * time.Millisecond, space: flow},
		{Name: "front", Cells: 1 << 19, Until: time.Hour, space: front},
	}
}

const (
	plate = `
delay : transport
border : wrapped
neighborhood : vonNeumann 1
`
	noise  = "initial : out { 1000 * random }\n"
	around = "((-1,0) + (1,0) + (0,-1) + (0,1))"
	// diffuse changes every cell of a noisy plate at every step.
	diffuse = "0.5 * (0,0) + 0.125 * " + around
)

func heat(cells int) space {
	return space{size: square(cells), keys: plate + noise, rules: "rule : { " + diffuse + " } 1 { t }"}
}

func life(cells int) space {
	return space{size: square(cells), keys: `
delay : transport
border : wrapped
neighborhood : moore 1
initial : out { if(random < 0.35, 1, 0) }`, rules: `
rule : 1 1 { trueCount = 3 }
rule : 1 1 { trueCount = 4 and (0,0) = 1 }
rule : 0 1 { t }`}
}

// tissue is a sheet of Hodgkin-Huxley membrane that rests at -65 mV, excited along every 64th row.
// One model millisecond is an Euler step of 0.025 ms.
func tissue(cells int) space {
	return space{size: square(cells), keys: plate + `
stateVariables : m h n
stateValues : 0.053 0.596 0.318
initial : out { if(remainder(cellPos(0), 64) < 3, 10, -65.5) }`, rules: `
let : v = (0,0)
let : openM = 0.1 * (v + 40) / (1 - exp(-0.1 * (v + 40)))
let : shutM = 4 * exp((v + 65) / -18)
let : openH = 0.07 * exp(-0.05 * (v + 65))
let : shutH = 1 / (1 + exp(-0.1 * (v + 35)))
let : openN = 0.01 * (v + 55) / (1 - exp(-0.1 * (v + 55)))
let : shutN = 0.125 * exp(-0.0125 * (v + 65))
let : current = 120 * $m * $m * $m * $h * (50 - v) + 36 * $n * $n * $n * $n * (-77 - v) + 0.3 * (-54.4 - v)
rule : { v + 0.025 * (current + 1.5 * (` + around + ` - 4 * v)) }
       { $m := $m + 0.025 * (openM - (openM + shutM) * $m);
         $h := $h + 0.025 * (openH - (openH + shutH) * $h);
         $n := $n + 0.025 * (openN - (openN + shutN) * $n); } 1 { t }`}
}

// flow carries dye round a closed channel. Each row has a period of its own, from 5 to 50 ms,
// and the port tick wakes it when that has passed.
func flow(cells int) space {
	rows := side(cells / 8)
	return space{size: []int{rows, cells / rows}, keys: `
delay : transport
border : wrapped
neighbors : (0,0) (0,-1) (-1,0) (1,0)
neighborPorts : tick
stateVariables : moves
stateValues : 0
initial : out { random }`, rules: fmt.Sprintf(`
let : period = 5 + trunc(46 * power(cellPos(0) / %d, 2))
rule : { ~out := 0.9 * (0,-1) + 0.05 * ((-1,0) + (1,0)); ~tick := $moves; }
       { $moves := $moves + 1; } { period } { (0,0)~tick = $moves }
rule : { } 0 { t }`, rows)}
}

// front spreads from the middle. A cell catches (1) after a delay of its own, and is spent (2) soon after.
func front(cells int) space {
	return space{size: square(cells), keys: fmt.Sprintf(`
delay : inertial
border : nowrapped
neighborhood : moore 1
initial : out { if(cellPos(0) = %d and cellPos(1) = %[1]d, 1, 0) }`, side(cells)/2), rules: `
let : dampness = remainder(cellPos(0) * cellPos(0) * 37 + cellPos(1) * 101 + cellPos(0) * cellPos(1) * 13, 83)
rule : 2 300 { (0,0) = 1 }
rule : 1 { 12 + dampness } { (0,0) = 0 and trueCount > 0 }
rule : { (0,0) } 1 { t }`}
}
