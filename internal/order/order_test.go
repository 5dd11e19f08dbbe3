package order

import (
	"slices"
	"testing"
)

func TestRoundsAreOrderedByTurnAndEndWithFinal(t *testing.T) {
	second := Round(MostRounds).NextTurn()
	if second.Turn() != 1 || second.InTurn() != 0 || (second+5).InTurn() != 5 || (second+5).NextTurn().Turn() != 2 {
		t.Errorf("got %#x for the first round of the second turn", second)
	}
	// A failure is found one turn, or one round, past the limit.
	last := Round(MostRounds)<<turnShift | MostRounds
	if past := last.NextTurn() + MostRounds + 1; past < last || past > Final {
		t.Errorf("got the round %#x past the limit, want it from %#x to %#x", past, last, Final)
	}
}

func TestRanksAreOrderedByComponentFirst(t *testing.T) {
	bag := []BagRank{FromPort(-1, 0), FromPort(-1, 9), FromPort(0, 0), FromPort(0, 1<<31-1), FromSelf(0), FromPort(1, 0)}
	if !slices.IsSorted(bag) || len(slices.Compact(slices.Clone(bag))) < len(bag) {
		t.Errorf("got the ranks %#x, want them to rise", bag)
	}
	if last := OfComponent(3).OfMember(MostMembers - 1); last >= OfComponent(4) || last <= OfComponent(3) {
		t.Errorf("got %#x for the last member of a component, want it before the next component", last)
	}
}

// Stored checkpoints and seeded results depend on these.
func TestTheBitsAreThoseOfEarlierReleases(t *testing.T) {
	got := []int64{int64(Round(7).NextTurn()), int64(FormulaRound(2)), int64(FromPort(2, 5)), int64(FromSelf(0)), int64(OfComponent(2).OfMember(3))}
	want := []int64{0x1_0000_0000, 0x1_0000_0002, 0x3_0000_0005, 0x1_ffff_ffff, 0x200_0000_0003}
	if !slices.Equal(got, want) {
		t.Errorf("got %#x, want %#x", got, want)
	}
}
