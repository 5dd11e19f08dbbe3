package sweep

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// An Axis is a parameter of the model, and the values that it takes in turn.
type Axis struct {
	Name   string
	Values []float64
}

// ParseAxis reads NAME=ITEM,ITEM,... where an item is a number or a range FIRST:LAST:STEP, whose
// step is 1 if left out. Ranges are counted in decimal, so 0.1:0.5:0.1 has exactly 0.3 and 0.5.
func ParseAxis(s string) (Axis, error) {
	name, items, _ := strings.Cut(s, "=")
	axis := Axis{Name: strings.TrimSpace(name)}
	if axis.Name == "" || items == "" {
		return Axis{}, errors.New("want NAME=1,2,3 or NAME=FIRST:LAST:STEP")
	}
	for item := range strings.SplitSeq(items, ",") {
		if err := axis.add(item); err != nil {
			return Axis{}, err
		}
	}
	return axis, nil
}

func (a *Axis) add(item string) error {
	var numbers []*big.Rat
	for part := range strings.SplitSeq(item, ":") {
		x, err := strconv.ParseFloat(strings.TrimSpace(part), 64)
		if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
			return fmt.Errorf("got %q, want a number", part)
		}
		decimal, _ := new(big.Rat).SetString(spell(x))
		numbers = append(numbers, decimal)
	}
	first, last, step := numbers[0], numbers[min(1, len(numbers)-1)], big.NewRat(1, 1)
	if len(numbers) == 3 {
		step = numbers[2]
	}
	span := new(big.Rat).Sub(last, first)
	if len(numbers) > 3 || step.Sign() == 0 || span.Sign() == -step.Sign() {
		return fmt.Errorf("got %q, want FIRST:LAST:STEP with a step that leads from the first to the last", item)
	}
	steps, _ := span.Quo(span, step).Float64()
	if steps >= float64(maxRuns-len(a.Values)) {
		return errTooMany
	}
	if len(numbers) == 3 && steps > 0 && steps < 1 {
		// Probably the order FIRST:STEP:LAST of other tools.
		return fmt.Errorf("got %q, whose step is longer than the range; want FIRST:LAST:STEP", item)
	}
	a.addSteps(first, step, 1+int(new(big.Int).Quo(span.Num(), span.Denom()).Int64()))
	return nil
}

// addSteps adds the float64 nearest to each of count numbers. It counts in whole multiples of a common
// denominator, since a million sums of fractions would take seconds.
func (a *Axis) addSteps(first, step *big.Rat, count int) {
	denominator := new(big.Int).Mul(first.Denom(), step.Denom())
	numerator := new(big.Int).Mul(first.Num(), step.Denom())
	increment := new(big.Int).Mul(step.Num(), first.Denom())
	for range count {
		a.Values = append(a.Values, quotient(numerator, denominator))
		numerator.Add(numerator, increment)
	}
}

// quotient returns the float64 nearest to a fraction.
func quotient(numerator, denominator *big.Int) float64 {
	n, numeratorError := numerator.Float64()
	d, denominatorError := denominator.Float64()
	if numeratorError == big.Exact && denominatorError == big.Exact {
		return n / d
	}
	nearest, _ := new(big.Rat).SetFrac(numerator, denominator).Float64()
	return nearest
}

// spell returns the shortest text that reads back as x.
func spell(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
