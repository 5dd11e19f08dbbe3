package rules

// A Cost is what one rule has done.
type Cost struct {
	Pos Position
	// Tested counts the evaluations that reached the rule's condition; Applied, those in which it held.
	Tested, Applied int64
	// Cycles is an estimate: the instructions that ran for the rule, each at a typical price.
	Cycles int64
}
