// Package devs defines atomic models of Parallel DEVS in Go. Package sim couples them with
// each other and with cell spaces, runs them, and lets model files use them as classes.
//
// # Models
//
// A [Model] is a state with the functions of the formalism: a time advance, an output, and
// internal and external transitions. An [Atomic] adds its ports, and a function that makes the
// initial state afresh for every run.
//
// A model stays in its state for its time advance. Then it is due: it sends its output and makes
// its internal transition. Values that arrive earlier come together, as a bag, to its external
// transition. When values arrive just as it is due, it sends its output and makes its confluent
// transition, which is the internal one and then the external one unless it is a [Confluent].
// After every transition the simulator asks for a new time advance.
//
// Links take no time. A time advance of zero ends in the next round of the same time.
//
// # Ports
//
// A port is a constant whose type says what it carries:
//
//	const (
//		jobs devs.Input[Job]  = "jobs"
//		done devs.Output[Job] = "done"
//	)
//
// Linked ports must carry the same type, except that float64 and [rules.Value] mix; a float64
// port reads the first element of a tuple. Cells and the ports of the top model take those two
// types only.
//
// # One answer on any number of cores
//
// Models run in parallel, and some are further on in model time than others. Results are the same
// for any number of cores provided that models share no variables, change no value after sending
// or receiving it, and take their random numbers from [Step.Draw].
//
// # Conflict management
//
// In standard Parallel DEVS a model that is due always sends, so two models that want the same
// resource at the same time both take it. Setting [Atomic.ManageConflicts] changes that, after
// Cicirelli, Furfaro and Nigro, "Conflict Management in PDEVS":
//
//   - The model waits until all else that happens at its time has happened. Then managed models
//     that are due, and joined by any chain of links, fire one at a time in a seeded random order.
//     Everything that one causes at that time happens before the next is drawn.
//   - Values that arrive at the time when it is due, before it has fired, go to its confluent
//     transition with no output before it. By default that is the external transition alone.
//     A [Confluent] that wants the output calls its own Output.
//   - An external or confluent transition that sends nothing and keeps the [Phased.Phase] keeps
//     the clock: the model stays due when it was, and elapsed time goes on counting.
//
// Any model can send to itself, through a link or with [Input.Post].
//
// # The end of a run, and checkpoints
//
// A model that is an [io.Closer] is closed when the run ends. One that is an
// [encoding.BinaryMarshaler] and an [encoding.BinaryUnmarshaler] can be saved in a checkpoint;
// the simulator saves its clock.
package devs
