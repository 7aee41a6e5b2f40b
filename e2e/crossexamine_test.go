package e2e

import (
	"archive/zip"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	. "example.com/gamma/internal/support/testkit"
)

// offline can have no database.
func (u user) offline() user { u.env = []string{"GAMMA_PG_BIN=" + u.dir}; return u }

func unzip(path string) map[string][]byte {
	archive := Must(zip.OpenReader(path))
	defer archive.Close()
	files := map[string][]byte{}
	for _, f := range archive.File {
		files[f.Name] = Must(io.ReadAll(Must(f.Open())))
	}
	return files
}

func TestAFolderAndABundleGiveWhatTheDatabaseGives(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	Write(t, u.dir, "quick.toml", quick+"[[sample.exclude]]\ncode = 'ZAAB'\nreason = 'doubtful'")
	u.run("estimate simulate --out market --firms 60 --years 3 --national --futures --own-index")
	u.run("ingest dir market")
	u.run("estimate report --study quick.toml --out out --bundle theirs.zip")
	u.run("ingest bundle theirs.zip --dataset theirs")
	for _, command := range []string{"events", "dropoff --model 2", "grid --windows", "windows", "influence", "placebo", "futures", "utilisation", "gamma", "event ZAAA"} {
		line := "estimate " + command + " --format json"
		want := u.run(line + " --study quick.toml")
		for source, got := range map[string]string{
			"folder": u.offline().run(line + " --study quick.toml --data market"), "bundle": u.offline().run(line + " --data theirs.zip"),
			"loaded bundle": u.run(line + " --study quick.toml --dataset theirs"),
		} {
			if got != want {
				t.Errorf("%s differs from a %s", command, source)
			}
		}
	}
	Contains(t, u.offline().run("estimate report --data market --study quick.toml --out own --bundle own.zip"), "not recorded")
	Contains(t, u.offline().run("estimate reproduce own.zip"), "byte for byte")
	for _, path := range []string{"market", "own.zip"} {
		pairs := decode[valuedModel](u.offline(), "estimate value example:valuations/determination.toml --data "+path).Pairs
		fit := decode[dropoff.Result](u.offline(), "estimate dropoff --by none --bootstrap 0 --data "+path)
		Near(t, "θ/a among the pairs", *pairs[2].Theta, fit.ThetaOverA.Value, 1e-12)
		Near(t, "Brennan's τ", *pairs[3].Tau, 1-fit.A.Value, 1e-12)
	}

	for name, content := range unzip(u.path("theirs.zip")) {
		Write(t, u.dir, "unpacked/"+name, string(content))
	}
	u.offline().run("estimate report --data theirs.zip --study unpacked/study.toml --out again")
	if diff := decode[runDiff](u, "estimate diff out again"); len(diff.Settings)+len(diff.Events) > 0 || *diff.Moves[2].Change != 0 || !slices.Equal(u.read("unpacked/results.json"), u.read("out/results.json")) {
		t.Error("the bundle's study.toml or result is not the run's")
	}
	for _, kind := range []string{"tax", "ownership", "franking-accounts"} {
		u.run("ingest " + kind + " unpacked/inputs/" + kind + ".parquet --dataset parts")
	}
	const rates = "estimate utilisation --format csv"
	simulatedMark := regexp.MustCompile(`(?m),(simulated|a=.*)$`) // which the files of a bundle do not carry
	if simulatedMark.ReplaceAllString(u.run(rates), "") != u.run(rates+" --dataset parts") {
		t.Error("the bundle's own tax and ownership files load as other figures")
	}
}

func TestAReleasedBundleCanBeQuestioned(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	theirs := Must(filepath.Abs("testdata/bundle-1.zip"))
	u.run("ingest bundle", theirs)
	if line := "estimate events --format csv --max-yield 3% --estimator ols"; u.run(line) != u.offline().run(line+" --data", theirs) {
		t.Error("loading the bundle changes its events")
	}
	u.offline().run("estimate report --model 2 --out out --bundle ours.zip --data", theirs)
	b := decode[runBridge](u.offline(), "estimate bridge", theirs, "ours.zip")
	if b.Steps[0].Factor != "fit.model" || b.Steps[0].Shares[0] == 0 {
		t.Errorf("%+v", b.Steps)
	}
}

func TestABundleOpensNoPathThatItNames(t *testing.T) {
	t.Parallel()
	u := newUser(t).offline()
	u.run("estimate report --study example:studies/handley.toml --out out --bundle theirs.zip")
	Write(t, u.dir, "private.toml", "name = 'PRIVATE'\ntax_rate = 0.3\ngamma = 0.5\nequity = { cost = 0.1 }\nperpetuity = { operating_income = 1 }")
	files := unzip(u.path("theirs.zip"))
	var manifest struct {
		Format    int               `json:"format"`
		SHA256    map[string]string `json:"sha256"`
		Notice    string            `json:"notice"`
		Reproduce string            `json:"reproduce"`
		CreatedAt string            `json:"created_at"`
		Processor string            `json:"processor"`
	}
	OK(t, json.Unmarshal(files["manifest.json"], &manifest))
	changed := strings.ReplaceAll(string(files["results.json"]), "example:valuations/mckelly.toml", u.path("private.toml"))
	files["results.json"] = []byte(strings.ReplaceAll(changed, `"tax_losses": 0,`, `"tax_losses": 0, "assets_file": "private.toml",`))
	files["study.toml"] = []byte("[valuation]\nmodels = ['" + u.path("private.toml") + "']")
	pack := func() {
		for name, content := range files {
			if name != "manifest.json" {
				manifest.SHA256[name] = fmt.Sprintf("%x", sha256.Sum256(content))
			}
		}
		files["manifest.json"] = Must(json.Marshal(manifest))
		Write(t, u.dir, "in/hostile.zip", string(Zip(files)))
	}
	pack()
	u.run("estimate report --data in/hostile.zip --out in/report")
	files["../escaped.txt"] = []byte("x")
	pack()
	Contains(t, u.refused("estimate report --data in/hostile.zip --out in/report"), "has no part in this bundle")
	if _, err := os.Stat(u.path("escaped.txt")); err == nil || strings.Contains(string(u.read("in/report/results.json")), "PRIVATE") {
		t.Error("the bundle reached outside itself")
	}
}

