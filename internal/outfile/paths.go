package outfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
)

// Paths are those of the outputs of one command. They refuse a second path to the same file, however it is
// spelt. A path that cannot be written is let in, since Create has the better message.
type Paths struct {
	files  map[string][]location
	series []series
	// existing describes the files that are there already, which may have other names.
	existing []existingFile
}

// A location is where a path leads, after all links.
type location struct {
	path   string
	folder fs.FileInfo
	name   string
}

type existingFile struct {
	path string
	info fs.FileInfo
}

// Add refuses a path that leads to the file of an earlier one. Outputs may share a device, such as /dev/null.
func (p *Paths) Add(path string) error {
	if info, err := os.Stat(path); err == nil {
		if info.Mode()&fs.ModeCharDevice != 0 {
			return nil
		}
		for _, other := range p.existing {
			if os.SameFile(info, other.info) {
				return shared(path, other.path)
			}
		}
		p.existing = append(p.existing, existingFile{path, info})
	}
	target, err := resolve(path)
	if err != nil {
		return nil
	}
	at := locate(path, target)
	for _, other := range p.files[at.name] {
		if os.SameFile(at.folder, other.folder) {
			return shared(path, other.path)
		}
	}
	for _, s := range p.series {
		if s.has(at) {
			return s.shared(path)
		}
	}
	if p.files == nil {
		p.files = map[string][]location{}
	}
	p.files[at.name] = append(p.files[at.name], at)
	return nil
}

func shared(path, other string) error {
	if path == other {
		return fmt.Errorf("cannot write %s: two outputs have that path", path)
	}
	return fmt.Errorf("cannot write %s: two outputs have that path, the other as %s", path, other)
}

func locate(path, target string) location {
	folder, _ := os.Stat(filepath.Dir(target)) // A nil FileInfo is the same as no file.
	return location{path, folder, fold(filepath.Base(target))}
}

// fold drops the letter case where file systems usually do.
func fold(name string) string {
	if runtime.GOOS == "darwin" || runtime.GOOS == "windows" {
		return strings.ToLower(name)
	}
	return name
}

// resolve returns the absolute path that a write would reach, through links that dangle too.
func resolve(path string) (string, error) {
	const mostLinks = 255
	for range mostLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if errors.Is(err, fs.ErrNotExist) {
			return "", errors.New("its folder does not exist")
		} else if err != nil {
			return "", err
		}
		path = filepath.Join(folder, name)
		link, err := os.Readlink(path)
		if err != nil {
			return filepath.Abs(path)
		}
		path = link
		if !filepath.IsAbs(link) {
			path = folder + string(filepath.Separator) + link
		}
	}
	return "", errors.New("too many links")
}

// Numbered names the files that go with a list: for "wave.pvd" they may be "wave_000000.vti" and so on.
type Numbered struct {
	List, Ending string
	Count        int64
}

// Path returns that of a file, counted from 0.
func (n Numbered) Path(index int64) string {
	return fmt.Sprintf("%s_%06d%s", strings.TrimSuffix(n.List, filepath.Ext(n.List)), index, n.Ending)
}

func (n Numbered) hasName(name string) bool {
	digits := strings.TrimSuffix(name[strings.LastIndexByte(name, '_')+1:], n.Ending)
	index, err := strconv.ParseInt(digits, 10, 64)
	return err == nil && 0 <= index && index < n.Count && name == fold(filepath.Base(n.Path(index)))
}

type series struct {
	Numbered
	first location
}

func (s series) has(at location) bool {
	return s.hasName(at.name) && os.SameFile(at.folder, s.first.folder)
}

func (s series) shared(path string) error {
	return fmt.Errorf("cannot write %s: two outputs have that path, the other as a frame of %s", path, s.List)
}

// AddNumbered is Add for each of some numbered files, without their list.
func (p *Paths) AddNumbered(n Numbered) error {
	folder, name := filepath.Split(n.Path(0))
	real, err := filepath.EvalSymlinks(folder + ".")
	if err != nil {
		return nil
	}
	s := series{n, locate(n.Path(0), filepath.Join(real, name))}
	for _, other := range p.series {
		if other.has(s.first) {
			return other.shared(s.first.path)
		}
	}
	for _, locations := range p.files {
		for _, at := range locations {
			if s.has(at) {
				return s.shared(at.path)
			}
		}
	}
	p.series = append(p.series, s)
	// A link in the way would lead a frame elsewhere.
	entries, _ := os.ReadDir(real)
	for _, entry := range entries {
		if entry.Type()&fs.ModeSymlink != 0 && s.hasName(fold(entry.Name())) {
			if err := p.Add(folder + entry.Name()); err != nil {
				return err
			}
		}
	}
	return nil
}
