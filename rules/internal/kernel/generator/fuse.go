package main

import (
	"strings"
)

// A kernel carries out one variant, or several in a row to save the jumps between them.
type kernel []variant

func (k kernel) join(separator string) string {
	var names []string
	for _, v := range k {
		names = append(names, v.name)
	}
	return strings.Join(names, separator)
}

func (k kernel) name() string { return k.join("Then") }

func allKernels() []kernel {
	var all []kernel
	for _, v := range allVariants() {
		all = append(all, kernel{v})
	}
	return all
}
