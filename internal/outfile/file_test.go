package outfile

import (
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func start(t *testing.T, path, contents string) *File {
	t.Helper()
	f, err := Create(path)
	must(t, err)
	t.Cleanup(f.Discard)
	io.WriteString(f, contents)
	return f
}

func wantContents(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s: got %q, %v; want %q", path, got, err, want)
	}
}

func wantFolder(t *testing.T, want ...string) {
	t.Helper()
	if got, _ := filepath.Glob("*"); !slices.Equal(got, want) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func needsLinux(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs Linux's links and devices")
	}
}

func TestTheOldFileStaysUntilCommit(t *testing.T) {
	t.Chdir(t.TempDir())
	const name = "résultat final.txt"
	must(t, os.WriteFile(name, []byte("old"), 0o666))

	dropped := start(t, name, "dropped")
	must(t, dropped.Sync())
	dropped.Discard()
	if dropped.Commit() == nil {
		t.Error("a discarded file was committed")
	}
	wantFolder(t, name)

	kept := start(t, name, "new")
	must(t, kept.Flush())
	wantContents(t, name, "old")
	must(t, kept.Commit())
	kept.Discard()
	wantContents(t, name, "new")
	wantFolder(t, name)
}

func TestNothingIsOnDiskBeforeTheFirstWrite(t *testing.T) {
	t.Chdir(t.TempDir())
	f, err := Create("empty")
	must(t, err)
	wantFolder(t)
	must(t, f.Commit())
	wantContents(t, "empty", "")
}

func TestUnwritablePathsAreRefusedAtOnce(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("file", nil, 0o666))
	for path, want := range map[string]string{
		"":          "the file name is empty",
		".":         "got a folder, want a file",
		"new/":      "got a folder, want a file",
		"missing/f": "cannot write missing/f: its folder does not exist",
		"file/f":    "cannot write file/f: ",
	} {
		if _, err := Create(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Create(%q): got %v, want %q", path, err, want)
		}
	}
	wantFolder(t, "file")
}

func TestLinksAndPermissionsSurvive(t *testing.T) {
	needsLinux(t)
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("private", nil, 0o600))
	must(t, os.Symlink("private", "link"))
	must(t, os.Symlink("absent", "dangling"))
	must(t, start(t, "link", "one").Commit())
	must(t, start(t, "dangling", "two").Commit())
	wantContents(t, "private", "one")
	wantContents(t, "absent", "two")
	if info, _ := os.Stat("private"); info.Mode().Perm() != 0o600 {
		t.Errorf("got mode %v, want 0600", info.Mode())
	}
}

func TestAFullDiskIsAnError(t *testing.T) {
	needsLinux(t)
	err := start(t, "/dev/full", "short").Commit()
	if want := "cannot write /dev/full: no space left on device"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("f", []byte("old"), 0o666))
	f := start(t, "f", "new")
	f.file.Close()
	if f.Commit() == nil {
		t.Error("got no error")
	}
	wantContents(t, "f", "old")
	wantFolder(t, "f")
}

func TestAPipeIsWrittenDirectly(t *testing.T) {
	needsLinux(t)
	r, w, err := os.Pipe()
	must(t, err)
	defer r.Close()
	must(t, start(t, "/dev/fd/"+strconv.Itoa(int(w.Fd())), "through").Commit())
	w.Close()
	if got, _ := io.ReadAll(r); string(got) != "through" {
		t.Errorf("got %q, want through", got)
	}
}
