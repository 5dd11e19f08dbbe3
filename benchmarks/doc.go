// Package benchmarks measures whole runs of generated models. README.md says how to run them.
package benchmarks
