package step

import (
	"reflect"

	"github.com/celldevs/celldevs/rules"
)

// Ports are those of one atomic model.
type Ports struct{ Inputs, Outputs PortList }

// A PortList holds the names and types of the ports of one direction.
type PortList struct {
	Names []string
	Types []reflect.Type
	// index serves lists that are too long to scan.
	index map[string]int32
}

const longList = 8

// Add appends a port, and reports whether its name was free.
func (l *PortList) Add(name string, t reflect.Type) bool {
	if l.Find(name) >= 0 {
		return false
	}
	l.Names = append(l.Names, name)
	l.Types = append(l.Types, t)
	if len(l.Names) > longList {
		if l.index == nil {
			l.index = map[string]int32{}
		}
		for i := len(l.index); i < len(l.Names); i++ {
			l.index[l.Names[i]] = int32(i)
		}
	}
	return true
}

// Find returns the index of a port, or -1.
func (l *PortList) Find(name string) int32 {
	if l.index != nil {
		if i, ok := l.index[name]; ok {
			return i
		}
		return -1
	}
	for i, known := range l.Names {
		if known == name {
			return int32(i)
		}
	}
	return -1
}

// Numeric reports whether values of type t can reach cells and the ports of the top model.
func Numeric(t reflect.Type) bool {
	return t == reflect.TypeFor[float64]() || t == reflect.TypeFor[rules.Value]()
}
