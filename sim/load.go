// Package sim loads and runs Parallel Cell-DEVS models.
package sim

// A LoadOption changes how a model is read.
type LoadOption struct{}
