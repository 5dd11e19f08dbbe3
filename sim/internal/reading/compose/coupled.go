// Package compose turns coupled models that a Go program has built into a checked model.
package compose

import (
	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/netfile"
	"github.com/celldevs/celldevs/sim/internal/running/tpn"
)

// A Coupled is a coupled model as the program built it, with nothing checked yet.
type Coupled struct {
	Inputs, Outputs []string
	Parts           []Part
	Links           []Link
}

// A Part is one of a coupled model. One field besides Name is set.
type Part struct {
	Name    string
	Atomic  *devs.Atomic
	Coupled *Coupled
	// Model is a whole checked model, as from a file.
	Model Loaded
	Cells *Cells
	Net   *Net
}

// Loaded is a model that has been checked already. Options.Check says what stands for it.
type Loaded interface{ Checked() *model.Model }

// A Net is a Time Petri Net, and how it runs.
type Net struct {
	*netfile.Net
	tpn.Options
}

// A Link joins two ports within one coupled model.
type Link struct{ From, To End }

// An End is a port of a coupled model, of one of its parts, or of a cell in a part.
type End struct {
	Owner *Coupled
	// Part indexes Owner.Parts, or is OwnInput or OwnOutput.
	Part int
	Name string
	Cell *Cell
}

// The values of End.Part for the coupled model's own ports.
const (
	OwnInput = -1 - iota
	OwnOutput
)

// A Cell is one in a part. Space is needed only if the part has several.
type Cell struct {
	Space       string
	Coordinates []int
}
