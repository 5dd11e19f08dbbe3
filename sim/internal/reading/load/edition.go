package load

import (
	"embed"
	"fmt"
	"io/fs"
)

// An Edition is a way in which some release read models. A stored run goes on in the edition that
// it began in. The zero Edition is the present one.
type Edition struct {
	// Version1 is the reading of the checkpoints and sweeps of that version: exact arithmetic has
	// CD++'s absolute tolerance, and there is no key "tolerance".
	Version1 bool
	// texts is 0 for the present texts of the bundled models, or else the folder of earlierTexts to begin at.
	texts int
}

//go:embed earlier
var earlier embed.FS

// An earlierText is one that a bundled model had in a release.
type earlierText struct {
	// number names its folder under earlier, which also has its data files. A later release has a higher one.
	number int
	file   string
	// flaw is the warning for a run that goes on with it.
	flaw string
}

// earlierTexts is in the order of their numbers. A stored run is found again only if the present text
// loads with its options, so a bundled model must keep its parameters and ports.
var earlierTexts = []earlierText{
	{1, "heart.ma", "this goes on with the text that heart had when it began, whose own stop time of 110ms " +
		"comes before the third beat has crossed; give a later one, or start again for the corrected model"},
	{1, "tissue.ma", "this goes on with the text that tissue had when it began, in which a stimulus that " +
		"covers part of the scar excites it; start again for the corrected model"},
}

// findEarlierText returns the text that a file had in an edition, or the zero value if it is the present one.
func findEarlierText(file string, texts int) earlierText {
	for _, text := range earlierTexts {
		if texts > 0 && text.number >= texts && text.file == file {
			return text
		}
	}
	return earlierText{}
}

func (t earlierText) folder() fs.FS {
	folder, _ := fs.Sub(earlier, fmt.Sprint("earlier/", t.number)) // Only a malformed path fails.
	return folder
}

// Edition returns the edition that the model was read in, or the zero one if that made no difference.
func (m *Model) Edition() Edition { return m.edition }

// Flaws returns what is now known to be wrong in the model's edition.
func (m *Model) Flaws() []string { return m.flaws }

// Fingerprint returns the model's as stored runs spell it.
func (m *Model) Fingerprint() string { return fmt.Sprintf("%x", m.checked.Fingerprint) }

// In returns the model as an edition has it, and reads its files again if that makes a difference.
func (m *Model) In(e Edition) (*Model, error) {
	if e == m.edition || m.source == nil {
		return m, nil
	}
	other, err := m.source.in(e)
	if err != nil {
		return nil, fmt.Errorf("reading the model again as an earlier release did: %w", err)
	}
	if other == nil {
		return m, nil
	}
	other.source, other.edition = nil, e
	return other, nil
}

// Find returns the model in the edition in which it has the fingerprint of a stored run. If there is
// none, the result is in the edition that the run most likely had, which explains the difference best.
func (m *Model) Find(fingerprint string, version1 bool) (*Model, error) {
	e := Edition{Version1: version1}
	likely, err := m.In(e)
	if err != nil || likely.Fingerprint() == fingerprint {
		return likely, err
	}
	for e.texts = earlierTexts[len(earlierTexts)-1].number; e.texts > 0; e.texts-- {
		other, err := m.In(e)
		if err != nil {
			continue // It may lack a parameter that is set.
		}
		if other.Fingerprint() == fingerprint {
			return other, nil
		}
		if version1 {
			likely = other
		}
	}
	return likely, nil
}
