package sim

import "time"

// Stats are the figures of a run. Cells, Evaluations, Outputs and End depend on the model and the
// seed alone; the others tell how the work was done.
type Stats struct {
	Cells       int64
	Tiles, CPUs int
	// Kernels names the instruction set that evaluated the rules: "go", "avx2" or "avx512"; the last
	// two end in "-threaded" if any rules ran without the JIT, whether or not CELLDEVS_KERNELS asked for that.
	Kernels string
	// Evaluations counts the times that a cell tried its rules.
	Evaluations int64
	// Outputs counts the values that cells sent to their neighbours, initial values included.
	Outputs int64
	// Messages counts what went between tiles with values, and NullMessages what carried only a promise.
	Messages, NullMessages int64
	// Recoveries counts the times that every tile waited, and all moved on to the next event.
	Recoveries int64
	// End is the model time of the last event, and Wall the real time that the run took.
	End, Wall time.Duration
}

// storedStats is the format of the file. A key that changes or goes needs a new version.
type storedStats struct {
	Version      int     `json:"version"`
	Cells        int64   `json:"cells"`
	Tiles        int     `json:"tiles"`
	CPUs         int     `json:"cpus"`
	Kernels      string  `json:"kernels"`
	Evaluations  int64   `json:"evaluations"`
	Outputs      int64   `json:"outputs"`
	Messages     int64   `json:"messages"`
	NullMessages int64   `json:"null_messages"`
	Recoveries   int64   `json:"recoveries"`
	EndMS        float64 `json:"end_ms"`
	WallS        float64 `json:"wall_s"`
}

func (s Stats) stored() storedStats {
	return storedStats{
		Version: 1,
		Cells:   s.Cells, Tiles: s.Tiles, CPUs: s.CPUs, Kernels: s.Kernels,
		Evaluations: s.Evaluations, Outputs: s.Outputs,
		Messages: s.Messages, NullMessages: s.NullMessages, Recoveries: s.Recoveries,
		EndMS: float64(s.End) / float64(time.Millisecond), WallS: s.Wall.Seconds(),
	}
}
