package report_test

import (
	"encoding/json"
	stdhtml "html"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/html"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/output/xlsx"
	"example.com/gamma/internal/study"
	. "example.com/gamma/internal/support/testkit"
)

var reportDate = time.Date(2026, time.December, 24, 0, 0, 0, 0, time.UTC)

// firstPageText is the first page apart from the author's own text, the table and the figure.
func firstPageText(d *doc.Document) string {
	parts := slices.Concat([]string{d.Title, d.Date, d.Headline}, d.Answer, []string{doc.FindingsHeading})
	for _, f := range append(slices.Clone(d.Findings), d.MoreLimits) {
		parts = append(parts, f.Claim, f.Detail)
		if chapter := d.Section(f.Chapter); chapter != nil {
			parts = append(parts, chapter.Name())
		}
	}
	return strings.Join(parts, " ")
}

var (
	number = regexp.MustCompile(`\d[\d,]*(\.\d+)?`)
	word   = regexp.MustCompile(`\S*[\pL\d]\S*`)
	unread = regexp.MustCompile(`(?s)<script.*?</script>|<style.*?</style>|<svg.*?</svg>`)
	tag    = regexp.MustCompile(`<[^>]*>`)
	broken = regexp.MustCompile(`.{0,60}(NaN|\bInf\b|%!|<nil>|\b1 (dividend|event|firm|trade|contract|specification)s\b).{0,60}`)
)

// visibleText is what a page says, with its table cells kept apart.
func visibleText(page string) string {
	page = unread.ReplaceAllString(strings.ReplaceAll(page, "</t", "|</t"), "")
	return stdhtml.UnescapeString(tag.ReplaceAllString(page, ""))
}

func checkLength(t *testing.T, d *doc.Document) {
	t.Helper()
	text := d.Banner + " " + firstPageText(d)
	wordCount := len(word.FindAllString(text, -1))
	numberCount := len(number.FindAllString(text, -1))
	if wordCount > 150 || numberCount > 12 || len(d.Findings) > 3 {
		t.Errorf("the first page has %d words and %d numbers: %s", wordCount, numberCount, text)
	}
}

// checkSentences holds every sentence of the first page and of the limits to results.json.
func checkSentences(t *testing.T, d *doc.Document, r *study.Result) {
	t.Helper()
	var recorded facts
	OK(t, json.Unmarshal(Must(json.Marshal(r)), &recorded.Result))
	for i := 0; r.Gamma != nil && i < len(r.Gamma.Evidence.Rows); i++ {
		recorded.Gamma.Evidence.Rows[i].Label = r.Gamma.Evidence.Rows[i].Label // wording, and so not recorded
	}
	said := append([]string{d.Headline}, d.Answer...)
	findings := slices.Clone(d.Findings)
	listed := 0
	if limits := d.Section(words.LimitsChapter); limits != nil {
		for _, p := range limits.Parts {
			listed += len(p.Findings)
			findings = append(findings, p.Findings...)
		}
	}
	for _, f := range findings {
		said = append(said, strings.TrimSpace(f.Claim+" "+f.Detail))
		if d.Section(f.Chapter) == nil {
			t.Errorf("%q links to the chapter %q, which is absent", f.Claim, f.Chapter)
		}
	}
	for _, sentence := range said {
		if why := recorded.judge(sentence); why != "" {
			t.Errorf("%s: %s", why, sentence)
		}
	}
	if listed > 0 {
		Contains(t, strings.ToLower(d.MoreLimits.Detail), words.Spelled(listed, "more limit")+" ")
	}
	for _, unsafe := range recorded.unsafe() {
		Contains(t, firstPageText(d), unsafe)
	}
}

func TestOddMarkets(t *testing.T) {
	t.Parallel()
	for _, odd := range oddMarkets {
		t.Run(odd.name, func(t *testing.T) {
			t.Parallel()
			r := odd.Run(t)
			run := report.Run{CreatedAt: reportDate}
			d := report.Whole(r, run)
			checkLength(t, d)
			checkSentences(t, d, r)
			Contains(t, firstPageText(d), odd.first...)

			var page strings.Builder
			OK(t, html.Write(&page, d))
			said := visibleText(page.String())
			for _, want := range odd.says {
				if !strings.Contains(said, want) {
					t.Errorf("it does not say %q", want)
				}
			}
			for _, wrong := range slices.Concat(odd.never, broken.FindAllString(said, -1)) {
				if strings.Contains(said, wrong) {
					t.Errorf("it says %q", wrong)
				}
			}
			OK(t, xlsx.Write(io.Discard, d))
			OK(t, html.Write(io.Discard, report.Brief(r, run)))
		})
	}
}
