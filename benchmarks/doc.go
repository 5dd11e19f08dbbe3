// Package benchmarks measures whole runs of generated models.
package benchmarks
