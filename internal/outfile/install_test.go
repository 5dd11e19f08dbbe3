package outfile

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestAFileThatCannotBeReplacedIsOverwritten(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("mounted", []byte("old and longer"), 0o666))
	defer func() { rename = os.Rename }()
	rename = func(from, to string) error {
		if filepath.Base(to) == "mounted" {
			return syscall.EBUSY
		}
		return os.Rename(from, to)
	}
	must(t, start(t, "mounted", "new").Commit())
	wantContents(t, "mounted", "new")
	wantFolder(t, "mounted")
}

func TestAResultThatCannotHaveItsPathIsKept(t *testing.T) {
	t.Chdir(t.TempDir())
	f := start(t, "result.npy", "precious")
	must(t, os.Mkdir("result.npy", 0o777))
	err := f.Commit()
	f.Discard()
	if err == nil {
		t.Fatal("got no error")
	}
	_, kept, _ := strings.Cut(err.Error(), "it is kept as ")
	if name := filepath.Base(kept); name[0] == '.' || filepath.Ext(name) != ".npy" {
		t.Errorf("got %q, want the name of a .npy file that is not hidden", err)
	}
	wantContents(t, kept, "precious")
}
