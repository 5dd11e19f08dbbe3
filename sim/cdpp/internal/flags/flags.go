// Package flags reads a command line the way CD++'s programs do: a value follows its letter
// directly or as the next argument, and of a repeated flag the leftmost wins.
package flags

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/text"
)

// A Syntax lists the flags of a program by their spelling, such as -m or --cpus.
type Syntax struct{ Switches, Valued []string }

// A Line is a parsed command line. Its getters return the default for a flag that is absent
// or faulty, and keep the first fault for Err.
type Line struct {
	values map[string]string
	order  []string
	err    error
}

// Parse reads args.
func (s Syntax) Parse(args []string) *Line {
	l := &Line{values: map[string]string{}}
	for i := 0; i < len(args) && l.err == nil; i++ {
		word := args[i]
		// Else -seed=2 would be read as -s and the event file ed=2.
		if name, _, _ := strings.Cut(word, "="); len(name) > 2 && slices.Contains(slices.Concat(s.Switches, s.Valued), "-"+name) && !s.mayBeAFile(word) {
			l.Failf("Invalid parameter %s; did you mean -%s?", word, name)
			break
		}
		for word != "" {
			name, value, attached := split(word)
			word = ""
			switch valued := slices.Contains(s.Valued, name); {
			case valued && !attached && i+1 < len(args):
				i++
				value = args[i]
			case valued && value == "":
				l.Failf("%s: got nothing, want a value", name)
			case valued:
			case !slices.Contains(s.Switches, name) || attached && len(name) > 2:
				l.Failf("Invalid parameter %s%s", args[i], s.suggest(args[i]))
				return l
			case attached:
				// Switches may share a dash, as in -bs.
				word, value = "-"+value, ""
			}
			if !l.Has(name) {
				l.values[name] = value
				l.order = append(l.order, name)
			}
		}
	}
	return l
}

// mayBeAFile reports whether a word such as -mensaje is a flag with the name of a file that exists.
func (s Syntax) mayBeAFile(word string) bool {
	_, err := text.Find(word[2:])
	return err == nil && slices.Contains(s.Valued, word[:2])
}

func split(word string) (name, value string, attached bool) {
	if strings.HasPrefix(word, "--") {
		return strings.Cut(word, "=")
	}
	if len(word) <= 2 {
		return word, "", false
	}
	return word[:2], word[2:], true
}

func (s Syntax) suggest(word string) string {
	if !strings.HasPrefix(word, "-") {
		return ": got a word without a flag, want a flag such as -m" + word
	}
	name, _, _ := strings.Cut(strings.TrimLeft(word, "-"), "=")
	long := map[string]bool{}
	for _, known := range slices.Concat(s.Switches, s.Valued) {
		if bare, ok := strings.CutPrefix(known, "--"); ok {
			long[bare] = true
		}
	}
	if long[name] && slices.Contains(s.Switches, "--"+name) {
		return ": write --" + name + ", without a value"
	}
	if !long[name] {
		name = rules.Nearest(name, slices.Sorted(maps.Keys(long)))
	}
	if name == "" {
		return ""
	}
	return "; did you mean --" + name + "?"
}

// Err returns the first fault.
func (l *Line) Err() error { return l.err }

// Failf records a fault, unless there is one already.
func (l *Line) Failf(format string, args ...any) {
	if l.err == nil {
		l.err = fmt.Errorf(format, args...)
	}
}

// Reject records that the value of a flag is not what it should be.
func (l *Line) Reject(name, want string) {
	l.Failf("%s: got %q, want %s", name, l.values[name], want)
}

// Has reports whether a flag was given.
func (l *Line) Has(name string) bool {
	_, ok := l.values[name]
	return ok
}

// Leftmost returns the first of these flags on the line, or "".
func (l *Line) Leftmost(names ...string) string {
	for _, name := range l.order {
		if slices.Contains(names, name) {
			return name
		}
	}
	return ""
}

// String returns the value of a flag.
func (l *Line) String(name, otherwise string) string {
	if l.Has(name) {
		return l.values[name]
	}
	return otherwise
}

// Required returns the value of a flag that must be given, and that means what.
func (l *Line) Required(name, what string) string {
	if l.values[name] == "" {
		l.Failf("%s is missing: want %s", name, what)
	}
	return l.values[name]
}

// Int returns a whole number from low to high.
func (l *Line) Int(name string, otherwise, low, high int) int {
	return parsed(l, name, otherwise, fmt.Sprintf("a whole number from %d to %d", low, high), func(s string) (int, bool) {
		n, err := strconv.Atoi(s)
		return n, err == nil && low <= n && n <= high
	})
}

// Seed returns any 64-bit number without a sign.
func (l *Line) Seed(name string, otherwise uint64) uint64 {
	return parsed(l, name, otherwise, "a whole number, 0 or more", func(s string) (uint64, bool) {
		n, err := strconv.ParseUint(s, 10, 64)
		return n, err == nil
	})
}

// Magnitude returns a finite number that is not negative.
func (l *Line) Magnitude(name string, otherwise float64) float64 {
	return parsed(l, name, otherwise, "a number, 0 or more", func(s string) (float64, bool) {
		x, err := strconv.ParseFloat(s, 64)
		return x, err == nil && 0 <= x && x <= math.MaxFloat64
	})
}

// Time returns a model time.
func (l *Line) Time(name string, otherwise time.Duration) time.Duration {
	return parsed(l, name, otherwise, "a time such as 00:01:30:000", func(s string) (time.Duration, bool) {
		t, err := text.ParseTime(s)
		return t, err == nil
	})
}

func parsed[T any](l *Line, name string, otherwise T, want string, parse func(string) (T, bool)) T {
	if !l.Has(name) {
		return otherwise
	}
	value, ok := parse(strings.TrimSpace(l.values[name]))
	if !ok {
		l.Reject(name, want)
		return otherwise
	}
	return value
}
