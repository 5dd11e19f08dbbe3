package modelfile

import (
	"math"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/datafile"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/section"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
	"github.com/celldevs/celldevs/sim/internal/reading/text"
)

func (c *spaceLoader) readInitialValues() {
	c.PortValues = slices.Repeat([]lattice.Field{c.commonField()}, len(c.Ports))
	c.readStateValues()
	c.readInitialKeys()
}

// commonField applies CD++'s keys in its order; they give every port the same values.
func (c *spaceLoader) commonField() lattice.Field {
	var field lattice.Field
	if written, ok := c.first(c.keys, "initialValue"); ok {
		field.Fill = c.value(written)
	} else if !c.keys.Has("initial") && !c.keys.Has("initialMapValue") {
		c.missing(c.keys, "initialValue", "a number")
	}
	field.Cells = c.readRowValues(c.readRows())
	if f, ok := c.dataFile("initialCellsValue"); ok {
		field.Cells = f.Values(field.Cells, c.Space)
	}
	if path, name, ok := c.dataPath("initialMapValue"); ok {
		field.Dense = c.readMap(path, name)
		field.Cells = nil
	}
	return field
}

func (c *spaceLoader) readMap(path string, name source.Text) []float64 {
	if values := datafile.PlainMap(c.Set, path, c.Cells(), c.Arithmetic); values != nil {
		return values
	}
	if f, ok := c.readValues(path, name); ok {
		return f.Map(c.Cells(), c.Arithmetic)
	}
	return nil
}

// rowItems returns the words of a key that gives rows, if the space has rows.
func (c *spaceLoader) rowItems(key string) []source.Text {
	items := c.keys.Items(key)
	if len(items) > 0 && c.Size != nil && len(c.Size) != 2 {
		c.Fatalf(items[0].Pos(), "got %s in a space of %d dimensions, want 2", key, len(c.Size))
	}
	if len(c.Size) != 2 {
		return nil
	}
	return items
}

// rowStart returns the first cell of a row.
func (c *spaceLoader) rowStart(written source.Text) (lattice.Cell, bool) {
	row, ok := c.integer(written, "a row", 0, c.Size[0]-1)
	return c.CellAt([]int{row, 0}), ok
}

func (c *spaceLoader) readRows() []lattice.CellValue {
	items := c.rowItems("initialRow")
	if items == nil {
		return nil
	}
	length := 1 + c.Size[1]
	if len(items)%length != 0 {
		for _, entry := range c.keys.All("initialRow") {
			if n := len(section.Items(entry.Value)); n%length != 0 {
				c.Fatalf(entry.Value.Pos(), "got %d values after the row's number, want %d: one for each column", n-1, c.Size[1])
			}
		}
		return nil
	}
	cells := make([]lattice.CellValue, 0, len(items))
	for row := range slices.Chunk(items, length) {
		start, _ := c.rowStart(row[0])
		for column, written := range row[1:] {
			cells = append(cells, lattice.CellValue{Cell: start + lattice.Cell(column), Value: rules.Number(c.single(written))})
		}
	}
	return cells
}

func (c *spaceLoader) readRowValues(cells []lattice.CellValue) []lattice.CellValue {
	if c.rowItems("initialRowValue") == nil {
		return cells
	}
	// A row may hold any character, so brackets and # mean nothing in it.
	var words []source.Text
	for _, entry := range c.keys.All("initialRowValue") {
		for rest := entry.Value; rest.Len() > 0; rest = rest.Trim() {
			if len(words)%2 == 0 {
				rest = section.SkipRemarks(rest)
				if rest.Len() == 0 {
					break
				}
			}
			end := strings.IndexAny(rest.Written(), " \n")
			if end < 0 {
				end = rest.Len()
			}
			words = append(words, rest.Slice(0, end))
			rest = rest.From(end)
		}
	}
	for pair := range slices.Chunk(words, 2) {
		start, ok := c.rowStart(pair[0])
		if !ok {
			continue
		}
		if len(pair) == 1 {
			c.Fatalf(pair[0].Pos(), "got a row's number alone, want a word of %d digits after it", c.Size[1])
		} else if n := utf8.RuneCountInString(pair[1].Written()); n != c.Size[1] {
			c.Fatalf(pair[1].Pos(), "got %d characters, want %d: one for each column", n, c.Size[1])
		} else {
			for _, digit := range pair[1].Written() {
				x := math.NaN()
				if '0' <= digit && digit <= '9' {
					x = float64(digit - '0')
				}
				cells = append(cells, lattice.CellValue{Cell: start, Value: rules.Number(x)})
				start++
			}
		}
	}
	return cells
}

