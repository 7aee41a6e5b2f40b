package e2e

import (
	"encoding/json"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/data"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/run/bridge"
	"example.com/gamma/internal/run/compare"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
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
	all := d.ForReading()
	return all[slices.IndexFunc(all, func(s *document.Section) bool { return s.ID == id })]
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
	Contains(t, wordsOf(last), "Appendix F", "can verify this report", "is taken as the code BHP.")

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

func TestOnlyAnUnchangedExampleGoesToTheAppendix(t *testing.T) {
	t.Parallel()
	for _, name := range Must(fs.Glob(data.Files, "valuations/*.toml")) {
		var recorded valuation.Model // as a bundle has it
		OK(t, json.Unmarshal(Must(json.Marshal(Must(job.ReadModel(data.Prefix+name)))), &recorded))
		if !recorded.IsExample() {
			t.Errorf("%s is not known as an example", name)
		}
	}

	r := goldenResult(t)
	d := report.Whole(r, report.Run{})
	body := wordsOf(sectionOf(d, "valuation"))
	Contains(t, body, "No model of a real firm", "Appendix A")
	Contains(t, wordsOf(sectionOf(d, "illustrations")), "Appendix A", "McKelly", "Illustrative network")
	if strings.Contains(body, "McKelly") {
		t.Errorf("an example is in the body: %s", body)
	}

	changed := *r.Valuations[0].Model.TaxRate + 0.01
	r.Valuations[0].Model.TaxRate = &changed
	d = report.Whole(r, report.Run{})
	body = wordsOf(sectionOf(d, "valuation"))
	Contains(t, body, "McKelly", "Appendix A")
	if strings.Contains(body, "No model") || strings.Contains(wordsOf(sectionOf(d, "illustrations")), "McKelly") {
		t.Errorf("a changed copy is taken for an example: %s", body)
	}
}
