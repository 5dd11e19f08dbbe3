package cli

import (
	"cmp"
	"errors"
	"flag"
	"slices"
	"strconv"
	"strings"

	"github.com/celldevs/celldevs/sim"
)

// probeFlag declares -probe.
func probeFlag(flags *flag.FlagSet, add func(text string, p sim.Probe)) {
	flags.Func("probe", "follow a `CELL`, as 10,20, or the mean of a box, as 0,0..9,9; with v= before it, of v; "+repeatable, func(s string) error {
		probe, err := parseProbe(s)
		add(s, probe)
		return err
	})
}

// parseProbe reads [[SPACE.]NAME=]CELL[..CELL], where a cell may stand in brackets.
func parseProbe(s string) (p sim.Probe, err error) {
	if quantity, cells, named := strings.Cut(s, "="); named {
		dot := strings.LastIndexByte(quantity, '.')
		p.Quantity = sim.Quantity{Space: quantity[:max(dot, 0)], Name: quantity[dot+1:]}
		s = cells
	}
	low, high, isBox := strings.Cut(s, "..")
	p.Low, err = parseCell(low)
	if err == nil && isBox {
		p.High, err = parseCell(high)
	}
	return p, err
}

func parseCell(s string) (coordinates []int, err error) {
	s = strings.TrimSpace(s)
	if strings.HasPrefix(s, "(") && strings.HasSuffix(s, ")") {
		s = s[1 : len(s)-1]
	}
	for part := range strings.SplitSeq(s, ",") {
		x, err := strconv.Atoi(strings.TrimSpace(part))
		if err != nil {
			return nil, errors.New("want a cell such as 10,20, or a box such as 0,0..9,9")
		}
		coordinates = append(coordinates, x)
	}
	return coordinates, nil
}

// following returns a probe that follows q, unless it names a quantity of its own.
func following(p sim.Probe, q sim.Quantity) sim.Probe {
	p.Quantity = sim.Quantity{Space: cmp.Or(p.Quantity.Space, q.Space), Name: cmp.Or(p.Quantity.Name, q.Name)}
	return p
}

// probeTables say which probes each file of -probes has.
type probeTables struct {
	// indices are those of the probes, by the position of the file.
	indices map[int][]int
	// shared is set if several files have all the probes. Then -port can only be meant for a file, not for a probe.
	shared bool
}

func (f *outputFlags) probeTables() (probeTables, error) {
	files := f.named("probes")
	tables := probeTables{indices: map[int][]int{}}
	if len(files) < 2 {
		return tables, nil
	}
	groups, err := pair(f.probeMentions, files)
	for i, group := range groups {
		tables.indices[files[i].position] = group
		tables.shared = len(group) == len(f.probes)
	}
	return tables, err
}

// showing returns the outputs and probes that take a part of their quantity from a flag.
func (f *outputFlags) showing(tables probeTables, part func(sim.Quantity) string) []mention {
	var probes []mention
	for i, p := range f.probes {
		if part(p.Quantity) == "" {
			probes = append(probes, f.probeMentions[i])
		}
	}
	if tables.shared && probes != nil {
		probes = f.named("probes")
	}
	return inOrder(f.named("final", "frames", "activation", "html"), probes)
}

// probesOf returns those of a file. A page has all, and so has the only file of -probes.
func (f *outputFlags) probesOf(file mention, tables probeTables) []sim.Probe {
	var probes []sim.Probe
	indices, limited := tables.indices[file.position]
	for i, p := range f.probes {
		switch {
		case limited && !slices.Contains(indices, i):
		case tables.shared:
			probes = append(probes, following(p, f.quantityOf(file)))
		default:
			probes = append(probes, following(p, f.quantityOf(f.probeMentions[i])))
		}
	}
	return probes
}
