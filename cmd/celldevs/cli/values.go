package cli

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"strconv"
	"strings"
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
		if *seed, err = strconv.ParseUint(s, 10, 64); err != nil {
			return errors.New("want a whole number, 0 or more")
		}
		return nil
	})
}

// pathFlag declares a flag that takes a path. An empty one, as an unset shell variable gives,
// is refused rather than taken for no flag.
func pathFlag(flags *flag.FlagSet, path *string, name, usage string) {
	flags.Func(name, usage, func(s string) error {
		if *path = s; s == "" {
			return errors.New("want the name of a file")
		}
		return nil
	})
}

func parseNumber(s string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(s), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("got %q, want a number", s)
	}
	return x, nil
}
