package cli

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"

	. "example.com/gamma/internal/support/testkit"
)

type loading struct {
	Paths []string `path:"table" arg:""`
	Study string   `path:"study"`
	Out   string   `path:"out"`
	Sheet string   `path:"no"`
}

func expanded(args ...string) (loading, error) {
	var grammar struct {
		Load loading `cmd:""`
	}
	_, err := pathsOf(Must(kong.Must(&grammar).Parse(append([]string{"load"}, args...))))
	return grammar.Load, err
}

func inFolderOf(t *testing.T, names ...string) {
	t.Chdir(t.TempDir())
	for _, name := range names {
		Write(t, ".", name, "")
	}
}

func TestWildcardsAreExpandedAsAShellWould(t *testing.T) {
	inFolderOf(t, "p/b.csv", "p/a.csv", "p/ab.csv", "p/a.txt", "p/~$a.csv", "p/.~lock.a.csv#", "p/Thumbs.db",
		"q [1]/a.csv", "odd/a?.csv", "odd/ab.csv")
	for pattern, want := range map[string]string{
		"p/*.csv":     "p/a.csv,p/ab.csv,p/b.csv",
		"p/?.csv":     "p/a.csv,p/b.csv",
		"p/*":         "p/a.csv,p/a.txt,p/ab.csv,p/b.csv",
		"*/a.csv":     "p/a.csv,q [1]/a.csv",
		"q [1]/*.csv": "q [1]/a.csv",
		"q [?]":       "q [1]",
		"odd/a?.csv":  "odd/a?.csv",
		"missing.csv": "missing.csv",
		"-":           "-",
	} {
		got := Must(expanded(pattern))
		if list := filepath.ToSlash(strings.Join(got.Paths, ",")); list != want {
			t.Errorf("%s gives %s, want %s", pattern, list, want)
		}
	}
	if got := glob("p/A*.CSV", true); !slices.Equal(got, []string{"p/a.csv", "p/ab.csv"}) {
		t.Errorf("with case ignored, the matches are %q", got)
	}
}

func TestAPatternMustMatchAsManyAsItsArgumentTakes(t *testing.T) {
	inFolderOf(t, "a.csv", "b.csv", "review.toml")
	_, err := expanded("a.csv", "prices/*.csv")
	Refused(t, err, "no file or folder matches prices/*.csv")
	_, err = expanded("a.csv", "--study", "*.csv")
	Refused(t, err, "--study", "matches 2", "a.csv and b.csv")

	got := Must(expanded("a.csv", "--study", "*.toml", "--out", "a*.csv", "--sheet", "b*"))
	if got.Study != "review.toml" || got.Out != "a*.csv" || got.Sheet != "b*" {
		t.Errorf("only the study should be expanded: %+v", got)
	}
}
