package devs

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/text"
)

// A Class makes the atomic model that a model file declares as name@Class.
type Class func(p *Parameters) (*Atomic, error)

// Parameters are the keys of the section [name] that configures a component name@Class.
// A method that meets a missing or faulty value returns zero and remembers the fault,
// which stops the model from loading, so a class need not test each result.
type Parameters struct {
	// Name is the component's, and Pos is where it is declared.
	Name       string
	Pos        rules.Position
	Arithmetic rules.Arithmetic
	// Values holds the words after each key, and Positions the key's position. All are in lower case.
	Values    map[string][]string
	Positions map[string]rules.Position
	// Find locates a file that the section names.
	Find func(file string) (path string, err error)
	// Read finds such a file and returns its text as UTF-8, whatever its encoding and line ends.
	Read func(file string) (path, text string, err error)

	err error
}

// Has reports whether the section has a key.
func (p *Parameters) Has(key string) bool {
	_, ok := p.Values[strings.ToLower(key)]
	return ok
}

// Word returns the first word of a key.
func (p *Parameters) Word(key string) string {
	words := p.Values[strings.ToLower(key)]
	if len(words) == 0 {
		p.Refuse(key, errors.New("got no value, want one"))
		return ""
	}
	return words[0]
}

// Number returns the value of a key that holds a finite number.
func (p *Parameters) Number(key string) float64 {
	word := p.Word(key)
	if !isNumber(word) {
		p.Refuse(key, fmt.Errorf("got %q, want a number", word))
		return 0
	}
	x, _ := strconv.ParseFloat(word, 64)
	return x
}

// Time returns the value of a key that holds a time, such as 00:00:02:500 or 2.5s, or a number of milliseconds.
func (p *Parameters) Time(key string) time.Duration {
	word := p.Word(key)
	t, err := parseTime(word)
	if words := p.Values[strings.ToLower(key)]; len(words) > 1 && isNumber(word) && t != 0 {
		// A repeated key may follow the number, but a unit after a space would be lost.
		if _, notATime := parseTime(words[1]); notATime != nil {
			err = fmt.Errorf("got %q after a number, want one time with no spaces, such as 2.5s", words[1])
		}
	}
	if err != nil {
		p.Refuse(key, err)
		return 0
	}
	return t
}

func isNumber(word string) bool {
	x, err := strconv.ParseFloat(word, 64)
	return err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}

func parseTime(word string) (time.Duration, error) {
	if !isNumber(word) {
		return text.ParseTime(word)
	}
	milliseconds, _ := strconv.ParseFloat(word, 64)
	return text.Time(milliseconds, time.Millisecond)
}

// Refuse records a fault in a key, to be reported at the key's line. Only the first fault is kept.
func (p *Parameters) Refuse(key string, cause error) {
	if p.err != nil {
		return
	}
	pos, ok := p.Positions[strings.ToLower(key)]
	if !ok {
		pos = p.Pos
	}
	p.err = rules.Diagnostic{Pos: pos, Message: fmt.Sprintf("%s in [%s]: %v", key, p.Name, cause)}
}

// Err returns the first fault.
func (p *Parameters) Err() error { return p.err }
