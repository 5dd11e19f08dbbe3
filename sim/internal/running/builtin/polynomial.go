package builtin

import (
	"math"
	"slices"
	"time"

	"github.com/celldevs/celldevs/sim/devs"
)

// A polynomial in seconds has its constant term first.
// Products are rounded before they are added, so that every processor gives the same bits.
type polynomial [4]float64

func seconds(t time.Duration) float64 { return float64(t) / 1e9 }

func (p polynomial) at(t float64) float64 {
	return p[0] + float64(t*(p[1]+float64(t*(p[2]+float64(t*p[3])))))
}

// shifted returns the same curve with its origin moved to t.
func (p polynomial) shifted(t float64) polynomial {
	for low := range len(p) - 1 {
		for k := len(p) - 2; k >= low; k-- {
			p[k] += float64(t * p[k+1])
		}
	}
	return p
}

// withoutNegligibleTerms drops a leading cubic or square term under a thousandth of the next, as CD++ does.
func (p polynomial) withoutNegligibleTerms() polynomial {
	for k := 3; k >= 2 && (p[k] == 0 || 1000*math.Abs(p[k]) < math.Abs(p[k-1])); k-- {
		p[k] = 0
	}
	return p
}

// escape returns the first time at which |p| reaches bound, or Forever. Bisection between the
// turning points needs none of the library functions whose last bits differ between processors.
func (p polynomial) escape(bound float64) time.Duration {
	switch {
	case math.Abs(p[0]) > bound:
		return 0
	case p[1] == 0 && p[2] == 0 && p[3] == 0:
		return devs.Forever
	case bound == 0:
		return 0
	case p[2] == 0 && p[3] == 0:
		return max(devs.Seconds((math.Copysign(bound, p[1])-p[0])/p[1]), 1)
	}
	escaped := func(t time.Duration) bool { return math.Abs(p.at(seconds(t))) >= bound }
	var inside time.Duration
	for _, outside := range p.monotoneEnds() {
		if outside <= inside {
			continue
		}
		if !escaped(outside) {
			inside = outside
			continue
		}
		for outside-inside > 1 {
			if middle := inside + (outside-inside)/2; escaped(middle) {
				outside = middle
			} else {
				inside = middle
			}
		}
		return outside
	}
	return devs.Forever
}

// monotoneEnds returns the turning points in order, negative where there is none, and then Forever.
func (p polynomial) monotoneEnds() [3]time.Duration {
	a, b, c := 3*p[3], 2*p[2], p[1]
	// This form of the roots loses no digits, and gives the one root as c/q when a is 0.
	q := -(b + math.Copysign(math.Sqrt(float64(b*b)-float64(4*a*c)), b)) / 2
	ends := [3]time.Duration{devs.Seconds(q / a), devs.Seconds(c / q), devs.Forever}
	slices.Sort(ends[:])
	return ends
}
