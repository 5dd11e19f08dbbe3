package kernel

import (
	"fmt"
	"slices"
	"strings"
)

// A Set is one implementation of the instructions. The zero Set is the pure-Go one.
type Set struct {
	level level
	// threaded keeps a vector set from making machine code.
	threaded bool
}

type level uint8

const (
	pureGo level = iota
	avx2
	avx512
)

var levelNames = [...]string{pureGo: "go", avx2: "avx2", avx512: "avx512"}

const threadedSuffix = "-threaded"

// Name returns go, avx2 or avx512; or one of the last two with "-threaded", if it makes no machine code.
func (s Set) Name() string {
	if s.threaded {
		return levelNames[s.level] + threadedSuffix
	}
	return levelNames[s.level]
}

// Available returns the sets that this build runs on this processor, best first.
func Available() []Set { return append(vectorSets(), Set{}) }

// Named returns the set of that name, or the best one if name is empty.
func Named(name string) (Set, error) { return choose(name, Available()) }

func choose(name string, available []Set) (Set, error) {
	wanted := strings.ToLower(strings.TrimSpace(name))
	var names []string
	for _, s := range available {
		if wanted == "" || wanted == s.Name() {
			return s, nil
		}
		names = append(names, s.Name())
	}
	if slices.Contains(levelNames[:], strings.TrimSuffix(wanted, threadedSuffix)) {
		return Set{}, fmt.Errorf("this processor or build lacks the kernel set: got %q, want %s", name, strings.Join(names, " or "))
	}
	return Set{}, fmt.Errorf("unknown kernel set: got %q, want %s", name, strings.Join(names, " or "))
}

// A Caller carries out the Call instructions of a program.
type Caller interface {
	// Call does the work of that number for the given lanes.
	Call(number int, lanes uint64)
}

// Code is a program linked for one Set. It never changes, so goroutines may share it.
type Code struct {
	level   level
	program []Instruction
	vectorCode
	footprint
}

// Link prepares a program to run. Its end acts as a Return. It panics if the program is malformed.
func (s Set) Link(program []Instruction) *Code {
	c := &Code{level: s.level, footprint: measure(program)}
	c.program = append(slices.Clone(program), Instruction{Op: Return})
	c.link(s)
	return c
}

// Run evaluates the program on the lanes of f.Masks[0]. It panics rather than reach outside f.
//
// A set may split the batch into parts of whole strips, and take each through the whole program.
// Skips and Calls then see only the lanes of the current part, and a part with no lane to
// evaluate may be left out, its masks and columns untouched.
func (c *Code) Run(f *Frame, caller Caller) { c.run(f, caller) }
