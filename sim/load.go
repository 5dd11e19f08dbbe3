package sim

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"strings"

	"github.com/celldevs/celldevs/models"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/internal/reading/load"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile"
	"github.com/celldevs/celldevs/sim/internal/reading/text"
)

// A LoadOption changes how a model is read. Of two for the same name, the later one counts.
type LoadOption load.Option

func loadOption(change func(*modelfile.Options)) LoadOption {
	return LoadOption(load.NewOption(change))
}

// Set gives a parameter of the model another value. Names ignore letter case, as in the file.
func Set(parameter string, value float64) LoadOption {
	return loadOption(func(o *modelfile.Options) { o.Set[strings.ToLower(parameter)] = value })
}

// WithFunction lets rules call a Go function by a name. It must depend on its arguments
// alone, and be safe to call from several goroutines.
func WithFunction(name string, f rules.Function) LoadOption {
	return loadOption(func(o *modelfile.Options) { o.Functions[strings.ToLower(name)] = f })
}

// WithClass lets model files declare atomic models as component@name. It replaces a built-in
// class of that name.
func WithClass(name string, class devs.Class) LoadOption {
	return loadOption(func(o *modelfile.Options) { o.Classes[strings.ToLower(name)] = model.AdaptClass(class) })
}

// FromFS reads the model and the files that it names from a file system, such as an embed.FS.
func FromFS(files fs.FS) LoadOption {
	return loadOption(func(o *modelfile.Options) { o.FS = files })
}

// Load reads and checks the model file at a path or, if there is no such file, the bundled model
// of that name. If the model is faulty, the error is a [*LoadError].
func Load(name string, options ...LoadOption) (*Model, error) {
	o := load.Options(options)
	if o.FS == nil {
		var err error
		o.FS, name, err = locate(name)
		if err != nil {
			return nil, err
		}
	}
	m, report := load.File(name, o)
	if m == nil {
		if extension := strings.ToLower(path.Ext(name)); extension == ".net" || extension == ".pnml" {
			return nil, netForModel(name)
		}
		return nil, &LoadError{diagnostics(report)}
	}
	return (*Model)(m), nil
}

// locate returns the file system that holds a model, which is nil for the disk, and its path there.
func locate(name string) (fs.FS, string, error) {
	info, err := os.Stat(name)
	if err == nil && !info.IsDir() {
		return nil, name, nil
	}
	bundled, found := models.Find(name)
	switch {
	case found && path.Ext(bundled.File) == ".ma":
		return models.FS, bundled.File, nil
	case found:
		return nil, "", netForModel(name)
	case errors.Is(err, fs.ErrNotExist):
		// Scripts from other systems may have the wrong letter case, which the loader forgives.
		if _, err := text.Find(name); errors.Is(err, fs.ErrNotExist) {
			return nil, "", missingModel(name)
		}
	}
	return nil, name, nil
}

func netForModel(name string) error {
	return fmt.Errorf("%s: got a Petri net, want a model; 'celldevs petri %[1]s' runs it", name)
}

// A missingModel is the name of neither a file nor a bundled model.
type missingModel string

func (missingModel) Unwrap() error { return fs.ErrNotExist }

func (m missingModel) Error() string {
	name := string(m)
	message := name + ": no such file or bundled model"
	if _, err := os.Stat(name + ".ma"); err == nil {
		return fmt.Sprintf("%s; did you mean %q?", message, name+".ma")
	}
	var bundled []string
	for _, b := range models.All() {
		bundled = append(bundled, b.Name)
	}
	word := strings.TrimSuffix(strings.ToLower(name), ".ma")
	if _, found := models.Find(word); !found {
		word = rules.Nearest(word, bundled)
	}
	if word != "" {
		return fmt.Sprintf("%s; did you mean the bundled %q?", message, word)
	}
	return message
}

// A Diagnostic is a fault or a doubt about one position in a model.
type Diagnostic struct {
	rules.Diagnostic
	// Text is for people: the position and the message, the line with a caret, and the macros that led there.
	Text string
}

func diagnostics(report *modelfile.Report) []Diagnostic {
	all := make([]Diagnostic, len(report.Diagnostics))
	for i, d := range report.Diagnostics {
		all[i] = Diagnostic{d, strings.TrimRight(report.Render(d), "\n")}
	}
	return all
}

// A LoadError says why a model cannot run.
type LoadError struct {
	// Diagnostics holds at least one fatal fault, and all else that was found.
	Diagnostics []Diagnostic
}

// Error lists the fatal faults.
func (e *LoadError) Error() string {
	var faults []string
	for _, d := range e.Diagnostics {
		if d.Severity == rules.Fatal {
			faults = append(faults, d.Text)
		}
	}
	return strings.Join(faults, "\n")
}