func (c *spaceLoader) readStateValues() {
	c.VariableValues = slices.Repeat([]lattice.Field{{Fill: rules.Number(math.NaN())}}, len(c.Variables))
	if items := c.keys.Items("stateValues"); len(items) == len(c.Variables) {
		for i, written := range items {
			if strings.HasPrefix(written.Written(), "[") {
				c.VariableValues[i].Fill = c.value(written)
			} else {
				c.VariableValues[i].Fill = rules.Number(c.single(written))
			}
		}
	} else if len(items) > 0 && len(c.Variables) == 0 {
		c.Warnf(items[0].Pos(), "stateValues is ignored: the space has no stateVariables")
	} else if len(items) > 0 {
		c.Fatalf(items[0].Pos(), "got %d values, want %d: one for each of the stateVariables", len(items), len(c.Variables))
	}
	if entries := c.keys.All("initialVariablesValue"); entries != nil && len(c.Variables) == 0 {
		c.Warnf(entries[0].Key.Pos(), "initialVariablesValue is ignored: the space has no stateVariables")
	} else if f, ok := c.dataFile("initialVariablesValue"); ok {
		for i, cells := range f.Variables(c.Space) {
			c.VariableValues[i].Cells = cells
		}
	}
}

// dataFile reads the file that a key names, if any.
func (c *spaceLoader) dataFile(key string) (datafile.File, bool) {
	path, name, ok := c.dataPath(key)
	if !ok {
		return datafile.File{}, false
	}
	return c.readValues(path, name)
}

func (c *spaceLoader) dataPath(key string) (path string, name source.Text, ok bool) {
	if c.skipData || !c.keys.Has(key) {
		return "", name, false
	}
	// A name may hold spaces, so the whole line is tried first.
	name, _, _ = c.keys.All(key)[0].Value.Cut("\n")
	if _, err := c.Find(name.Written()); err != nil || len(c.keys.All(key)) > 1 {
		name, ok = c.first(c.keys, key)
		if !ok {
			return "", name, false
		}
	}
	path, ok = c.locate(name)
	return path, name, ok
}

func (c *spaceLoader) readValues(path string, name source.Text) (datafile.File, bool) {
	f, ok := c.readData(path, name)
	if ok && strings.TrimSpace(f.Text) == "" {
		c.Warnf(name.Pos(), "%s is empty", path)
	}
	return f, ok
}

func (c *spaceLoader) readData(path string, name source.Text) (datafile.File, bool) {
	contents, ok := c.Text(path, text.MaxFileSize, name.Pos())
	source.DigestData(c.Set, contents)
	return datafile.File{Set: c.Set, Path: path, Text: contents}, ok
}

// locate finds a data file, and reports whether the space is sound enough to read it.
func (c *spaceLoader) locate(written source.Text) (string, bool) {
	name := strings.Trim(written.Written(), `"`)
	found, err := c.Find(name)
	if base := path.Base(strings.ReplaceAll(name, `\`, "/")); err != nil && base != name {
		// The folder is often one on its author's machine.
		if beside, baseErr := c.Find(base); baseErr == nil {
			c.Warnf(written.Pos(), "there is no %v, so %s is read instead", written, beside)
			found, err = beside, nil
		}
	}
	if err != nil {
		c.Fatalf(written.Pos(), "%v", err)
	}
	return found, err == nil && c.Size != nil
}
