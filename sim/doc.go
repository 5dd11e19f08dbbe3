// Package sim loads and runs Parallel Cell-DEVS models.
//
// [Load] reads a model file, or a bundled model by its name. [Run] simulates it, and its
// [Result] holds the last values of every cell:
//
//	model, err := sim.Load("fire", sim.Set("size", 200))
//	...
//	result, err := sim.Run(ctx, model, sim.Options{Until: new(5 * time.Second)})
//	...
//	temperature, err := result.Grid(sim.Quantity{})
//
// Model time is a [time.Duration], and the undefined value is NaN. A result depends on the model
// and the seed, and never on the number of cores or tiles. A [Model] does not change, so any
// number of runs can use one at the same time.
//
// # Step by step
//
// [Start] returns a [Simulation], which a program advances as far as it likes, reads, sends inputs to,
// saves and closes.
//
// # Recording
//
// A [Quantity] names a port or a variable of a space. Each [Recorder] in [Options] follows one without
// changing the run: [RecordFinal], [RecordFrames], [RecordProbes], [RecordActivation] and [RecordPage]
// write files, and [WatchFrames], [WatchProbes] and [WatchActivation] call a function instead.
// [Options] also say where to save a checkpoint, and which one to resume.
//
// # Models in Go
//
// [WithFunction] and [WithClass] add rule functions and atomic classes to what a model file can name.
// A [Coupled] builds a whole model in Go, out of loaded models, cell spaces ([Cells]), Petri nets
// and the atomic models of package [github.com/celldevs/celldevs/sim/devs].
//
// # Many runs
//
// Package [github.com/celldevs/celldevs/sim/sweep] runs every combination of parameters and seeds,
// [github.com/celldevs/celldevs/sim/study] compares quantizers, and
// [github.com/celldevs/celldevs/sim/scaling] measures the speedup on more cores.
package sim
