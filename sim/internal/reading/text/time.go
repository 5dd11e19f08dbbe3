package text

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// ParseClock reads a time as CD++ writes it: hours:minutes:seconds:milliseconds, and perhaps a
// fifth field with a fraction of a millisecond. A field may overflow into the one before it.
func ParseClock(s string) (time.Duration, error) {
	malformed := func() (time.Duration, error) {
		return 0, fmt.Errorf("got %q, want a time as hours:minutes:seconds:milliseconds, such as 00:00:02:500", s)
	}
	var total time.Duration
	rest, more := strings.TrimSpace(s), true
	for _, unit := range [...]time.Duration{time.Hour, time.Minute, time.Second, time.Millisecond} {
		var field string
		field, rest, more = strings.Cut(rest, ":")
		if field == "" || strings.Trim(field, "0123456789") != "" {
			return malformed()
		}
		n, err := strconv.ParseInt(field, 10, 64)
		if err != nil || n > int64((math.MaxInt64-1-total)/unit) {
			return 0, tooLate(s)
		}
		total += time.Duration(n) * unit
	}
	if !more {
		return total, nil
	}
	fraction, err := strconv.ParseFloat(rest, 64)
	if err != nil || !(fraction >= 0) {
		return malformed()
	}
	nanoseconds := math.Round(fraction * float64(time.Millisecond))
	if nanoseconds >= float64(math.MaxInt64-1-total) {
		return 0, tooLate(s)
	}
	return total + time.Duration(nanoseconds), nil
}

// ParseTime reads a clock time, or a time with units such as 2.5s, 100ms, 20us or 1h30m.
func ParseTime(s string) (time.Duration, error) {
	if strings.Contains(s, ":") {
		return ParseClock(s)
	}
	lower := strings.ToLower(strings.TrimSpace(s))
	d, err := time.ParseDuration(lower)
	switch {
	case err == nil && d < 0:
		return 0, fmt.Errorf("got %q, want a time that is not negative", s)
	case err == nil && d < math.MaxInt64:
		return d, nil
	}
	// If it reads well with every digit a zero, only its size was wrong.
	zeroed := strings.Map(func(r rune) rune {
		if '1' <= r && r <= '9' {
			return '0'
		}
		return r
	}, lower)
	if _, err := time.ParseDuration(zeroed); err == nil && strings.Trim(zeroed, "+-0") != "" {
		return 0, tooLate(s)
	}
	return 0, fmt.Errorf("got %q, want a time with a unit, such as 2.5s, 100ms, 20us or 1h30m, or as 00:00:02:500", s)
}

// Time returns a number of units, to the nearest nanosecond.
func Time(x float64, unit time.Duration) (time.Duration, error) {
	switch nanoseconds := math.Round(x * float64(unit)); {
	case math.IsNaN(x):
		return 0, errors.New("got ?, want a time that is not negative")
	case x < 0:
		return 0, fmt.Errorf("got %v, want a time that is not negative", x)
	case nanoseconds >= math.MaxInt64:
		return 0, tooLate(fmt.Sprint(x))
	default:
		return time.Duration(nanoseconds), nil
	}
}

func tooLate(s string) error {
	return fmt.Errorf("got %q, want at most 292 years (the limit on time)", s)
}
