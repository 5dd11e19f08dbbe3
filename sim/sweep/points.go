package sweep

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strconv"
	"strings"
)

// points numbers the runs of a plan. The seed changes fastest, and then the last axis.
type points struct {
	// axes have their names in lower case.
	axes []Axis
	// strides has, for each axis, the number of runs for which one of its values holds.
	strides []int
	// byName orders the axes as a run's name has them.
	byName       []int
	firstSeed    uint64
	seeds, count int
}

func newPoints(p *Plan) *points {
	all := &points{axes: slices.Clone(p.Axes), strides: make([]int, len(p.Axes)), firstSeed: p.Run.Seed, seeds: p.seeds(), count: p.seeds()}
	for i, axis := range slices.Backward(p.Axes) {
		all.axes[i].Name = strings.ToLower(axis.Name)
		all.strides[i] = all.count
		all.count *= len(axis.Values)
		all.byName = append(all.byName, i)
	}
	slices.SortFunc(all.byName, func(a, b int) int { return cmp.Compare(all.axes[a].Name+"=", all.axes[b].Name+"=") })
	return all
}

func (p *points) value(run, axis int) float64 {
	values := p.axes[axis].Values
	return values[run/p.strides[axis]%len(values)]
}

func (p *points) seed(run int) uint64 { return p.firstSeed + uint64(run%p.seeds) }

// combination is the same for the runs that differ only in their seeds.
func (p *points) combination(run int) int { return run / p.seeds }

// name returns that of a run's files. It does not depend on the order of the axes, or on the other runs.
func (p *points) name(run int) string { return string(p.spellName(nil, run)) }

// spellName is name, in the memory of a buffer.
func (p *points) spellName(buffer []byte, run int) []byte {
	name := buffer[:0]
	for _, axis := range p.byName {
		name = append(append(name, p.axes[axis].Name...), '=')
		name = append(strconv.AppendFloat(name, p.value(run, axis), 'g', -1, 64), ',')
	}
	name = strconv.AppendUint(append(name, "seed="...), p.seed(run), 10)
	// File systems allow 255 bytes.
	if len(name) > 200 {
		sum := sha256.Sum256(name)
		return hex.AppendEncode(name[:0], sum[:])
	}
	return name
}
