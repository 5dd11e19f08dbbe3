// Package petri reads and runs Time Petri Nets.
//
// A transition that has stayed enabled for a time drawn from its firing interval fires. It
// withdraws its tokens and then deposits its own; any other transition that is disabled after either
// phase loses its clock. Transitions that are due together fire one at a time, in a seeded random order.
//
// A net is a network of the atomic models of package devs, so it can also be a component beside
// cell spaces: see the method AddNet of sim.Coupled, and the class Petri of model files.
package petri

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"time"

	"github.com/celldevs/celldevs/models"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/netfile"
	"github.com/celldevs/celldevs/sim/internal/reading/text"
	"github.com/celldevs/celldevs/sim/internal/running/tpn"
)

// A Net is a Time Petri Net. It does not change, so any number of runs can use it at once.
type Net tpn.Handle

// Diagnostics returns the warnings about what was ignored in the net's file, but may have been meant to count.
func (n *Net) Diagnostics() []rules.Diagnostic { return slices.Clone((*tpn.Handle)(n).Net().Warnings) }

// Timing says how a net's firing intervals become model times.
type Timing struct {
	// Unit is the model time of one unit of the intervals; 0 means a second.
	Unit time.Duration
	// Discrete draws only whole numbers of units.
	Discrete bool
}

// Load reads the net in a file or, if there is no such file, the bundled net of that name.
func Load(name string) (*Net, error) {
	var files text.Files
	if info, err := os.Stat(name); err != nil || info.IsDir() {
		switch bundled, found := models.Find(name); {
		case found && path.Ext(bundled.File) == ".net":
			files.FS = models.FS
			name = bundled.File
		case found:
			return nil, fmt.Errorf("%s: got a cell model, want a Petri net; 'celldevs run %[1]s' runs it", name)
		case errors.Is(err, fs.ErrNotExist):
			return nil, fmt.Errorf("%s: %w, and no bundled net has that name", name, fs.ErrNotExist)
		}
	}
	source, err := files.Read(name, netfile.MaxFileSize)
	if err != nil {
		return nil, err
	}
	return Parse(name, source)
}

// Parse reads a net from its text, in Tina's .net format or in PNML. The name is for messages.
// A fault in the text is a rules.Diagnostic.
func Parse(name, source string) (*Net, error) {
	decoded, err := text.Decode([]byte(source))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	net, err := netfile.Parse(name, decoded)
	if err != nil {
		return nil, err
	}
	return (*Net)(tpn.NewHandle(net)), nil
}
