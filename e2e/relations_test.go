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

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
)

// everyKind is a usual market, with every kind of evidence.
var everyKind = oddMarket{files: shares + traded + national + "franking-accounts", firms: 30}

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

// withEveryKind has no database. It has the folder market, and the study s.toml.
func withEveryKind(t *testing.T) user {
	u := user{T: t, dir: t.TempDir()}
	OK(t, os.CopyFS(u.path("market"), os.DirFS(everyKind.write(t))))
	Write(t, u.dir, "s.toml", oddStudy)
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

func resultsOf(t *testing.T, prepared job.Study, without ...string) object {
	r := Must(study.Run(t.Context(), prepared.Settings, prepared.DataSource.Set, study.Everything(), nil))
	results := objectOf(Must(job.Record(r)).Result, without...)
	if slices.Contains(without, "placebo") { // each window has one
		for i := range r.Windows {
			r.Windows[i].Placebo = nil
		}
		results["windows"] = Must(json.Marshal(r.Windows))
	}
	return results
}

func TestAskingTwiceGivesTheSameAndSkippingASectionChangesNoOther(t *testing.T) {
	t.Parallel()
	prepared := everyKind.prepared(t)
	prepared.Settings.Fit.FixedA = []float64{0.9, 1}
	agree(t, "asked again", resultsOf(t, prepared), resultsOf(t, prepared))
	for _, section := range []plan.Section{plan.Grid, plan.Influence, plan.Placebo, plan.Windows} {
		skipping := prepared
		skipping.Settings.Skip = []plan.Section{section}
		without := []string{string(section), "settings", "missing"}
		agree(t, "without "+string(section), resultsOf(t, skipping, without...), resultsOf(t, prepared, without...))
	}
}

func TestShowingAResultDoesNotChangeIt(t *testing.T) {
	t.Parallel()
	r := Must(everyKind.prepared(t).Run(t.Context(), study.Everything()...))
	before := Must(job.Record(r)).Result
	if first, second := plainText(report.Whole(r, report.Run{})), plainText(report.Whole(r, report.Run{})); first != second {
		t.Error("the second report of one result differs from the first")
	}
	agree(t, "after a report", objectOf(Must(job.Record(r)).Result), objectOf(before))
}

func TestAFigureShownInTwoPlacesIsOneFigure(t *testing.T) {
	t.Parallel()
	prepared := everyKind.prepared(t)
	prepared.Settings.Grid.Estimators = append(prepared.Settings.Grid.Estimators, prepared.Settings.Fit.Estimator)
	prepared.Settings.Valuation = Must(job.ReadStudy("")).Valuation
	r := Must(prepared.Run(t.Context(), study.Everything()...))
	theta := r.Dropoff.Theta
	places := map[string]float64{
		"the summary": r.Summary.Theta.Value,
		"its line":    r.Gamma.Lines[0].Theta.Value,
		"influence":   r.Influence.Theta,
		"its window":  facts{Result: r}.thetaIn(r.Settings.Spec().Window()).Value,
	}
	for _, c := range r.Grid.Cells {
		if r.Settings.IsMain(c.Spec) {
			places["the grid"] = c.Theta.Value
			Near(t, "the error of θ in the grid", *c.Theta.SE, *theta.SE, 1e-9)
		}
	}
	Near(t, "the places that have θ", float64(len(places)), 5, 0)
	for place, value := range places {
		Near(t, "θ in "+place, value, theta.Value, 1e-9)
	}
	for _, l := range r.Gamma.Lines {
		if window, isAgainstPeers := strings.CutPrefix(l.Theta.ID, "dropoff-"); isAgainstPeers && window != "ratio" {
			Near(t, l.Name, l.Theta.Value, facts{Result: r}.thetaIn(dropoff.Window(window)).Value, 0)
		}
	}
	compared := 0
	for i, v := range r.Valuations {
		ends := r.Summary.Valuations[i]
		for _, worth := range v.Worth {
			for _, end := range []*valuation.Headline{ends.Low, ends.High} {
				if end != nil && worth.Gamma == end.Gamma {
					Near(t, v.Name+": revenue at an end of the range", worth.Revenue, end.Value, 1e-3)
					compared++
				}
			}
		}
	}
	if compared == 0 {
		t.Error("no revenue is shown in two places")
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

func TestAnExclusionAcceptsAFindingOnlyIfItLeavesNothingThatItTouches(t *testing.T) {
	t.Parallel()
	split := market.NewDate(2010, 1, 13)
	halved := oddMarket{files: shares, firms: 10, change: func(m *market.Data) {
		for i, bar := range m.Prices["ZAAA"] {
			if bar.Date < split {
				m.Prices["ZAAA"][i].Open *= 2
				m.Prices["ZAAA"][i].Close *= 2
			}
		}
	}}
	prepared := halved.prepared(t)
	for exclusion, wantAccepted := range map[string]bool{
		"2010-01-12..2010-01-14=the days around it": false,
		"2010-01-12..2010-06-30=one of its events":  false,
		"2010-01-12..2011-06-30=all of its events":  true,
		"ZAAA=the firm":     true,
		"ZAAB=another firm": false,
	} {
		prepared.Settings.Sample.Exclusions = []settings.Exclusion{Must(settings.ParseExclusion(exclusion))}
		r := Must(prepared.Run(t.Context(), plan.Checks))
		i := slices.IndexFunc(r.Checks, func(f sample.Finding) bool { return f.Check == datacheck.LikelySplit })
		if i < 0 {
			t.Fatal("the split is not found")
		}
		f := r.Checks[i]
		isOpen := slices.ContainsFunc(r.OpenFindings(), func(open sample.Finding) bool { return open.Check == f.Check })
		if f.Accepted != wantAccepted || (f.Events == 0) != wantAccepted || isOpen == wantAccepted {
			t.Errorf("%s: %+v", exclusion, f)
		}
	}
}
