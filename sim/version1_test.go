package sim_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim"
)

// builtForVersion1 is the model of testdata/built.ckpt, which the last release of that version saved at 2ms.
// The two .npy files beside it are what that release had at 6ms.
func builtForVersion1() *sim.Model {
	var inner, top sim.Coupled
	tissue := must(sim.Load("tissue", sim.Set("size", 8), sim.Set("scar", 0.4), sim.Set("s2", 3)))
	inner.AddModel("tissue", must(tissue.Quantize(func(port sim.Quantity, q lattice.Quantizer) lattice.Quantizer {
		if port.Name == "out" {
			q.Quantum = 0.25
		}
		return q
	})))
	top.AddCoupled("inner", &inner)
	cells := top.AddSpace("cells", sim.Cells{
		Size: []int{2, 3}, Neighbourhood: sim.Moore(2, 0),
		Rules: "{ (0,0) + if(1 / 1e-9 = ?, 1, 10) + if((0,0) / 1e-10 = ?, 100, 1000) } 1 { t }",
	})
	top.Link(cells.Cell(0, 0).Port("out"), top.Output("out"))
	return must(top.Build())
}

func TestAModelBuiltInGoResumesACheckpointOfVersion1(t *testing.T) {
	m, again := builtForVersion1(), filepath.Join(t.TempDir(), "again")
	var warnings []string
	must(sim.Run(t.Context(), m, sim.Options{
		Until: new(4 * time.Millisecond), Resume: "testdata/built.ckpt", Checkpoint: again,
		Warn: func(message string) { warnings = append(warnings, message) },
	}))
	if len(warnings) == 0 || !strings.Contains(warnings[0], "scar") {
		t.Errorf("got the warnings %q, want one about the scar first", warnings)
	}
	for _, resume := range []string{"testdata/built.ckpt", again, ""} {
		result := must(sim.Run(t.Context(), m, sim.Options{Until: new(6 * time.Millisecond), Resume: resume}))
		for file, space := range map[string]string{"built-tissue.npy": "inner.tissue.muscle", "built-cells.npy": "cells"} {
			var got bytes.Buffer
			if err := must(result.Grid(sim.Quantity{Space: space})).WriteNPY(&got); err != nil {
				t.Fatal(err)
			}
			if old := bytes.Equal(got.Bytes(), must(os.ReadFile("testdata/"+file))); old != (resume != "") {
				t.Errorf("resuming %q: got %t for whether %s has the old result", resume, old, space)
			}
		}
	}
}
