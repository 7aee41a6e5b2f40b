package verify

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/settings"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/warning"
)

const (
	result = `{"version": "now", "gamma": {"overall": {"low": 0.25, "low_line": "A line"},
"lines": [{"gamma": 0.25, "name": "A line", "warnings": ["the periods do not overlap"]}]},
"checks": [{"check": "large_fall", "accepted": false}],
"sample": {"sha256": "abc"}, "dropoff": {"theta_given_a": [{"a": 1}], "warnings": []}, "newer": 1}`
	events = "code,ex_date,dividend,status,reason,newer\nAAA,2012-08-20,1.5,kept,,1\nBBB,2012-08-21,2,size,too small,1\n"
)

func altered(method release.Method, change func(*settings.Study), replacements ...string) Outcome {
	r := &study.Result{Version: "now", Settings: settings.Default()}
	if method.IsKnown() {
		r.Settings.Method = method
	}
	if change != nil {
		change(&r.Settings)
	}
	replacer := strings.NewReplacer(replacements...)
	recorded := records.Record{Result: []byte(replacer.Replace(result)), Events: []byte(replacer.Replace(events))}
	return Records(recorded, records.Record{Result: []byte(result), Events: []byte(events)}, r, &evidence.Set{})
}

func TestWhatIsADifferenceUnderAnyVersionsName(t *testing.T) {
	for name, c := range map[string]struct{ old, new, key string }{
		"the eighth digit":      {`"low": 0.25`, `"low": 0.25000001`, "gamma.overall.low"},
		"an overflow":           {`"low": 0.25`, `"low": 1e999`, "gamma.overall.low"},
		"a number as text":      {`"low": 0.25`, `"low": "0.25"`, "gamma.overall.low"},
		"a null":                {`"low": 0.25`, `"low": null`, "gamma.overall.low"},
		"a name":                {`"low_line": "A line"`, `"low_line": "Another line"`, "gamma.overall.low_line"},
		"a repeated key":        {`"low": 0.25`, `"low": 0.25, "low": 0.25`, "gamma.overall.low"},
		"a key in another case": {`"low": 0.25`, `"low": 0.25, "LOW": 0.1`, "gamma.overall.LOW"},
		"a section that is cut": {`"checks": [{"check": "large_fall", "accepted": false}],`, "", "checks"},
		"a warning that is cut": {`"the periods do not overlap"`, "", "gamma.lines[0].warnings[0]"},
		"a blank warning":       {`"the periods do not overlap"`, `" "`, "gamma.lines[0].warnings[0]"},
		"an infinite cell":      {"1.5,kept", "Inf,kept", "AAA 2012-08-20 dividend"},
		"a NaN cell":            {"1.5,kept", "NaN,kept", "AAA 2012-08-20 dividend"},
		"a repeated row":        {"BBB,", "AAA,2012-08-20,1.5,kept,,1\nBBB,", "AAA 2012-08-20 status"},
		"a row that is cut":     {"BBB,2012-08-21,2,size,too small,1\n", "", "BBB 2012-08-21 status"},
		"a repeated column":     {"reason,newer", "reason,reason", "a column"},
		"a short row":           {"too small,1", "too small", "rows"},
	} {
		for _, method := range []release.Method{0, 1, 2} {
			o := altered(method, nil, c.old, c.new, `"now"`, `"other"`)
			if o.Holds() || o.Differences[0].Key != c.key {
				t.Errorf("%s, method %d: %+v", name, method, o)
			}
		}
	}
}

func TestWhatIsNoDifference(t *testing.T) {
	o := altered(0, nil, `"low": 0.25, "low_line": "A line"`, `"low_line":"A l\u0069ne","low":2.5e-1`, "1.5,kept", "1.50,kept")
	if !o.Holds() || !o.Exact || !o.SameVersion || len(o.Unconfirmed) > 0 {
		t.Errorf("spacing, order and spelling: %+v", o)
	}
	if o := altered(0, nil, `"low": 0.25`, `"low": 0.2500000000001`); !o.Holds() || o.Exact {
		t.Errorf("the last digits: %+v", o)
	}
}

