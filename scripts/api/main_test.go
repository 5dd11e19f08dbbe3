package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"
)

func TestListsWhatUsersCanNameAndNothingElse(t *testing.T) {
	const source = `package p
const Limit, private = 3, 4
type base struct{}
func (base) Promoted() {}
type Box[V any] struct { base; Value V; hidden int }
func (*Box[V]) Put(v V) error { return nil }
func (Box[V]) peek() {}
type Reader interface{ Read() int }
type Hook = func(int)
func New() *Box[int] { return nil }`
	const want = `type Box[V any] struct
field Box.Value V
method (Box) Promoted()
method (*Box) Put(v V) error
type Hook = func(int)
const Limit untyped int = 3
func New() *Box[int]
type Reader interface{Read() int}`

	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "p.go", source, 0)
	if err != nil {
		t.Fatal(err)
	}
	p, err := new(types.Config).Check("p", files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if got := strings.Join(exported(p), "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
