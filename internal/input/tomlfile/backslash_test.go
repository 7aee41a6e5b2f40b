package tomlfile_test

import (
	"slices"
	"strings"
	"testing"

	"example.com/gamma/internal/input/tomlfile"
	. "example.com/gamma/internal/support/testkit"
)

type withPaths struct {
	Reason    string `toml:"reason"`
	Assets    string `toml:"assets_file"`
	Valuation struct {
		Models []string `toml:"models"`
	} `toml:"valuation"`
}

func (w withPaths) texts() []string {
	all := append(w.Valuation.Models, w.Assets, w.Reason)
	return slices.DeleteFunc(all, func(text string) bool { return text == "" })
}

func TestTheLineShownForABackslashGivesWhatWasMeant(t *testing.T) {
	const list = "[valuation]\nmodels = [\n  \"a.toml\", # x = 1\n"
	for _, c := range []struct{ before, line, after, meant string }{
		{line: `valuation.models = ["models\gas.toml"]`, meant: "models/gas.toml"},
		{line: `valuation.models = ["models\new.toml", 'b\t.toml']`, meant: "models/new.toml|b/t.toml"},
		{line: `valuation.models = ["C:\Users\O'Neil, J\a.toml"] # ours`, meant: "C:/Users/O'Neil, J/a.toml"},
		{line: `valuation.models = "models\network.toml"`, meant: "models/network.toml"},
		{line: `valuation.models = [models\a.toml, models\b.toml]`, meant: "models/a.toml|models/b.toml"},
		{line: `valuation = { models = ["..\x64.toml"] }`, meant: "../x64.toml"},
		{before: list, line: `  "models\gas.toml",`, after: "]", meant: "a.toml|models/gas.toml"},
		{before: list, line: `  "models\teal.toml",`, after: "]", meant: "a.toml|models/teal.toml"},
		{line: `assets_file = "tables\rab.csv"`, meant: "tables/rab.csv"},
		{line: `assets_file = "tables\\2027\base.csv"`, meant: "tables/2027/base.csv"},
		{line: `assets_file = "\\server\team\a.csv"`, meant: "//server/team/a.csv"},
		{line: `assets_file = C:\data\a.csv`, meant: "C:/data/a.csv"},
		{line: `assets_file = “tables\a.csv”`, meant: "tables/a.csv"},
		{line: `reason = "see \"C:\data\notes\""`, meant: `see "C:\data\notes"`},
		{line: `reason = "see C:\data\"`, meant: `see C:\data\`},
		{before: "reason = \"\"\"\n", line: `see C:\data`, after: `"""`, meant: "see C:\\data\n"},
	} {
		var got withPaths
		err := tomlfile.Decode("f.toml", []byte(c.before+c.line+"\n"+c.after), &got)
		if err == nil {
			t.Errorf("%s is read as %q", c.line, got.texts())
			continue
		}
		_, shown, _ := strings.Cut(err.Error(), "write it as ")
		got = withPaths{}
		again := tomlfile.Decode("f.toml", []byte(c.before+shown+"\n"+c.after), &got)
		if again != nil || strings.Join(got.texts(), "|") != c.meant {
			t.Errorf("%v\nFollowed, that gives %q and %v; want %s", err, got.texts(), again, c.meant)
		}
	}
}

func TestBackslashesThatAreMeantAreKept(t *testing.T) {
	const text = `reason = "one\ntwo"
assets_file = 'tables\new.csv'
valuation.models = ["models\\new.toml", "caf\u00e9.toml"]`
	var got withPaths
	OK(t, tomlfile.Decode("f.toml", []byte(text), &got))
	want := []string{`models\new.toml`, "café.toml", `tables\new.csv`, "one\ntwo"}
	if !slices.Equal(got.texts(), want) {
		t.Errorf("got %q, want %q", got.texts(), want)
	}
}
