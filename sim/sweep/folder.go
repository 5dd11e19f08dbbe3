package sweep

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
	"github.com/celldevs/celldevs/sim/internal/running/handle"
)

// recordVersion is that of the files in a sweep's folder. A key that changes or goes needs a new one.
const recordVersion = 1

// A record is the file that a run leaves. Each run has its own, so shards need no lock.
type record struct {
	Version  int      `json:"version"`
	Settings settings `json:"settings"`
	// Error is empty if the run succeeded.
	Error    string   `json:"error,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	// Figures are text because JSON has no NaN.
	Figures map[string]string `json:"figures,omitempty"`
}

// settings are all that a record depends on besides its run's parameters and seed.
type settings struct {
	Model    string `json:"model"`
	Until    string `json:"until"`
	Events   string `json:"events"`
	Quantity string `json:"quantity"`
}

func settingsOf(m *sim.Model, p *Plan) settings {
	s := settings{Model: fingerprint(m), Until: "the model's own", Quantity: strings.ToLower(p.Quantity.Space + "." + p.Quantity.Name)}
	if p.Run.Until != nil {
		s.Until = p.Run.Until.String()
	}
	if len(p.Run.Events) > 0 {
		sum := sha256.New()
		for _, e := range p.Run.Events {
			fmt.Fprintln(sum, int64(e.Time), strings.ToLower(e.Port), e.Value.Len(), e.Value.Float())
			for i := 1; i < e.Value.Len(); i++ {
				fmt.Fprintln(sum, e.Value.At(i))
			}
		}
		s.Events = fmt.Sprintf("%x", sum.Sum(nil))
	}
	return s
}

func fingerprint(m *sim.Model) string {
	return fmt.Sprintf("%x", (*handle.Model)(m).Checked().Fingerprint)
}

// difference names the first way in which these settings are not those wanted, or is "".
func (s settings) difference(wanted settings) string {
	switch {
	case s.Model != wanted.Model:
		return "another model, other data files or other quantizers"
	case s.Until != wanted.Until:
		return fmt.Sprintf("another stop time (%s, not %s)", s.Until, wanted.Until)
	case s.Events != wanted.Events:
		return "other events"
	case s.Quantity != wanted.Quantity:
		return "another choice of port or space"
	}
	return ""
}

// A folder holds the records of a sweep, and its table.
type folder struct {
	path     string
	settings settings
	// columns names the figures that a record must have.
	columns []string
}

func (f *folder) runs() string { return filepath.Join(f.path, "runs") }

func (f *folder) file(run, kind string) string { return filepath.Join(f.runs(), run+"."+kind) }

// An outcome is a run's figures in the order of the columns, or else why it failed.
type outcome struct {
	figures []float64
	failure string
}

// load returns nil for a run that has no record, or a damaged one, or one that lacks a figure.
func (f *folder) load(run string) (*outcome, error) {
	path := f.file(run, "json")
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return f.parse(path, data)
}

func (f *folder) parse(path string, data []byte) (*outcome, error) {
	var r record
	damaged := json.Unmarshal(data, &r) != nil
	switch difference := r.Settings.difference(f.settings); {
	case r.Version > recordVersion:
		return nil, fmt.Errorf("%s: got version %d of the format, want %d; it is from a newer celldevs", path, r.Version, recordVersion)
	case damaged || r.Version < 1 || r.Error != "" && difference != "":
		return nil, nil
	case difference != "":
		return nil, fmt.Errorf("%s was made with %s; choose another folder, or remove this one", path, difference)
	case r.Error != "":
		return &outcome{failure: r.Error}, nil
	}
	figures := make([]float64, len(f.columns))
	for i, column := range f.columns {
		var err error
		if figures[i], err = strconv.ParseFloat(r.Figures[column], 64); err != nil {
			return nil, nil
		}
	}
	return &outcome{figures: figures}, nil
}

func (f *folder) save(run string, o outcome, warnings []string) error {
	r := record{Version: recordVersion, Settings: f.settings, Error: o.failure, Warnings: warnings, Figures: map[string]string{}}
	for i, x := range o.figures {
		r.Figures[f.columns[i]] = spell(x)
	}
	file, err := output.Create(f.file(run, "json"))
	if err != nil {
		return err
	}
	defer file.Discard()
	encoder := json.NewEncoder(file)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(r); err != nil {
		return err
	}
	return file.Commit()
}
