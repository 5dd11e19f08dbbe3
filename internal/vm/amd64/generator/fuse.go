package main

import (
	"slices"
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

// fusions are the sequences that get a kernel of their own; a bar separates alternatives.
// They are the ones that long tables of rules repeat. Arithmetic gains nothing from fusing,
// since the vector units take longer over a step than the jump does.
var fusions = []string{
	"LoadPlane|LoadColumn WithinPoint|WithinAroundZero|WithinOneSign AndSkip|AndNotSkip",
	"WithinPoint|WithinAroundZero|WithinOneSign AndSkip|AndNotSkip",
	"LoadScalar StoreWhereColumn",
}

func allKernels() []kernel {
	var all []kernel
	byName := map[string]variant{}
	for _, v := range allVariants() {
		all = append(all, kernel{v})
		byName[v.name] = v
	}
	for _, pattern := range fusions {
		all = append(all, expand(nil, strings.Fields(pattern), byName)...)
	}
	return all
}

// expand returns start followed by each sequence that the pattern allows.
func expand(start kernel, pattern []string, byName map[string]variant) (all []kernel) {
	if len(pattern) == 0 {
		return []kernel{start}
	}
	for name := range strings.SplitSeq(pattern[0], "|") {
		v, ok := byName[name]
		if !ok {
			panic("no variant is named " + name)
		}
		all = append(all, expand(append(slices.Clip(start), v), pattern[1:], byName)...)
	}
	return all
}
