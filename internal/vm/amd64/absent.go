//go:build !amd64 || purego

package amd64

import "github.com/celldevs/celldevs/internal/vm/backend"

// Kernels returns no sets in this build.
func Kernels() []backend.Kernels { return nil }
