package modelfile

import (
	"path"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/datafile"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/grid"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/section"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

// readInitialKeys reads NAME { expression }, NAME number and NAME file [low high].
func (c *spaceLoader) readInitialKeys() {
	isFormula := func(item source.Text) bool { return strings.HasPrefix(item.Written(), "{") }
	for entry := range c.extension(c.keys, "initial", func(items []source.Text) bool {
		return !c.keys.Has("initialValue") || len(items) > 1 && c.quantity(items[0].Lower()) >= 0 ||
			slices.ContainsFunc(items, func(item source.Text) bool { return strings.Contains(item.Written(), "{") || gridFormat(item) != "" })
	}) {
		value := section.SkipRemarks(entry.Value)
		end := section.ItemEnd(value.Written(), " \n{")
		name, items := value.Slice(0, end), section.Items(value.From(end))
		if end == 0 || len(items) == 0 {
			c.Fatalf(value.Pos(), "got %v, want a port or a $variable and then its values, such as %s { cellPos(0) } or %[2]s terrain.csv", value, rules.MainPort)
			continue
		}
		var field lattice.Field
		switch file := slices.IndexFunc(items, func(item source.Text) bool { return gridFormat(item) != "" }); {
		case isFormula(items[0]):
			var diagnostics []rules.Diagnostic
			field.Formula, diagnostics = rules.ParseExpression(items[0].AppendFragments(nil), c.dialect)
			c.addAt(items[0].Pos(), diagnostics)
			c.noMore(items[1:], "one expression")
		case file >= 0:
			field.Dense = c.readGrid(items[0].Through(items[file]), items[file+1:])
		case c.isNumber(items[0]) || strings.HasPrefix(items[0].Written(), "["):
			field.Fill = c.value(items[0])
			c.noMore(items[1:], "one value, or an expression in {braces}")
		default:
			c.Fatalf(items[0].Pos(), "got %v, want an expression in {braces} or a .npy, .csv or .png file", items[0])
		}
		switch i := c.quantity(name.Lower()); {
		case i < 0:
			c.unknownQuantity(name)
		case i < len(c.Ports):
			c.PortValues[i] = field
		default:
			c.VariableValues[i-len(c.Ports)] = field
		}
	}
}

// gridFormat returns the extension of a file of a grid, or nothing.
func gridFormat(name source.Text) string {
	switch format := path.Ext(strings.Trim(name.Lower(), `"`)); format {
	case ".npy", ".csv", ".tsv", ".png":
		return format
	}
	return ""
}

func (c *spaceLoader) readGrid(name source.Text, scale []source.Text) []float64 {
	low, high := c.readScale(scale)
	if c.skipData {
		return nil
	}
	path, ok := c.locate(name)
	if !ok {
		return nil
	}
	var values []float64
	if format := gridFormat(name); format == ".npy" || format == ".png" {
		read := grid.NPY
		if format == ".png" {
			read = grid.PNG
		}
		data, ok := c.Bytes(path, name.Pos())
		if !ok {
			return nil
		}
		source.DigestData(c.Set, data)
		var err error
		values, err = read(data, c.Size)
		if err != nil {
			c.addError(err, name.Pos(), path)
		}
	} else if f, ok := c.readData(path, name); ok {
		var diagnostics []rules.Diagnostic
		values, diagnostics = grid.CSV(path, f.Text, c.Size)
		c.Add(diagnostics...)
	}
	if len(scale) > 0 {
		for i, x := range values {
			values[i] = datafile.Finite(float64(low*(1-x)) + float64(high*x))
		}
	}
	return values
}

// readScale reads the values that 0 and 1 in a file stand for, with or without square brackets round them.
func (c *spaceLoader) readScale(items []source.Text) (low, high float64) {
	if len(items) == 0 {
		return 0, 1
	}
	written := items[0].Through(items[len(items)-1])
	if inside, rest, ok := section.Group(written, "[]"); ok && rest.Len() == 0 {
		items = section.Elements(inside)
		if len(items) == 1 {
			items = section.Items(inside)
		}
	}
	if len(items) != 2 {
		c.Fatalf(written.Pos(), "got %v after the file, want two numbers: the values for 0 (black) and for 1 (white)", written)
		return 0, 1
	}
	low, _ = c.number(items[0])
	high, _ = c.number(items[1])
	return low, high
}
