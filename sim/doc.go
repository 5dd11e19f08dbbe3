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
package sim
