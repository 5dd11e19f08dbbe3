package models_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/celldevs/celldevs/sim"
)

// plainFire steps every cell of the paper's model once a millisecond, with no events.
func plainFire(size, steps int) []float64 {
	type cell struct{ ignition, ashAt int }
	const notYet = math.MaxInt
	cells := slices.Repeat([]cell{{notYet, notYet}}, size*size)
	now, next := make([]float64, size*size), make([]float64, size*size)
	for i := range now {
		if now[i] = 300; math.Hypot(float64(i/size-size/2), float64(i%size-size/2)) <= 4 {
			now[i] = 600
		}
	}
	at := func(row, column int) float64 { return now[min(max(row, 0), size-1)*size+min(max(column, 0), size-1)] }
	for step := range steps {
		for i, kelvin := range now {
			c, row, column := &cells[i], i/size, i%size
			conducted := 0.98689*kelvin + 0.0031*(at(row-1, column)+at(row+1, column)+at(row, column-1)+at(row, column+1)) + 0.213
			if kelvin >= 573 {
				c.ignition = min(c.ignition, step)
			}
			switch {
			case c.ignition == notYet:
				next[i] = max(kelvin, conducted)
			case kelvin > 333:
				next[i] = conducted + 2.74*math.Exp(-0.19*float64(step+1-c.ignition)/100)
			default:
				c.ashAt = min(c.ashAt, step+100)
				if next[i] = kelvin; step+1 >= c.ashAt {
					next[i] = 209
				}
			}
		}
		now, next = next, now
	}
	return now
}

func TestFireSpreadsAndBurnsOutAsAPlainLoopDoes(t *testing.T) {
	const size, steps = 44, 8000
	got := valuesAt(t, steps*time.Millisecond, "fire", sim.Set("size", size))
	// The model drops changes under 1e-8 K, which the loop keeps.
	wantSquare(t, size, got, plainFire(size, steps), 1e-3)
	if centre, edge, corner := got[size/2*size+size/2], got[size/2*size], got[0]; centre != 209 || edge < 573 || corner > 573 {
		t.Errorf("got %v K at the centre, %v at an edge and %v in a corner; want ash, fire and fuel", centre, edge, corner)
	}
}
