package msglog

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim/internal/reading/text"
)

// A Sample is a value that a cell sent; of a tuple, the first element.
type Sample struct {
	Time  time.Duration
	Cell  lattice.Cell
	Value float64
}

// A Query says what to read from a log.
type Query struct {
	Space *lattice.Space
	Port  lattice.Port
	Warn  func(string)
}

// Read streams the samples of a log to visit, in time order. The log, which messages call name,
// is in any of CD++'s layouts, or is an index of files that are.
func Read(name string, log io.Reader, q Query, visit func(Sample) error) error {
	l := newLines(name, log)
	first, err := l.next()
	if err == io.EOF {
		return nil
	} else if err != nil {
		return err
	}
	if !bytes.EqualFold(first, []byte("[logfiles]")) {
		l.unread()
		return merge([]*parser{newParser(l, q)}, visit)
	}
	paths, err := filesOf(l, q.Space.Name)
	if err != nil {
		return err
	}
	var parts []*parser
	for _, path := range paths {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		parts = append(parts, newParser(newLines(path, file), q))
	}
	return merge(parts, visit)
}

// filesOf returns the files that an index gives for a space.
func filesOf(index *lines, space string) ([]string, error) {
	var paths []string
	for {
		line, err := index.next()
		switch {
		case err == io.EOF && paths == nil:
			return nil, fmt.Errorf("%s: got an index without a file for %s, want the log of this model", index.name, space)
		case err == io.EOF:
			return paths, nil
		case err != nil:
			return nil, err
		}
		owner, entry, _ := bytes.Cut(line, []byte(":"))
		if !sameName(bytes.TrimSpace(owner), space) {
			continue
		}
		// An entry is one name, perhaps with spaces, or a name for each machine of a parallel run.
		names := []string{string(bytes.TrimSpace(entry))}
		if _, ok := locate(names[0], index.name); !ok {
			names = strings.Fields(names[0])
		}
		for _, name := range names {
			path, ok := locate(name, index.name)
			if !ok {
				return nil, index.faultf("cannot find %s, which holds the values of %s", bytes.TrimSpace(entry), space)
			}
			if !slices.Contains(paths, path) {
				paths = append(paths, path)
			}
		}
	}
}

// locate looks beside the index first, since logs are moved by the folder and a later run may
// have left files of the same names in the working directory.
func locate(name, index string) (string, bool) {
	found, err := text.Find(path.Base(strings.ReplaceAll(name, `\`, "/")), filepath.Dir(index))
	if err != nil {
		found, err = text.Find(name)
	}
	if err != nil {
		return "", false
	}
	info, err := os.Stat(found)
	return found, err == nil && info.Mode().IsRegular()
}

// merge visits the samples of several files by time.
func merge(parts []*parser, visit func(Sample) error) error {
	type cursor struct {
		*parser
		head Sample
	}
	var open []cursor
	for _, p := range parts {
		switch head, err := p.read(); {
		case err == nil:
			open = append(open, cursor{p, head})
		case err != io.EOF:
			return err
		}
	}
	for len(open) > 0 {
		earliest := 0
		for i := range open {
			if open[i].head.Time < open[earliest].head.Time {
				earliest = i
			}
		}
		c := &open[earliest]
		err := visit(c.head)
		if err != nil {
			return err
		}
		c.head, err = c.read()
		if err == io.EOF {
			open = slices.Delete(open, earliest, earliest+1)
		} else if err != nil {
			return err
		}
	}
	return nil
}
