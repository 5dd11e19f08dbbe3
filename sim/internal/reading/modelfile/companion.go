package modelfile

import (
	"path/filepath"
	"strings"

	"github.com/celldevs/celldevs/sim/internal/reading/text"
)

// Companion finds a file that belongs to a model without being named in it, as its palette does:
// the one beside it with its name and the given ending or, in a folder with no other model, the
// only one with that ending.
func (r *Report) Companion(ending string) (files text.Files, path string, found bool) {
	if len(r.Files) == 0 {
		return files, "", false
	}
	files = r.set.Files()
	folder, own := files.Dir(r.Files[0]), filepath.Base(r.Files[0])
	if path, err := files.Find(strings.TrimSuffix(own, filepath.Ext(own))+ending, folder); err == nil {
		return files, path, true
	}
	byEnding := map[string][]string{}
	for _, name := range files.Names(folder) {
		key := strings.ToLower(filepath.Ext(name))
		byEnding[key] = append(byEnding[key], name)
	}
	if len(byEnding[ending]) != 1 || len(byEnding[strings.ToLower(filepath.Ext(own))]) != 1 {
		return files, "", false
	}
	path, err := files.Find(byEnding[ending][0], folder)
	return files, path, err == nil
}
