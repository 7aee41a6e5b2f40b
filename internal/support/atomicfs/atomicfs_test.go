package atomicfs_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/gamma/internal/support/atomicfs"
	. "example.com/gamma/internal/support/testkit"
)

var kind = atomicfs.Kind{
	Mark: "mark",
	Is:   func(dir string) bool { return atomicfs.Sum(filepath.Join(dir, "mark")) != "" },
	Ours: func(string) []string { return []string{"mark", "extra"} },
}

func publish(t *testing.T, dir, mark string, files ...atomicfs.File) error {
	folder, err := atomicfs.Claim(t.Context(), dir, kind)
	if err != nil {
		return err
	}
	defer folder.Release()
	if _, err := folder.Stage([]byte("draft"), files); err != nil {
		return err
	}
	return folder.Publish([]byte(mark), func() error { return nil })
}

func contents(dir string) (text string) {
	for _, e := range Must(os.ReadDir(dir)) {
		text += e.Name() + "=" + string(Must(os.ReadFile(filepath.Join(dir, e.Name())))) + " "
	}
	return strings.TrimSpace(text)
}

func TestAFolderIsReplacedWholeOrNotAtAll(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "report")
	want := func(text string) {
		t.Helper()
		if got := contents(dir); got != text {
			t.Errorf("the folder holds %q, want %q", got, text)
		}
	}
	OK(t, publish(t, dir, "1", atomicfs.Bytes("extra", []byte("1"))))
	Write(t, dir, "notes", "mine")
	full := atomicfs.File{Name: "extra", Write: func(io.Writer) error { return errors.New("disk full") }}
	Refused(t, publish(t, dir, "2", full), "disk full")
	want("extra=1 mark=1 notes=mine")

	Write(t, filepath.Dir(dir), ".report.staging/mark", "left by a crash")
	OK(t, publish(t, dir, "3"))
	want("mark=3 notes=mine")
}

func TestAFolderOfOtherFilesIsRefused(t *testing.T) {
	dir := t.TempDir()
	Write(t, dir, "thesis", "mine")
	Refused(t, publish(t, dir, ""), "holds other files")
}
