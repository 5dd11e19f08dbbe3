// Package models holds the bundled models: every .ma and .net file of this folder.
//
// The first line of each is a comment that says what it is. Its data files, if it has any,
// are named after it: NAME.pal, or NAME-terrain.png.
package models

import (
	"embed"
	"io/fs"
	"path"
	"strings"
)

// FS holds the models and their data files.
//
//go:embed *.[^g]*
var FS embed.FS

// A Model is a bundled model.
type Model struct {
	// Name is what commands take in the place of a path.
	Name string
	// File is the model's name in FS, and Data lists the files that go with it.
	File string
	Data []string
	// Summary is the comment on the first line.
	Summary string
}

// All returns the bundled models, sorted by the names of their files.
func All() []Model {
	var all []Model
	for _, entry := range entries() {
		if isModel(entry.Name()) {
			all = append(all, describe(entry.Name()))
		}
	}
	return all
}

// Find returns the bundled model of a name, in any letter case.
func Find(name string) (Model, bool) {
	for _, entry := range entries() {
		if file := entry.Name(); isModel(file) && strings.EqualFold(nameOf(file), name) {
			return describe(file), true
		}
	}
	return Model{}, false
}

func entries() []fs.DirEntry {
	// Reading embedded files cannot fail.
	all, _ := FS.ReadDir(".")
	return all
}

func describe(file string) Model {
	source, _ := FS.ReadFile(file)
	firstLine, _, _ := strings.Cut(string(source), "\n")
	m := Model{Name: nameOf(file), File: file, Summary: strings.Trim(firstLine, "%# \r")}
	for _, other := range entries() {
		data := other.Name()
		if !isModel(data) && (strings.HasPrefix(data, m.Name+".") || strings.HasPrefix(data, m.Name+"-")) {
			m.Data = append(m.Data, data)
		}
	}
	return m
}

func nameOf(file string) string { return strings.TrimSuffix(file, path.Ext(file)) }

func isModel(file string) bool { return path.Ext(file) == ".ma" || path.Ext(file) == ".net" }
