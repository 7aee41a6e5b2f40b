package e2e

import (
	"archive/zip"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/gamma"
	. "example.com/gamma/internal/support/testkit"
)

// object is a JSON object whose values are left as they were written.
type object map[string]json.RawMessage

func objectOf(content []byte, without ...string) (o object) {
	Must(0, json.Unmarshal(content, &o))
	for _, key := range without {
		delete(o, key)
	}
	return o
}

// agree fails the test for each key under which two objects differ by so much as a bit.
func agree(t *testing.T, what string, got, want object) {
	t.Helper()
	both := maps.Clone(got)
	maps.Copy(both, want)
	for _, key := range slices.Sorted(maps.Keys(both)) {
		if one, other := Must(json.Marshal(got[key])), Must(json.Marshal(want[key])); string(one) != string(other) {
			t.Errorf("%s: %s differs\n got %.300s\nwant %.300s", what, key, one, other)
		}
	}
}

// quickStudy makes every section small.
const quickStudy = `
fit = { bootstrap = 30 }
grid = { models = [4], estimators = ["ols"], constants = ["none"], windows = [] }
periods = { by = ["year"] }
windows = { horizons = [1] }
influence = { steps = 2 }
placebo = { farthest = 12, bootstrap = 3, main_bootstrap = 3 }
valuation = { models = ["example:valuations/network.toml"] }
`

// withEveryKind has no database. It has the folder market, and the study s.toml.
func withEveryKind(t *testing.T) user {
	u := user{T: t, dir: t.TempDir()}
	u.run("estimate simulate --out market --firms 30 --years 2 --national --futures")
	Write(t, u.dir, "s.toml", quickStudy)
	return u
}

// answer is a command's JSON, without what says where its data came from.
func (u user) answer(line string) object {
	u.Helper()
	return objectOf([]byte(u.run(line+" --format json")), "inputs")
}

func TestAFolderABundleAndTheDatabaseAgree(t *testing.T) {
	t.Parallel()
	u := withEveryKind(t)
	u.env = newUser(t).env
	u.run("ingest dir market")
	u.run("estimate report --study s.toml --out stored --bundle b.zip")
	u.run("estimate report --study s.toml --out folder --data market")
	u.run("estimate report --out bundle --data b.zip")
	results := func(folder string) object { return objectOf(u.read(folder+"/results.json"), "inputs") }
	for _, other := range []string{"folder", "bundle"} {
		agree(t, other, results(other), results("stored"))
		for _, name := range []string{"/events.csv", "/futures.csv"} {
			if string(u.read(other+name)) != string(u.read("stored"+name)) {
				t.Errorf("%s differs from the database's", other+name)
			}
		}
	}

	// A command gives its section of the report.
	whole := results("stored")
	for command, keys := range map[string][]string{
		"dropoff": {"a", "theta", "theta_given_a", "tests", "periods"},
		"futures": {"shares", "funnel"},
		"gamma":   {"lines", "overall"},
	} {
		alone := u.answer("estimate " + command + " --study s.toml")
		section := objectOf(whole[command])
		for _, key := range keys {
			agree(t, command, object{key: alone[key]}, object{key: section[key]})
			if section[key] == nil {
				t.Errorf("%s has no %s", command, key)
			}
		}
	}
}

func TestAListOfValuesGivesWhatEachGivesAlone(t *testing.T) {
	t.Parallel()
	u := withEveryKind(t)
	const small = " --data market --bootstrap 20 "
	const oneCell = "estimate grid" + small + "--constants none "
	for _, c := range []struct {
		line, values string
	}{
		{"estimate dropoff" + small + "--by none --table estimates --fixed-a ", "0.8,0.9,1"},
		{"estimate futures" + small + "--table futures --fixed-a ", "0.9,1"},
		{"estimate dropoff" + small + "--table periods --by ", "year,size"},
		{"estimate dropoff" + small + "--by none --table periods --break ", "2010-01-01,2010-07-01"},
		{"estimate windows" + small + "--no-placebo --horizons ", "1,3"},
		{oneCell + "--models 4 --estimators ", "ols,huber,mm,lad"},
		{oneCell + "--estimators mm --models ", "1,4"},
		// Samples share their bootstrap draws, which are of all their firms, so this takes errors by formula.
		{oneCell + "--estimators ols --cov firm --models 4 --max-yields ", "0.02,0.1"},
		{"estimate placebo" + small + "--farthest 12 --constants none --models 2 --estimators ", "ols,mm"},
	} {
		rows := func(values string) []string { return strings.Split(u.run(c.line+values+" --format csv"), "\n") }
		var alone []string
		for value := range strings.SplitSeq(c.values, ",") {
			alone = append(alone, rows(value)...)
		}
		together := rows(c.values)
		slices.Sort(alone)
		slices.Sort(together)
		if !slices.Equal(slices.Compact(alone), slices.Compact(together)) {
			t.Errorf("%s%s gives\n%s\nand each alone\n%s", c.line, c.values, strings.Join(together, "\n"), strings.Join(alone, "\n"))
		}
	}
	cases := func(gammas string) []json.RawMessage {
		return decode[struct{ Cases []json.RawMessage }](u, "estimate value example:valuations/determination.toml --gamma "+gammas).Cases
	}
	both := cases("0.25:0.6")
	agree(t, "value", object{"low": both[0], "high": both[1]}, object{"low": cases("0.25")[0], "high": cases("0.6")[0]})
}

