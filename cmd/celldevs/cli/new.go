package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/celldevs/celldevs/models"
)

func init() {
	register(command{"new", "copy a bundled model out, to edit", `celldevs new NAME [PATH]

Copies a bundled model to PATH, a new file or an existing folder, by default the
working directory. Its data files go beside it. No file is overwritten.

Examples:
  celldevs new life
  celldevs new fire forest.ma`, copyModel})
}

func copyModel(in *invocation, args []string) error {
	operands, err := in.parse(args, "NAME", "[PATH]")
	if err != nil {
		return err
	}
	name, path := operands[0], operands[1]
	model, ok := models.Find(name)
	if !ok {
		var names []string
		for _, m := range models.All() {
			names = append(names, m.Name)
		}
		return usagef("got model %q, want one of %s", name, strings.Join(names, ", "))
	}
	if info, err := os.Stat(path); path == "" || err == nil && info.IsDir() {
		path = filepath.Join(path, model.File)
	}
	if err := copyBundled(model.File, path); err != nil {
		return err
	}
	fmt.Fprintln(in.stdout, "wrote", path)
	for _, data := range model.Data {
		beside := filepath.Join(filepath.Dir(path), data)
		switch err := copyBundled(data, beside); {
		case errors.Is(err, fs.ErrExist):
			fmt.Fprintln(in.stdout, "kept", beside)
		case err != nil:
			return err
		default:
			fmt.Fprintln(in.stdout, "wrote", beside)
		}
	}
	return nil
}

// copyBundled writes a file that did not exist, whole or not at all.
func copyBundled(name, path string) error {
	contents, err := models.FS.ReadFile(name)
	if err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	_, err = file.Write(contents)
	err = errors.Join(err, file.Close())
	if err != nil {
		os.Remove(path)
	}
	return err
}
