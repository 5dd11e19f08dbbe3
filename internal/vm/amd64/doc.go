// Package amd64 is the back end for x86 processors with AVX2 or AVX-512. Each has two kernel sets.
//
// The threaded set is an interpreter in assembly, written by ./generator. Link picks a kernel for each
// instruction, and each kernel jumps to the next with the accumulator still in registers.
//
// The other set is a JIT, in jit*.go, on the encoder ./x86. Link translates the program to one piece of
// machine code, which calls the threaded kernels for long or rare operations. It falls back to the threaded
// set if the program is too long, or if the system refuses executable memory.
//
// The package is empty on other processors, and under the build tag purego.
package amd64