// inheritedBy returns the notice of what a command took from a bundle, or "".
func (u user) inheritedBy(line string) string {
	u.Helper()
	_, log, code := u.try(line)
	if code != 0 {
		u.Fatalf("%s: exit %d\n%s", line, code, log)
	}
	return strings.Join(slices.DeleteFunc(warningsIn(log), func(w string) bool { return !strings.HasPrefix(w, "inherited") }), "\n")
}

const ownLine = "[[gamma.line]]\nname = 'Mine'\ntheta = 'dropoff'\ndistribution = 'full'\n"

func TestAStudyOverABundleGivesWhatItGivesOverAFolder(t *testing.T) {
	t.Parallel()
	u := withEveryKind(t)
	const report = "estimate report --data market --skip grid,influence,placebo,windows --out out "
	u.run(report + "--bundle plain.zip")
	u.run(report + "--bundle theirs.zip --estimator ols --exclude ZAAB=takeover")
	same := func(study, bundle string) {
		t.Helper()
		line := "estimate gamma --bootstrap 20 --study " + study + " --data "
		agree(t, study+" over "+bundle, objectOf([]byte(u.run(line+bundle+" --format json")), "inputs", "settings"),
			objectOf([]byte(u.run(line+"market --format json")), "inputs", "settings"))
	}
	Write(t, u.dir, "line.toml", ownLine)
	same("line.toml", "plain.zip")

	notice := u.inheritedBy("estimate gamma --study line.toml --data theirs.zip")
	Contains(t, notice, "theirs.zip", "fit.estimator = ", "sample.exclude", "inherit = false")
	if strings.Contains(notice, "max_yield") || strings.Contains(notice, "default_lines") {
		t.Errorf("a default is said to be inherited: %s", notice)
	}
	Write(t, u.dir, "own.toml", "inherit = false\n"+ownLine)
	same("own.toml", "theirs.zip")
	if notice := u.inheritedBy("estimate gamma --bootstrap 20 --study own.toml --data theirs.zip"); notice != "" {
		t.Error(notice)
	}

	// The bundle's own study, with its exclusion deleted.
	archive := Must(zip.OpenReader(u.path("theirs.zip")))
	defer archive.Close()
	OK(t, os.CopyFS(u.path("unzipped"), archive))
	exclusion := regexp.MustCompile(`(?s)\[\[sample\.exclude\]\].*?\n\n`)
	Write(t, u.dir, "unzipped/edited.toml", exclusion.ReplaceAllString(string(u.read("unzipped/study.toml")), ""))
	same("unzipped/edited.toml", "theirs.zip")
	for study, want := range map[string]bool{"study": true, "edited": false} {
		ledger := u.run("estimate events --format csv --data theirs.zip --study unzipped/" + study + ".toml")
		if strings.Contains(ledger, "takeover") != want {
			t.Errorf("%s.toml: the exclusion applies: %t", study, !want)
		}
	}
}

func TestAStudyOverAReleasedBundleGivesWhatItGivesOverItsData(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	Write(t, u.dir, "line.toml", ownLine)
	Write(t, u.dir, "own.toml", "inherit = false\n[fit]\nbootstrap = 20\n")
	for i, chosen := range []string{"fit.estimator", "sample.exclude"} { // in order, since the first's warning names its batch
		release := i + 1
		bundle := Must(filepath.Abs(fmt.Sprintf("testdata/bundle-%d.zip", release)))
		Write(t, u.dir, "b.zip", string(Must(os.ReadFile(bundle))))
		dataset := fmt.Sprint(" --dataset release-", release)
		u.run("ingest bundle b.zip" + dataset)
		agree(t, bundle, u.answer("estimate gamma --study own.toml --data b.zip"), u.answer("estimate gamma --study own.toml"+dataset))

		const line = "estimate gamma --study line.toml --data b.zip"
		Contains(t, u.inheritedBy(line), chosen)
		if got := decode[gamma.Result](u, line).Lines; len(got) != 1 {
			t.Errorf("%s: a study of one line has %d", bundle, len(got))
		}
	}
}
