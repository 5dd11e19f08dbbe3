package cdpp

import (
	"context"
	"fmt"
	"strings"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/cdpp/internal/flags"
	"github.com/celldevs/celldevs/sim/cdpp/internal/notation"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile"
)

// ToMap is the program toMap: it turns a .val file into a .map file of the same name.
func ToMap(ctx context.Context, env Environment, args []string) error {
	env = env.complete()
	line := flags.Syntax{Switches: helpFlags, Valued: strings.Fields("-m -c -i")}.Parse(args)
	name, input := readSpaceName(line), located(line.Required("-i", "a .val file"))
	if err := usage(line); err != nil {
		return err
	}
	// The model may well name the file that is about to be made.
	space, err := name.load(ctx, env, false)
	if err != nil {
		return err
	}
	listed, report, err := await(ctx, func() ([]lattice.CellValue, *modelfile.Report) { return modelfile.LoadValues(input, space) })
	if err != nil {
		return err
	}
	for _, d := range report.Diagnostics {
		warn(env.Stderr, fmt.Sprintf("%v: %s", d.Pos, d.Message))
	}
	values := make(map[lattice.Cell]rules.Value, len(listed))
	for _, c := range listed {
		values[c.Cell] = c.Value
	}
	valueOf := func(cell lattice.Cell) rules.Value {
		if v, ok := values[cell]; ok {
			return v
		}
		return space.PortValues[0].Fill
	}
	for cell := range lattice.Cell(space.Cells()) {
		if cell%(1<<16) == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if v := valueOf(cell); v.Len() > 0 {
			return fmt.Errorf("%s: got the tuple %v for cell %s, want a number: a .map file holds no tuples",
				input, v, notation.AppendCell(nil, space.Coordinates(nil, cell)))
		}
	}

	path := withExtension(input, ".map")
	err = writeByCell(ctx, path, space, []string{located(name.model), input}, func(dst []byte, cell lattice.Cell) []byte {
		return append(append(dst, valueOf(cell).String()...), '\n')
	})
	if err == nil {
		_, err = fmt.Fprintf(env.Stdout, "Wrote %d values to %s\n", space.Cells(), path)
	}
	return err
}
