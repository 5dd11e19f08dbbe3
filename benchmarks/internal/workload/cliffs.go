package workload

import (
	"fmt"
	"math"
	"time"
)

// Cliffs returns the unusual cases, whose cost for one evaluation must not grow with their size.
func Cliffs() []Workload {
	const ms = time.Millisecond
	return []Workload{
		{Name: "cube", Cells: 250_000, Until: 100 * ms, space: cube},
		{Name: "wide", Cells: 250_000, Until: 100 * ms, space: thin(1)},
		{Name: "tall", Cells: 250_000, Until: 100 * ms, space: thin(0)},
		{Name: "neighbours200", Cells: 50_000, Until: 40 * ms, space: manyNeighbours},
		{Name: "rules1000", Cells: 20_000, Until: 15 * ms, space: manyRules},
		{Name: "ports30variables60", Cells: 20_000, Until: 30 * ms, space: manyPlanes},
		{Name: "zones", Cells: 100_000, Until: 100 * ms, space: manyZones},
		{Name: "draws", Cells: 100_000, Until: 30 * ms, space: draws},
		{Name: "realDelays", Cells: 10_000, Until: 15 * ms, space: realDelays},
		{Name: "cascades", Cells: 100_000, Until: 5 * ms, space: cascades},
		{Name: "tenActive", Cells: 10_000_000, Until: 20 * time.Second, space: tenActive},
		{Name: "linked", Cells: 250_000, Until: 100 * ms, space: linked},
		{Name: "fixed", Cells: 100_000, Until: 100 * ms, space: quantized("fixed")},
		{Name: "hysteresis", Cells: 100_000, Until: 100 * ms, space: quantized("hysteresis")},
		{Name: "dynamic1", Cells: 100_000, Until: 100 * ms, space: quantized("dynamic1")},
		{Name: "dynamic2", Cells: 100_000, Until: 100 * ms, space: quantized("dynamic2")},
		{Name: "tiles256", Cells: 250_000, Until: 100 * ms, Tiles: 256, space: heat},
		{Name: "cpus64", Cells: 250_000, Until: 100 * ms, CPUs: 64, space: heat},
		{Name: "small", Cells: 400, Until: 100 * ms, space: life},
	}
}

func cube(cells int) space {
	n := int(math.Round(math.Cbrt(float64(cells))))
	return space{size: []int{n, n, n}, keys: plate + noise,
		rules: "rule : { 0.4 * (0,0,0) + 0.1 * ((-1,0,0) + (1,0,0) + (0,-1,0) + (0,1,0) + (0,0,-1) + (0,0,1)) } 1 { t }"}
}

// thin is a plate three cells across, and long on the given axis.
func thin(axis int) func(int) space {
	return func(cells int) space {
		s := heat(cells)
		s.size = []int{3, 3}
		s.size[axis] = cells / 3
		return s
	}
}

// manyNeighbours averages a block of 10 by 20 cells, and adds 1 so that it never settles.
func manyNeighbours(cells int) space {
	offset := func(i int) string { return fmt.Sprintf("(%d,%d)", i/20-5, i%20-10) }
	return space{size: square(cells), keys: "delay : transport\nborder : wrapped\n" + noise + "neighbors : " + join(200, " ", offset),
		rules: "rule : { 1 + (" + join(200, " + ", offset) + ") / 200 } 1 { t }"}
}

// manyRules has a rule for each of 1,000 states, which leads to the next. Neighbours are in unrelated states.
func manyRules(cells int) space {
	return space{size: square(cells), keys: plate + "initial : out { trunc(1000 * random) }",
		rules: join(1000, "\n", func(i int) string {
			return fmt.Sprintf("rule : %d 1 { (0,0) = %d and (0,1) >= 0 }", (i+1)%1000, i)
		})}
}

