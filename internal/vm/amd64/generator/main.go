// Generator writes the threaded AVX2 and AVX-512 kernels, and the moves, of package amd64 into the folder above.
// Run it through scripts/generate.
package main

import (
	"bytes"
	"fmt"
	"go/format"
	"log"
	"os"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

const constraint = "!purego"

var config = printer.Config{Name: "scripts/generate", Pkg: "amd64"}

func main() {
	log.SetFlags(0)
	kernels := allKernels()
	for _, m := range []*machine{
		{Context: build.NewContext(), name: "avx2", width: 4},
		{Context: build.NewContext(), name: "avx512", width: 8},
	} {
		m.ConstraintExpr(constraint)
		m.enter()
		for _, k := range kernels {
			m.define(k)
		}
		m.shrinkDividend()
		m.moves()
		m.apply()
		if !m.wide() {
			m.byteMoves()
			m.orShifted()
		}
		m.addressTable(kernels)
		if err := m.save(); err != nil {
			log.Fatal(err)
		}
	}
	if err := saveCatalogue(kernels); err != nil {
		log.Fatal(err)
	}
}

func (m *machine) save() error {
	file, err := m.Result()
	if err != nil {
		return err
	}
	file.Includes = append(file.Includes, "go_asm.h")
	if err := pass.Compile.Execute(file); err != nil {
		return err
	}
	assembly, err := printer.NewGoAsm(config).Print(file)
	if err != nil {
		return err
	}
	stubs, err := printer.NewStubs(config).Print(file)
	if err != nil {
		return err
	}
	if err := os.WriteFile("../"+m.name+"_amd64.s", assembly, 0o666); err != nil {
		return err
	}
	return saveGo("../"+m.name+"_amd64.go", stubs)
}

// saveCatalogue tells Link which kernels there are, in the order of the address tables.
func saveCatalogue(kernels []kernel) error {
	var b bytes.Buffer
	fmt.Fprintf(&b, "// %s\n\n//go:build %s\n\npackage amd64\n\n", config.GeneratedWarning(), constraint)
	b.WriteString("// The address of each kernel in the catalogue, filled in by the assembly.\n")
	b.WriteString("var avx2Addresses, avx512Addresses [len(catalogue)]uintptr\n\n")
	b.WriteString("// catalogue gives, for each kernel, the variants that it carries out in a row.\n")
	b.WriteString("var catalogue = [...]string{\n")
	for _, k := range kernels {
		fmt.Fprintf(&b, "%q,\n", k.join(" "))
	}
	b.WriteString("}\n")
	return saveGo("../catalogue_amd64.go", b.Bytes())
}

func saveGo(path string, source []byte) error {
	source, err := format.Source(source)
	if err != nil {
		return err
	}
	return os.WriteFile(path, source, 0o666)
}
