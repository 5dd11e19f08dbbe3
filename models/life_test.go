package models_test

import (
	"math"
	"testing"
	"time"

	"github.com/celldevs/celldevs/sim"
)

const generation = 100 * time.Millisecond

func TestAGliderMovesOneCellInFourGenerations(t *testing.T) {
	const size = 9
	for _, moves := range []int{0, 1, 7, size} {
		want := make([]float64, size*size)
		for _, cell := range [][2]int{{0, 1}, {1, 2}, {2, 0}, {2, 1}, {2, 2}} {
			want[(cell[0]+moves)%size*size+(cell[1]+moves)%size] = 1
		}
		got := valuesAt(t, time.Duration(4*moves)*generation, "life", sim.Set("size", size), sim.Set("density", 0))
		wantSquare(t, size, got, want, 0)
	}
}

func TestLifeMatchesAPlainLoop(t *testing.T) {
	const size, generations = 75, 50
	board := valuesAt(t, 0, "life", sim.Set("size", size))
	alive := 0.0
	for _, cell := range board {
		alive += cell
	}
	if share := alive / (size * size); math.Abs(share-0.3) > 0.03 {
		t.Errorf("got %.3f of the cells alive at the start, want about 0.3", share)
	}
	for range generations {
		next := make([]float64, len(board))
		for i, cell := range board {
			neighbours := -cell
			for row := i/size + size - 1; row <= i/size+size+1; row++ {
				for column := i%size + size - 1; column <= i%size+size+1; column++ {
					neighbours += board[row%size*size+column%size]
				}
			}
			if neighbours == 3 || neighbours == 2 && cell == 1 {
				next[i] = 1
			}
		}
		board = next
	}
	wantSquare(t, size, valuesAt(t, generations*generation, "life", sim.Set("size", size)), board, 0)
}