func TestOnlyAnotherVersionsWordsMayDiffer(t *testing.T) {
	words := []string{"do not overlap", "are apart", "too small", "tiny"}
	if o := altered(0, nil, words...); len(o.Differences) != 2 {
		t.Errorf("this version: %+v", o)
	}
	o := altered(0, nil, append(words, `"now"`, `"other"`)...)
	if !o.Holds() || len(o.Unconfirmed) != 2 {
		t.Fatalf("another version: %+v", o)
	}
	Contains(t, o.Unconfirmed[0].From+o.Unconfirmed[0].To, "are apart", "do not overlap")
}

func TestOnlyAnEarlierMethodMayLackALaterKey(t *testing.T) {
	cut := []string{`, "newer": 1`, "", ",newer", "", ",1\n", "\n", `"now"`, `"other"`}
	if o := altered(2, nil, cut...); !o.Holds() {
		t.Errorf("method 2: %+v", o)
	}
	if o := altered(0, nil, cut...); len(o.Differences) != 2 {
		t.Errorf("the current method: %+v", o)
	}
}

func TestAReleaseWroteNullForALineWithNoWarning(t *testing.T) {
	again := records.Record{Result: []byte(`{"gamma": {"lines": [{"warnings": []}]}}`)}
	recorded := records.Record{Result: []byte(`{"gamma": {"lines": [{"warnings": null}]}}`)}
	r := &study.Result{Settings: settings.Default()}
	isCurrentStrict := !Records(recorded, again, r, &evidence.Set{}).Holds()
	r.Settings.Method = 2
	if !isCurrentStrict || !Records(recorded, again, r, &evidence.Set{}).Holds() {
		t.Error("null is no warning in a released run, and only there")
	}
}

func TestEveryEarlierMethodHasItsKeysAndItsRelease(t *testing.T) {
	for method := release.Method1; !method.IsCurrent(); method++ {
		if !method.Keys().Has("summary", "theta") || method.Keys().Has("summary", "other") || method.Release().Commit == "" {
			t.Errorf("method %d", method)
		}
	}
}

func TestAnErratumCoversOnlyItsOwnFiguresOfItsOwnReleases(t *testing.T) {
	excludes := func(s *settings.Study) { s.Sample.Exclusions = []settings.Exclusion{{Code: "AAA"}} }
	accepted := []string{`"accepted": false`, `"accepted": true`}
	if o := altered(2, excludes, accepted...); !o.Holds() || o.Errata[0].ID != "accepted-findings" {
		t.Errorf("a flag: %+v", o)
	}
	if altered(2, nil, accepted...).Holds() || altered(0, excludes, accepted...).Holds() {
		t.Error("an erratum was applied where it does not apply")
	}
	twoValues := func(s *settings.Study) { s.Fit.FixedA = []float64{0.9, 1} }
	if o := altered(2, twoValues, `"a": 1`, `"a": 2`); o.Holds() || len(o.Differences) > 0 || o.Errata[0].ID != "fixed-a-list" {
		t.Errorf("an estimate: %+v", o)
	}
	if altered(2, excludes, `"accepted": false`, `"accepted": 0.4`).Holds() || altered(2, excludes, `"accepted": false`, "").Holds() {
		t.Error("an erratum of a flag covered another type, or its absence")
	}
	invented := []string{`overlap"`, `overlap", "the market value 0.900 is above the redemption rate 0.100 (x), which should bound it"`}
	if o := altered(2, nil, invented...); len(o.Errata) > 0 || len(o.Unconfirmed) != 1 {
		t.Errorf("a warning that no release gave of this result: %+v", o)
	}
}

func TestTheManualListsEveryErratum(t *testing.T) {
	manual := string(Must(os.ReadFile("../../../docs/rerun.md")))
	for _, e := range release.Errata() {
		Contains(t, manual, "| `"+e.ID+"` | `"+strings.Join(e.Releases, "`, `")+"` |")
	}
}

