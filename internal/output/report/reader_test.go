package report_test

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/run/bridge"
	"example.com/gamma/internal/run/compare"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/scenario"
	"example.com/gamma/warning"
)

// notForReaders matches what only a developer or an operator would follow.
var notForReaders = regexp.MustCompile(strings.Join([]string{
	`(?i:\b(we|our|ours|us)\b)`,
	`\b(estimate|ingest) (report|reproduce|diff|check|dir|value|batches)\b`,
	`(^|\s)--[a-z]`,
	`\.(json|toml|parquet)\b|events\.csv`,
	`[a-z]_[a-z]|-listed\b|dropoff-|^market-caps$|[a-z] = (true|false|\[)`,
	`(?i:\b(database|batch|batches)\b)`,
	`\$0\.000\b|%!`,
}, "|"))

func sectionOf(d *document.Document, id string) *document.Section {
	return d.Sections[slices.IndexFunc(d.Sections, func(s *document.Section) bool { return s.ID == id })]
}

func wordsOf(sections ...*document.Section) string {
	return strings.Join((&document.Document{Sections: sections}).Words(), "\n")
}

func TestTheReportSpeaksOnlyToItsReader(t *testing.T) {
	t.Parallel()
	r := goldenResult(t)
	r.Inputs[0].Options = "--franking-unit percent"
	r.Inputs[0].Warnings = []string{"the file's name is taken as the code ALL (--code gives another)"}
	r.Inputs[1].Warn(warning.New(warning.CodeFromName, warning.Text("code", "BHP")))
	d := report.Whole(r, report.Run{
		ID:        2,
		Reproduce: "estimate reproduce 2",
		Previous:  1,
		Changes: &bridge.Diff{
			Settings: []compare.Change{{Key: "sample.max_yield", From: "0.1", To: "0.2"}},
			Added:    []evidence.Batch{{ID: 9, Kind: evidence.MarketCaps, Name: "caps.csv"}},
			Sections: []string{"dropoff"},
		},
	})
	for _, text := range d.Words() {
		if found := notForReaders.FindString(text); found != "" {
			t.Errorf("%q is in: %s", found, text)
		}
	}
	last := d.Sections[len(d.Sections)-1]
	Contains(t, wordsOf(last), "Appendix", "can verify this report", "is taken as the code BHP.")

	t.Run("each work cited is in the references", func(t *testing.T) {
		references := wordsOf(sectionOf(d, "references"))
		citation := regexp.MustCompile(`[A-Z]\w+ \(\d{4}|\[\d{4}\] ACompT \d+`)
		for _, cited := range citation.FindAllString(strings.Join(d.Words(), "\n"), -1) {
			// A regulator's decision is cited by its source, which stands beside it.
			if !strings.HasPrefix(cited, "Tribunal") && !strings.HasPrefix(cited, "Regulator") {
				Contains(t, references, cited)
			}
		}
	})
	t.Run("a term or work that is not used is not listed", func(t *testing.T) {
		Contains(t, wordsOf(d.Sections...), "DFBETAS", "Cummings and Frino")
		r.Influence = nil
		r.Published = nil
		for _, text := range report.Whole(r, report.Run{}).Words() {
			if strings.Contains(text, "DFBETAS") || strings.Contains(text, "Frino") {
				t.Errorf("it still says %q", text)
			}
		}
	})
}

func TestShowingAResultDoesNotChangeIt(t *testing.T) {
	t.Parallel()
	r := goldenResult(t)
	before := string(Must(json.Marshal(r)))
	if first, second := plainText(report.Whole(r, report.Run{})), plainText(report.Whole(r, report.Run{})); first != second {
		t.Error("the second report of one result differs from the first")
	}
	if string(Must(json.Marshal(r))) != before {
		t.Error("a report changed its result")
	}
}

func TestChaptersFollowTheDecisionsWeights(t *testing.T) {
	t.Parallel()
	for theta, want := range map[string][]string{
		"ownership-refined-all": {"utilisation", "dropoff", "futures"},
		"dropoff":               {"dropoff", "utilisation", "futures"},
		"futures":               {"futures", "dropoff", "utilisation"},
	} {
		decision := "decision = { distribution = 0.8, theta = '" + theta + "' }"
		r := scenario.Market{Files: shares + national + traded, Firms: 20, Study: decision}.Run(t)
		var order []string
		for _, s := range report.Whole(r, report.Run{}).Sections {
			if slices.Contains(want, s.ID) {
				order = append(order, s.ID)
			}
		}
		Equal(t, theta, order, want)
	}
}

func TestASkippedSectionLeavesNoEmptyChapter(t *testing.T) {
	t.Parallel()
	r := scenario.Market{Files: scenario.Shares, Study: `skip = ["grid", "placebo"]`}.Run(t)
	Equal(t, "the grid is skipped", r.Grid == nil, true)
	for _, s := range report.Whole(r, report.Run{}).Sections {
		isShown := func(p document.Part) bool { return p.Depth != document.Data }
		if s.Gap == "" && !slices.ContainsFunc(s.Parts, isShown) {
			t.Errorf("%q is empty", s.Title)
		}
	}
}
