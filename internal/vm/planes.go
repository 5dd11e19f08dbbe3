package vm

import "github.com/celldevs/celldevs/internal/vm/isa"

// A Role is what a plane holds.
type Role uint8

// The roles of planes.
const (
	Visible  Role = iota // the last value that a port sent
	Own                  // what the cell itself reads, where that can differ
	Latest               // the last result, under inertial and combined delays
	Variable             // a state variable
	Quantum              // a quantum that adapts: a port's, or past their number that of the bands
	Heading              // the sign of a port's last change
	BagCount             // how many values a port sent in this round; 0 between rounds
	BagSum
	BagMin
	BagMax
	BagFirst
	BagLast
)

// BagRoles are the planes that sum up a bag, in the order of the fields of Bag.
var BagRoles = [...]Role{BagCount, BagSum, BagMin, BagMax, BagFirst, BagLast}

// HoldsValues reports whether the role has Code.Fields planes for each port or variable, rather than one.
func (r Role) HoldsValues() bool { return r == Visible || r == Own || r == Latest || r == Variable }

// A PlaneID names one number in every cell. If the role HoldsValues, Index is the port or variable
// times the fields of a value, plus the field; otherwise it is the port.
type PlaneID struct {
	Role  Role
	Index int
}

// A PlaneLayout says that a plane has numbers or bytes, from some offset in memory on.
type PlaneLayout struct {
	Offset int
	Bytes  bool
}

// Plane returns a plane of numbers, or nil if it has bytes or the programs have no use for it.
func (m *Machine) Plane(role Role, index int) []float64 {
	image := m.code.image
	p, ok := image.Planes[PlaneID{role, index}]
	if !ok || p.Bytes {
		return nil
	}
	return m.state.Memory[p.Offset:][:image.PlaneLength:image.PlaneLength]
}

// BytePlane returns a plane of bytes, or else nil.
func (m *Machine) BytePlane(role Role, index int) []Byte {
	image := m.code.image
	p := image.Planes[PlaneID{role, index}]
	if !p.Bytes {
		return nil
	}
	return isa.BytesOf(m.state.Memory[p.Offset:])[:image.PlaneLength:image.PlaneLength]
}
