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

var ours = []string{"mark", "extra"}

func publish(t *testing.T, dir string, files ...atomicfs.File) error {
	folder, err := atomicfs.Claim(t.Context(), dir, ours[0], func(string) []string { return ours })
	if err != nil {
		return err
	}
	defer folder.Release()
	if err := folder.Stage(files); err != nil {
		return err
	}
	return folder.Publish()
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
	OK(t, publish(t, dir, atomicfs.Bytes("mark", []byte("1")), atomicfs.Bytes("extra", []byte("1"))))
	Write(t, dir, "notes", "mine")
	full := atomicfs.File{Name: "extra", Write: func(io.Writer) error { return errors.New("disk full") }}
	Refused(t, publish(t, dir, atomicfs.Bytes("mark", []byte("2")), full), "disk full")
	want("extra=1 mark=1 notes=mine")

	Write(t, filepath.Dir(dir), ".report.staging/mark", "left by a crash")
	OK(t, publish(t, dir, atomicfs.Bytes("mark", []byte("3"))))
	want("mark=3 notes=mine")
}

func TestAFolderOfOtherFilesIsRefused(t *testing.T) {
	dir := t.TempDir()
	Write(t, dir, "thesis", "mine")
	Refused(t, publish(t, dir, atomicfs.Bytes("mark", nil)), "holds other files")
}
