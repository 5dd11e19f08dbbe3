package modelfile

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/section"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

type shape int

const (
	moore shape = iota
	vonNeumann
	euclidean
)

var shapeNames = []string{moore: "moore", vonNeumann: "vonNeumann", euclidean: "euclidean"}

// An offsetKey holds an offset in a form that a map can take.
type offsetKey [maxDimensions]int32

// neighbours collects the offsets of a space, each once.
type neighbours struct {
	*spaceLoader
	listed map[offsetKey]bool
	// reached gives the first offset to reach each cell of a wrapped space.
	reached        map[offsetKey][]int
	faulty, warned bool
}

func (c *spaceLoader) readNeighbourhood() {
	if c.Size == nil {
		return
	}
	n := neighbours{spaceLoader: c, listed: map[offsetKey]bool{}, reached: map[offsetKey][]int{}}
	for _, key := range []string{"neighborhood", "neighbourhood"} {
		for entry, items := range c.extension(c.keys, key, func(items []source.Text) bool {
			// Beside a list of neighbors, a shape with no radius only describes the list.
			items = shapeAndRadius(items)
			return !c.keys.Has("neighbors") || len(items) == 2 && c.isNumber(items[1])
		}) {
			if c.Neighbourhood == nil {
				n.readShape(shapeAndRadius(items))
			} else {
				c.Warnf(entry.Key.Pos(), "this is ignored: the first neighborhood counts")
			}
		}
	}
	items := c.keys.Items("neighbors")
	for i, item := range items {
		if strings.Contains(item.Written(), "(") {
			n.readOffsets(item)
		} else if (i+1 == len(items) || items[i+1].Written()[0] != '(') && strings.Trim(item.Written(), ",;") != "" {
			c.Warnf(item.Pos(), "%v is ignored, want an offset such as (0,-1)", item)
		}
	}
	switch {
	case n.faulty:
		c.Neighbourhood = nil
	case c.Neighbourhood == nil:
		c.missing(c.keys, "neighbors", "offsets such as (0,0) (0,1), or neighborhood : moore 1")
	case !n.listed[offsetKey{}]:
		c.Fatalf(items[0].Pos(), "the neighbors lack the cell itself, want %s among them", spell(make([]int, len(c.Size))))
	}
}

// readOffsets reads name(i,j), or several with no space between them.
func (n *neighbours) readOffsets(item source.Text) {
	for {
		open := strings.IndexByte(item.Written(), '(')
		if open < 0 {
			return
		}
		written := item.From(open)
		written, item = cutGroup(written)
		offset, ok := n.indices(written, len(n.Size), "an offset", maxOffset)
		if !ok {
			n.faulty = true
		} else if !n.add(offset, written) {
			return
		}
	}
}

func (n *neighbours) add(offset []int, written source.Text) bool {
	var key, cell offsetKey
	for axis, d := range offset {
		size := n.Size[axis]
		key[axis] = int32(d)
		cell[axis] = int32((d%size + size) % size)
	}
	if n.listed[key] {
		return true
	}
	n.offsets++
	if len(n.Neighbourhood) == maxNeighbours || n.offsets > maxAllNeighbours {
		if !n.faulty {
			n.Fatalf(written.Pos(), "got too many neighbours, want at most %d in a space and %d in all spaces together (the limit on neighbours)", maxNeighbours, maxAllNeighbours)
		}
		n.faulty = true
		return false
	}
	n.listed[key] = true
	n.Neighbourhood = append(n.Neighbourhood, offset)
	if n.Border != lattice.Wrapped || n.warned {
		return true
	}
	if first := n.reached[cell]; first != nil {
		n.Correctedf(written.Pos(), "%s and %s reach the same cell of this wrapped space; both read it, though in CD++ 4.1 the second is always undefined", spell(first), spell(offset))
		n.warned = true
	}
	n.reached[cell] = offset
	return true
}

// shapeAndRadius makes two items of "von Neumann 2", "moore radius 2" and "moore(2)".
func shapeAndRadius(items []source.Text) []source.Text {
	if len(items) > 1 && items[0].Lower() == "von" {
		items = append([]source.Text{items[0].Through(items[1])}, items[2:]...)
	}
	if len(items) == 3 && items[1].Lower() == "radius" {
		return []source.Text{items[0], items[2]}
	}
	whole := items[0].Through(items[len(items)-1])
	if open := strings.IndexByte(whole.Written(), '('); open > 0 && !strings.Contains(whole.Written()[:open], "{") {
		if radius, rest, ok := section.Group(whole.From(open), "()"); ok && radius.Len() > 0 && rest.Len() == 0 {
			return []source.Text{whole.Slice(0, open).Trim(), radius}
		}
	}
	return items
}

// readShape adds, in cell order, the offsets within a radius.
func (n *neighbours) readShape(items []source.Text) {
	kind, ok := int(vonNeumann), true
	if !strings.EqualFold(strings.NewReplacer(" ", "", "-", "", "_", "").Replace(items[0].Written()), shapeNames[vonNeumann]) {
		kind, ok = n.choice(items[0], shapeNames)
	}
	radius := 1.0
	if ok && len(items) > 1 {
		radius, ok = n.number(items[1])
		if ok && !(radius >= 0) {
			n.Fatalf(items[1].Pos(), "got %v, want a radius that is not negative", rules.Number(radius))
			ok = false
		}
		ok = ok && n.noMore(items[2:], "a shape and its radius")
	}
	n.faulty = n.faulty || !ok
	if n.faulty {
		return
	}
	// The slack keeps (1,1) within a radius of sqrt(2).
	radius = min(radius, maxNeighbours) + 1e-9
	offset := make([]int, len(n.Size))
	var walk func(axis, spent int) bool
	walk = func(axis, spent int) bool {
		if axis == len(offset) {
			return n.add(slices.Clone(offset), items[0])
		}
		reach := radius
		switch shape(kind) {
		case vonNeumann:
			reach -= float64(spent)
		case euclidean:
			reach = math.Sqrt(float64(radius*radius) - float64(spent))
		}
		for d := -int(reach); d <= int(reach); d++ {
			cost := max(d, -d)
			if shape(kind) == euclidean {
				cost *= cost
			}
			offset[axis] = d
			if !walk(axis+1, spent+cost) {
				return false
			}
		}
		return true
	}
	walk(0, 0)
}

// spell writes indices as a model does.
func spell(indices []int) string {
	words := make([]string, len(indices))
	for i, index := range indices {
		words[i] = strconv.Itoa(index)
	}
	return "(" + strings.Join(words, ",") + ")"
}
