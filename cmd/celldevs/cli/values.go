package cli

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/celldevs/celldevs/sim"
)

// The kinds of value that flags take. The word in back quotes in a usage names the value in the help.

// countFlag declares a flag that takes a whole number from 1 up.
func countFlag[N int | int64](flags *flag.FlagSet, n *N, name, usage string) {
	flags.Func(name, usage, func(s string) error {
		parsed, err := strconv.ParseInt(s, 10, 64)
		if err != nil || parsed < 1 || int64(N(parsed)) != parsed {
			return errors.New("want a whole number, 1 or more")
		}
		*n = N(parsed)
		return nil
	})
}

func seedFlag(flags *flag.FlagSet, seed *uint64) {
	flags.Func("seed", "seed the random draws with `N` (default 0)", func(s string) (err error) {
		*seed, err = strconv.ParseUint(s, 10, 64)
		if err != nil {
			return errors.New("want a whole number, 0 or more")
		}
		return nil
	})
}

// pathFlag declares a flag that takes a path.
func pathFlag(flags *flag.FlagSet, path *string, name, usage string) {
	flags.Func(name, usage, func(s string) (err error) {
		*path, err = parsePath(s)
		return err
	})
}

// parsePath refuses an empty path, as an unset shell variable gives, rather than take it for no flag.
func parsePath(s string) (string, error) {
	if s == "" {
		return "", errors.New("want the name of a file")
	}
	return s, nil
}

// intervalFlag declares a flag that takes a time above 0.
func intervalFlag(flags *flag.FlagSet, interval *time.Duration, name, usage string) {
	flags.Func(name, usage, func(s string) (err error) {
		*interval, err = parseInterval(s)
		return err
	})
}

func parseInterval(s string) (time.Duration, error) {
	interval, err := sim.ParseTime(s)
	if err == nil && interval <= 0 {
		return 0, errors.New("want a time above 0")
	}
	return interval, err
}

func parseNumber(s string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(s), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("got %q, want a number", s)
	}
	return x, nil
}
