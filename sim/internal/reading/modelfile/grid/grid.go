// Package grid reads a number for every cell of a space from a .npy, .csv or .png file.
// The values are in cell order, with NaN for undefined and no infinity.
package grid

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/celldevs/celldevs/internal/memory"
)

// table returns the size of a space laid out as a table: the last index runs along a row.
// Dimensions of size 1 do not count, unless the space is itself a table.
func table(size []int) (rows, columns int) {
	if len(size) != 2 {
		size = squeezed(size)
	}
	rows, columns = 1, 1
	for _, n := range size {
		rows *= columns
		columns = n
	}
	return rows, columns
}

// reserve makes sure of the memory that reading so many values takes, at some bytes for each.
func reserve(values, bytesEach int) (release func(), err error) {
	release, err = memory.Reserve(int64(values) * int64(bytesEach))
	if err != nil {
		err = fmt.Errorf("its %d values need %w", values, err)
	}
	return release, err
}

// fits reports whether an array has the size of the space, dimensions of size 1 apart.
func fits(shape, size []int) bool { return slices.Equal(squeezed(shape), squeezed(size)) }

func squeezed(shape []int) []int {
	return slices.DeleteFunc(slices.Clone(shape), func(n int) bool { return n == 1 })
}

func spell(shape []int) string {
	words := make([]string, len(shape))
	for i, n := range shape {
		words[i] = strconv.Itoa(n)
	}
	return "(" + strings.Join(words, ",") + ")"
}