// manyPlanes changes every port and variable at every step.
func manyPlanes(cells int) space {
	port := func(i int) string {
		if i == 0 {
			return "out"
		}
		return fmt.Sprint("p", i)
	}
	return space{size: square(cells),
		keys: plate + noise + "neighborPorts : " + join(29, " ", func(i int) string { return port(i + 1) }) +
			"\nstateVariables : " + join(60, " ", func(i int) string { return fmt.Sprint("v", i) }) +
			"\nstateValues : " + join(60, " ", func(i int) string { return fmt.Sprint(i) }),
		rules: "rule : { " + join(30, "\n  ", func(i int) string {
			return fmt.Sprintf("~%s := 0.5 * ((0,1)~%[1]s + (1,0)~%[1]s) + $v%d - $v%d;", port(i), 2*i+1, 2*i)
		}) + " }\n  { " + join(60, "\n  ", func(i int) string {
			return fmt.Sprintf("$v%d := $v%[1]d + 1 + 0.001 * (0,0);", i)
		}) + " } 1 { t }"}
}

// manyZones covers the plate with zones of 10 by 10 cells, which take turns among 100 sections.
// Section k keeps k in a variable.
func manyZones(cells int) space {
	const sections = 100
	n := side(cells) / 10
	return space{size: []int{10 * n, 10 * n},
		keys: plate + noise + "stateVariables : zone\nstateValues : -1\n" + join(n*n, "\n", func(i int) string {
			row, column := i/n*10, i%n*10
			return fmt.Sprintf("zone : z%d { (%d,%d)..(%d,%d) }", i%sections, row, column, row+9, column+9)
		}),
		rules: "rule : { } 0 { t }\n" + join(min(sections, n*n), "\n", func(k int) string {
			return fmt.Sprintf("\n[z%d]\nrule : { %s + %d } { $zone := %[1]d; } 1 { t }", k, diffuse, k+1)
		})}
}

func draws(cells int) space {
	return space{size: square(cells), keys: plate,
		rules: "rule : { " + diffuse + " + normal(0, 1) } 1 { random < 0.5 }\nrule : { " + diffuse + " + uniform(-1, 1) } 1 { t }"}
}

// realDelays gives each cell a period between 1 and 2 ms, to the nanosecond. A cell counts its periods.
func realDelays(cells int) space {
	return space{size: square(cells), keys: plate + `
stateVariables : period count seen
stateValues : 0 0 0
initial : $period { 1 + random }`, rules: `
rule : { $count } { $count := $count + 1; $seen := ` + around + `; } { $period } { (0,0) = $count }
rule : { } 0 { t }`}
}

// cascades counts milliseconds in the first row. Each count reaches the last row at the same time, one row a round.
func cascades(cells int) space {
	return space{size: square(cells), keys: "delay : transport\nborder : nowrapped\nneighbors : (0,0) (-1,0)", rules: `
rule : { (0,0) + 1 } 1 { cellPos(0) = 0 }
rule : { (-1,0) } 0 { t }`}
}

// tenActive has ten cells along the diagonal that count milliseconds.
func tenActive(cells int) space {
	n := side(cells)
	return space{size: []int{n, n}, keys: plate + join(10, "\n", func(i int) string {
		return fmt.Sprintf("stimulus : 0s 1 (%d,%[1]d)..(%[1]d,%[1]d)", (2*i+1)*n/20)
	}), rules: `
rule : { (0,0) + 1 } 1 { (0,0) > 0 }
rule : { } 0 { t }`}
}

// linked is a plate with one cell that a generator sets, between two steps, every 2.5 ms.
func linked(cells int) space {
	s := heat(cells)
	s.top = "components : pulse@Generator\nlink : out@pulse in@grid"
	s.keys += fmt.Sprintf("in : in\nlink : in in@grid(%d,%[1]d)\nportInTransition : in@grid(%[1]d,%[1]d) feed", s.size[0]/2)
	s.keys += "\nstateVariables : fed\nstateValues : -1"
	s.rules += `

[feed]
rule : 1000 { $fed := portValue(thisPort); } 1 { t }

[pulse]
distribution : constant
value : 0.0025`
	return s
}

// quantized is a plate that warms, so that it goes on crossing quanta, with a ripple, so that it also turns back.
func quantized(kind string) func(int) space {
	return func(cells int) space {
		keys := plate + noise + "quantum : 2\nquantizer : " + kind
		if kind == "dynamic1" || kind == "dynamic2" {
			keys += "\nratio : 0.05"
		}
		return space{size: square(cells), keys: keys, rules: "rule : { " + diffuse + " + remainder(time, 3) - 0.5 } 1 { t }"}
	}
}
