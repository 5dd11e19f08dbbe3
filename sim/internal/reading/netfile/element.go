package netfile

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/celldevs/celldevs/rules"
)

// MaxDepth bounds the nesting of XML elements.
const MaxDepth = 1000

// An element is a node of an XML document. Its name is in lower case, without a namespace.
type element struct {
	name string
	// written is the name in its own letter case.
	written    string
	pos        rules.Position
	attributes []xml.Attr
	text       []byte
	children   []*element
}

// isDecoration reports whether an element says nothing of a net's behaviour, wherever it stands.
func isDecoration(name string) bool {
	switch name {
	case "graphics", "toolspecific", "arcpath", "orientation", "label", "labels":
		return true
	}
	return false
}

// parseXML returns a document without its decoration, whose one child is the root element, and
// the <toolspecific> elements that were left out.
func parseXML(file, text string) (document *element, tools []*element, err error) {
	d := xml.NewDecoder(strings.NewReader(text))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // the text is decoded already
	open := []*element{{pos: rules.Position{File: file}}}
	for {
		pos := rules.Position{File: file}
		pos.Line, _ = d.InputPos()
		token, err := d.Token()
		if syntax := new(*xml.SyntaxError); errors.As(err, syntax) {
			pos.Line = (*syntax).Line
			err = errors.New((*syntax).Msg)
		}
		if err == io.EOF {
			return open[0], tools, nil
		} else if err != nil {
			return nil, nil, faultf(pos, "this is not well-formed XML: %v", err)
		}
		parent := open[len(open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			e := &element{name: strings.ToLower(token.Name.Local), written: token.Name.Local, pos: pos, attributes: token.Attr}
			open = append(open, e)
			if len(open) > MaxDepth {
				return nil, nil, faultf(pos, "got elements more than %d deep (the limit on nesting)", MaxDepth)
			}
			if !isDecoration(e.name) {
				parent.children = append(parent.children, e)
			} else if e.name == "toolspecific" {
				tools = append(tools, e)
			}
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if len(parent.children) == 0 {
				parent.text = append(parent.text, token...)
			} else if last := parent.children[len(parent.children)-1]; last.name == "sep" {
				last.text = append(last.text, token...) // the second part of a number in MathML
			}
		}
	}
}

func (e *element) attribute(name string) string {
	for _, a := range e.attributes {
		if strings.EqualFold(a.Name.Local, name) {
			return a.Value
		}
	}
	return ""
}

func (e *element) child(name string) *element {
	for _, c := range e.children {
		if c.name == name {
			return c
		}
	}
	return nil
}

// value returns what a label says, wherever its editor puts that. A missing label says nothing.
func (e *element) value() string {
	if e == nil {
		return ""
	}
	for _, name := range []string{"text", "value"} {
		if c := e.child(name); c != nil {
			return strings.TrimSpace(string(c.text))
		}
	}
	if value := e.attribute("value"); value != "" {
		return strings.TrimSpace(value)
	}
	return strings.TrimSpace(string(e.text))
}
