package atomicfs

import (
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"example.com/gamma/internal/support/testkit"
)

var marked = Kind{
	Mark: "mark",
	Is:   func(string) bool { return true },
	Ours: func(string) []string { return []string{"mark", "extra"} },
}

// dieAt replaces the folder out and its companion, and exits at the named point with no tidying but Abandon's.
func dieAt(t *testing.T, point, companion string, abandon bool) {
	reach := func(name string) {
		if name != point {
			return
		}
		if abandon {
			testkit.OK(t, Abandon())
		}
		os.Exit(0)
	}
	file := func(name, point string) File {
		return File{Name: name, Write: func(w io.Writer) error {
			reach(point)
			return Bytes(name, []byte("new")).Write(w)
		}}
	}
	testkit.OK(t, Write("", file("single", "single")))
	f := testkit.Must(Claim(t.Context(), "out", marked))
	testkit.Must(f.Stage(nil, []File{file("extra", "stage")}))
	testkit.Must(f.StageCompanion(file(companion, "companion")))
	testkit.OK(t, f.Publish([]byte("new"), func() error {
		reach("commit")
		if point == "between renames" {
			testkit.OK(t, os.Rename(f.path, f.oldPath()))
			reach(point)
		}
		testkit.OK(t, f.swap())
		reach("swapped")
		f.clear(f.staging)
		reach("cleared")
		return nil
	}))
	t.Fatal("never reached " + point)
}

func tree(dir string) string {
	var files []string
	testkit.Must(0, fs.WalkDir(os.DirFS(dir), ".", func(name string, e fs.DirEntry, err error) error {
		if err == nil && !e.IsDir() {
			files = append(files, name+"="+string(testkit.Must(os.ReadFile(filepath.Join(dir, name)))))
		}
		return err
	}))
	return strings.Join(files, " ")
}

func TestAStopAtAnyPointIsSettled(t *testing.T) {
	if point := os.Getenv("DIE_AT"); point != "" {
		dieAt(t, point, os.Getenv("COMPANION"), os.Getenv("ABANDON") != "")
	}
	for _, c := range []struct {
		point, abandon, side string
		found                Recovery
	}{
		{"single", "", "old", Clean},
		{"stage", "", "old", Discarded},
		{"companion", "", "old", Discarded},
		{"commit", "", "old", Discarded},
		{"between renames", "", "old", Discarded},
		{"swapped", "", "new", Finished},
		{"cleared", "", "new", Finished},
		{"single", "yes", "old", Clean},
		{"stage", "yes", "old", Clean},
		{"companion", "yes", "old", Clean},
	} {
		for _, companion := range []string{"b.zip", "out/b.zip"} {
			dir := t.TempDir()
			for _, name := range []string{companion, "out/extra", "out/mark"} {
				testkit.OK(t, Write(dir, Bytes(name, []byte("old"))))
			}
			testkit.OK(t, Write(dir, Bytes("out/notes", []byte("mine"))))
			child := exec.Command(testkit.Must(os.Executable()), "-test.run", t.Name())
			child.Dir = dir
			child.Env = append(os.Environ(), "DIE_AT="+c.point, "COMPANION="+companion, "ABANDON="+c.abandon)
			testkit.OK(t, child.Run())
			if left := tree(dir); c.abandon != "" && strings.HasPrefix(left, ".") {
				t.Errorf("%+v left %s", c, left)
			}

			testkit.OK(t, Write(dir, Bytes("single", []byte("again"))))
			f := testkit.Must(Claim(t.Context(), filepath.Join(dir, "out"), marked))
			f.Release()
			want := strings.ReplaceAll(companion+"=X out/extra=X out/mark=X out/notes=mine single=again", "X", c.side)
			if got := tree(dir); got != want || f.Found != c.found {
				t.Errorf("%+v: found %d, and left %s; want %s", c, f.Found, got, want)
			}
		}
	}
}