func TestABridgeAddsUpAndReverses(t *testing.T) {
	t.Parallel()
	u := newUser(t).withMarket()
	const report = "estimate report --study quick.toml --skip grid,placebo,influence,windows --out out "
	u.run(report)
	rows := strings.Split(string(u.read("market/dividends.csv")), "\n")
	cells := strings.Split(rows[1], ",")
	cells[2] = "0.001"
	Write(t, u.dir, "revised.csv", rows[0]+"\n"+strings.Join(cells, ",")+"\n")
	u.run("ingest dividends revised.csv")
	const three = "--estimator ols --model 2 --exclude ZAAB=doubtful "
	u.run(report + three)
	u.run(report + three + "--from 2009-09-01 --to 2012-03-31 --max-yield 5% --min-cap-share 0.1% --constant dollar --benchmark peers")

	for to, factors := range map[string]int{"2": 4, "3": 10} {
		there, back := decode[runBridge](u, "estimate bridge 1 "+to), decode[runBridge](u, "estimate bridge "+to+" 1")
		if len(there.Steps) != factors || len(there.Measures) < 5 || strings.Contains(strings.Join(there.Warnings, ""), "sample") != (factors > 8) {
			t.Fatalf("%d steps, %d measures, warnings %q", len(there.Steps), len(there.Measures), there.Warnings)
		}
		for m, measure := range there.Measures {
			sum, tolerance := 0.0, 1e-12*max(1, math.Abs(measure.From))
			for _, step := range there.Steps {
				sum += step.Shares[m]
				reverse := back.Steps[slices.IndexFunc(back.Steps, func(s bridgeStep) bool { return s.Factor == step.Factor })]
				Near(t, step.Factor+" in reverse", reverse.Shares[m], -step.Shares[m], tolerance)
			}
			Near(t, "the shares of "+measure.Key, sum, measure.To-measure.From, 10*tolerance)
		}
	}

	// With two factors, a share is the mean of its effects with the other one off and on.
	u.run(report + "--estimator ols --model 2")
	u.run(report)
	theta := func(flags string) float64 {
		return decode[dropoff.Result](u, "estimate dropoff --bootstrap 0 --by none "+flags).Theta.Value
	}
	alone := theta("--model 2") - theta("")
	steps := decode[runBridge](u, "estimate bridge 5 4").Steps
	model := steps[slices.IndexFunc(steps, func(s bridgeStep) bool { return s.Factor == "fit.model" })]
	Near(t, "alone", *model.Alone[0], alone, 1e-12)
	Near(t, "its share", model.Shares[0], (alone+theta("--model 2 --estimator ols")-theta("--estimator ols"))/2, 1e-12)

	Contains(t, u.run("estimate bridge 1 2 --out bridge.html --table events"), cells[0], cells[1], "dividend ")
	Contains(t, string(u.read("bridge.html")), "<svg", "The bridge in θ", "SIMULATED")
	Contains(t, u.run("estimate event "+cells[0]+" "+cells[1]), "revised.csv", "market/dividends.csv", "revised_dividend", "θ without it", "Robust weight")
}

func TestAnExclusionIsOfFirmsAPeriodOrBoth(t *testing.T) {
	t.Parallel()
	u := newUser(t).withMarket()
	Write(t, u.dir, "study.toml", `
[[sample.exclude]]
codes = ["ZAAA", "zaab"]
reason = "firms"
[[sample.exclude]]
from = 2010-07-01
to = 2010-12-31
reason = "period"
[[sample.exclude]]
code = "ZAAC"
from = 2011-07-01
reason = "both"
`)
	fromFile := u.run("estimate events --format csv --study study.toml")
	if fromFile != u.run("estimate events --format csv --exclude ZAAA,ZAAB=firms --exclude 2010-07-01..2010-12-31=period --exclude ZAAC@2011-07-01..=both") {
		t.Error("the flags and the file differ")
	}
	for line := range strings.Lines(fromFile) {
		cells := strings.Split(line, ",")
		code, date, status := cells[0], cells[1], cells[11]
		covered := code == "ZAAA" || code == "ZAAB" || date >= "2010-07-01" && date <= "2010-12-31" || code == "ZAAC" && date >= "2011-07-01"
		if status == "kept" && covered || status == "excluded" && !covered || status != "kept" && cells[13] == "" {
			t.Errorf("%s", line)
		}
	}
	Contains(t, u.run("estimate dropoff --study study.toml --bootstrap 20 --break 2011-01-01"), "without them", "before 2011-01-01", "from 2011-01-01")
}