func TestAPageMayDifferOnlyByAnotherProcessorsRounding(t *testing.T) {
	const page = `<p>θ is 0.414 on 2,018 events, and revenue $4,516,800,123.</p><script>[0.41365812345678]</script>`
	for name, c := range map[string]struct {
		old, new            string
		differ, unconfirmed int
	}{
		"the last of fourteen digits": {"345678]", "345679]", 0, 0},
		"a ratio rounded up":          {"0.414", "0.415", 0, 1},
		"a dollar":                    {"800,123", "800,122", 0, 1},
		"another ratio":               {"0.414", "0.416", 1, 0},
		"a count":                     {"2,018", "2,019", 1, 0},
		"another spelling":            {"0.414", "41,400,000,000e-11", 1, 0},
		"a sign":                      {"0.414", "-0.414", 1, 0},
		"a word":                      {"revenue", "profit", 1, 0},
		"more at the end":             {"</script>", "</script>γ is 0.1", 1, 0},
		"less at the end":             {"</script>", "", 1, 0},
	} {
		recorded := []byte(strings.Replace(page, c.old, c.new, 1))
		var lenient, strict Outcome
		lenient.Page("p", recorded, []byte(page), true)
		strict.Page("p", recorded, []byte(page), false)
		if len(lenient.Differences) != c.differ || len(lenient.Unconfirmed) != c.unconfirmed || len(strict.Differences) != 1 {
			t.Errorf("%s: %+v, and strictly %+v", name, lenient, strict)
		}
	}
}

// The first two releases recorded no codes, so only today's say which warnings came later.
func TestALaterWarningIsLeftOutOfARecordWithoutCodes(t *testing.T) {
	outcome := func(code warning.Code) Outcome {
		const today = `{"dropoff": {"warnings": ["some words"], "warning_details": [{"code": %q}]}}`
		recorded := records.Record{Result: []byte(`{"dropoff": {"warnings": []}}`)}
		r := &study.Result{Settings: settings.Default()}
		r.Settings.Method = release.Method1
		return Records(recorded, records.Record{Result: fmt.Appendf(nil, today, code)}, r, &evidence.Set{})
	}
	later := outcome(warning.FewFirms)
	Equal(t, "without a later warning", later.Holds() && len(later.Unconfirmed) == 0, true)
	Equal(t, "without one that the release gave", outcome(warning.FewClusters).Holds(), false)
}

func TestASettingThatTheMethodLackedFails(t *testing.T) {
	for _, c := range []struct {
		method        release.Method
		settings, key string
	}{
		{method: release.Method1, settings: `{"fit": {"benchmark": "peers"}}`, key: "settings.fit.benchmark"},
		{method: release.Method1, settings: `{"skip": ["grid", "windows"]}`, key: "settings.skip[1]"},
		{method: release.Method2, settings: `{"decision": {"gamma": 0.4}}`, key: "settings.decision"},
		{method: release.Method3, settings: `{"decision": {"round_theta": 0.05}}`, key: "settings.decision.round_theta"},
		{method: release.Method3, settings: `{"fit": {"constant": "risk"}}`, key: "settings.fit.constant"},
		{method: release.Method3, settings: `{"gamma": {"cross_checks": []}}`, key: "settings.gamma.cross_checks"},
	} {
		record := records.Record{Result: []byte(`{"settings": ` + c.settings + `}`)}
		r := &study.Result{Settings: settings.Default()}
		Equal(t, c.key+" under the current method", Records(record, record, r, &evidence.Set{}).Holds(), true)
		r.Settings.Method = c.method
		o := Records(record, record, r, &evidence.Set{})
		if len(o.Differences) != 1 || o.Differences[0].Key != c.key {
			t.Errorf("%s: %+v", c.key, o.Differences)
		}
	}
}

func TestEveryErratumHasATestOfWhetherItApplies(t *testing.T) {
	for _, e := range release.Errata() {
		Equal(t, e.ID, appliesTo[e.ID] != nil, true)
	}
	Equal(t, "the number of tests", len(appliesTo), len(release.Errata()))
}
