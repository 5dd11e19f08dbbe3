package cdpp

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim/cdpp/internal/flags"
	"github.com/celldevs/celldevs/sim/cdpp/internal/notation"
)

// Makerand is the program makerand: it writes a .val file of random values, named after the model.
func Makerand(ctx context.Context, env Environment, args []string) error {
	env = env.complete()
	line := flags.Syntax{Switches: helpFlags, Valued: strings.Fields("-m -c -i -r -s --seed")}.Parse(args)
	name, recipe, seed := readSpaceName(line), readRecipe(line), line.Seed("--seed", rand.Uint64())
	if err := usage(line); err != nil {
		return err
	}
	// The model may well name the file that is about to be made.
	space, err := name.load(ctx, env, false)
	if err != nil {
		return err
	}
	if recipe.everyCell {
		recipe.count = space.Cells()
	} else if recipe.count > space.Cells() {
		return UsageError{fmt.Errorf("got %d cells to fill, want at most the %d of %s", recipe.count, space.Cells(), space.Name)}
	}

	path := withExtension(located(name.model), ".val")
	random, wanted := rand.New(rand.NewPCG(seed, 0)), recipe.count
	var coordinates []int
	err = writeByCell(ctx, path, space, []string{located(name.model)}, func(dst []byte, cell lattice.Cell) []byte {
		// Selection sampling: every set of cells is equally likely.
		if random.Int64N(space.Cells()-int64(cell)) >= wanted {
			return dst
		}
		wanted--
		coordinates = space.Coordinates(coordinates[:0], cell)
		dst = append(notation.AppendCell(dst, coordinates), " = "...)
		return append(strconv.AppendFloat(dst, recipe.draw(random), 'f', -1, 64), '\n')
	})
	if err == nil {
		_, err = fmt.Fprintf(env.Stdout, "Wrote %d values to %s, with --seed=%d\n", recipe.count, path, seed)
	}
	return err
}

// A recipe says how many cells get a value, and from which range.
type recipe struct {
	count            int64
	low, high        float64
	everyCell, whole bool
}

const countAndRange = `^(\d+)([-+][\d.]+)([-+][\d.]+)$`

// largestBound keeps every whole number of a range exact.
const largestBound = 1e15

func readRecipe(line *flags.Line) recipe {
	name := line.Leftmost("-i", "-r", "-s")
	switch name {
	case "":
		line.Failf("got none of -i, -r and -s, want one, such as -i100-10+5")
		return recipe{}
	case "-s":
		if line.String(name, "") != "0" {
			line.Reject(name, "0, which gives every cell 0 or 1")
		}
		return recipe{high: 1, everyCell: true, whole: true}
	}
	r := recipe{whole: name == "-i"}
	parts := regexp.MustCompile(countAndRange).FindStringSubmatch(line.String(name, ""))
	var errs [3]error
	if parts != nil {
		r.count, errs[0] = strconv.ParseInt(parts[1], 10, 64)
		r.low, errs[1] = strconv.ParseFloat(parts[2], 64)
		r.high, errs[2] = strconv.ParseFloat(parts[3], 64)
	}
	switch {
	case parts == nil || errs != [3]error{}:
		line.Reject(name, "a number of cells and two bounds with their signs, such as 100-10+5")
	case r.low > r.high:
		line.Reject(name, "the lower bound first")
	case max(-r.low, r.high) > largestBound:
		line.Reject(name, fmt.Sprintf("bounds within ±%g", largestBound))
	case r.whole && (r.low != math.Trunc(r.low) || r.high != math.Trunc(r.high)):
		line.Reject(name, "whole bounds; -r takes others")
	}
	return r
}

func (r recipe) draw(random *rand.Rand) float64 {
	if r.whole {
		return r.low + float64(random.Int64N(int64(r.high-r.low)+1))
	}
	return min(r.high, r.low+float64((r.high-r.low)*random.Float64()))
}
