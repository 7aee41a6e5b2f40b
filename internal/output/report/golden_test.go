package report_test

import (
	"flag"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/scenario"
)

var update = flag.Bool("update", false, "renew the golden files")

// goldenResult is a whole study of a small simulated market.
func goldenResult(t *testing.T) *study.Result {
	r := scenario.Market{
		Files:  scenario.Shares + scenario.National + scenario.Futures + scenario.Accounts,
		Models: []string{"mckelly", "network", "determination"},
		Study:  `sample = { exclude = [{ code = "ZAAB", reason = "under a takeover offer" }] }`,
	}.Run(t)
	for i, batch := range r.Inputs {
		r.Inputs[i].Name = filepath.Base(batch.Name)
	}
	return r
}

// lastDigits are those of billions of dollars, which differ between processors.
var lastDigits = regexp.MustCompile(`(\$\d{1,3},\d{3},\d{3}),\d{3}`)

func TestGoldenReport(t *testing.T) {
	t.Parallel()
	r := goldenResult(t)
	r.Version = "VERSION"
	whole := report.Whole(r, report.Run{
		Study:       "golden",
		Version:     "VERSION",
		Fingerprint: "FINGERPRINT",
		CreatedAt:   time.Date(2027, time.January, 1, 0, 0, 0, 0, time.UTC),
	})
	got := lastDigits.ReplaceAllString(plainText(whole), "$1,xxx")
	got = regexp.MustCompile(`\$0\.000\b`).ReplaceAllString(got, "$$0") // zero, but for rounding error
	testkit.Golden(t, filepath.Join("testdata", "golden", "report.txt"), got, *update)
}

// transcript is a document as plain text.
type transcript struct{ strings.Builder }

// plainText gives every word of a document, and a readable summary of each chart, listing and sheet of formulas.
func plainText(d *doc.Document) string {
	var out transcript
	out.block(d.Title, d.Byline(), d.Identity, d.Banner)
	out.block(d.Headline)
	out.block(slices.Concat(d.Preface, d.Answer, d.Reason)...)
	out.table(d.Summary)
	if d.Figure != nil {
		out.figure(*d.Figure)
	}
	out.findings(d.Findings...)
	out.findings(d.MoreLimits)
	for _, s := range d.Sections {
		out.block("## "+s.Title, s.Gap)
		for _, p := range s.Parts {
			out.part(p)
		}
	}
	for _, c := range d.Calculations {
		out.calculation(c)
	}
	return out.String()
}

func (out *transcript) block(lines ...string) {
	lines = slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return line == "" })
	if len(lines) > 0 {
		out.WriteString(strings.Join(lines, "\n") + "\n\n")
	}
}

func (out *transcript) findings(findings ...doc.Finding) {
	var lines []string
	for _, f := range findings {
		if f.String() != "" {
			lines = append(lines, "- "+strings.TrimSuffix(f.String()+" → "+f.Chapter, " → "))
		}
	}
	out.block(lines...)
}

func (out *transcript) part(p doc.Part) {
	out.block(p.Subheading, p.Paragraph, p.Summary)
	out.block(p.Quotation...)
	out.findings(p.Findings...)
	var entries []string
	for _, e := range p.Entries {
		entries = append(entries, e.Term+". "+e.Text)
	}
	out.block(entries...)
	for _, f := range p.Figures {
		out.figure(f)
	}
	for _, t := range p.Tables {
		if p.Depth == doc.Data {
			out.listing(t)
		} else {
			out.table(t)
		}
	}
	if p.Explorer != nil {
		out.listing(p.Explorer.Table)
	}
}

func (out *transcript) table(t *doc.Table) {
	if t == nil {
		return
	}
	t = t.Brief()
	lines := []string{t.Title, strings.Join(t.Columns, " | ")}
	for _, row := range t.Rows {
		var cells []string
		for _, c := range row {
			cells = append(cells, c.String())
		}
		lines = append(lines, strings.TrimSpace(strings.Join(cells, " | ")))
	}
	out.block(append(lines, t.Notes...)...)
}

// listing gives a long table's first row and the mean of each numeric column, so that a change in any row shows.
func (out *transcript) listing(t *doc.Table) {
	t = t.Whole()
	var first, means []string
	for i, heading := range t.Columns {
		var values []float64
		for _, row := range t.Rows {
			if row[i].Value != nil && row[i].Style != doc.Day {
				values = append(values, *row[i].Value)
			}
		}
		if values != nil {
			means = append(means, heading+"="+mean(values))
		}
		if len(t.Rows) > 0 {
			first = append(first, heading+"="+valueOf(t.Rows[0][i]))
		}
	}
	lines := []string{fmt.Sprintf("Data: %s (%d rows)", t.Title, len(t.Rows)), labelled("first", first), labelled("mean", means)}
	out.block(append(lines, t.Notes...)...)
}

// figure gives the number and extent of each series' marks.
func (out *transcript) figure(f doc.Figure) {
	const series, mark, x, y = 0, 1, 3, 4 // columns of the figure's table
	lines := []string{"Figure: " + f.Title}
	name := func(row []doc.Cell) string { return strings.TrimSpace(row[series].Text + " " + row[mark].Text) }
	for _, rows := range lists.GroupBy(f.Table().Rows, name) {
		lines = append(lines, fmt.Sprintf("  %s × %d: x %s; y %s", name(rows[0]), len(rows), extent(rows, x), extent(rows, y)))
	}
	out.block(append(lines, f.Caption)...)
}

func extent(rows [][]doc.Cell, column int) string {
	var values []float64
	for _, row := range rows {
		if v := row[column].Value; v != nil {
			values = append(values, *v)
		}
	}
	if values == nil {
		return "none"
	}
	if slices.Min(values) == slices.Max(values) {
		return rounded(values[0])
	}
	return fmt.Sprintf("%s to %s, mean %s", rounded(slices.Min(values)), rounded(slices.Max(values)), mean(values))
}

var cellReference = regexp.MustCompile(`\b[A-Z]{1,2}\$?\d+`)

// calculation gives each formula with its cell, label and value. Copies of a formula in other cells are only counted.
func (out *transcript) calculation(c doc.Calculation) {
	type formula struct{ shape, line string }
	var formulas []formula
	for r, row := range c.Rows {
		for i, cell := range row {
			if cell.Formula != "" {
				formulas = append(formulas, formula{
					shape: cellReference.ReplaceAllString(cell.Formula, "#"),
					line:  fmt.Sprintf("  %c%d %s: %s → %s", 'A'+i, r+1, row[0].Text, cell.Formula, valueOf(cell)),
				})
			}
		}
	}
	lines := []string{fmt.Sprintf("Calculation: %s (%d rows)", c.Name, len(c.Rows))}
	for _, alike := range lists.GroupBy(formulas, func(f formula) string { return f.shape }) {
		line := alike[0].line
		if len(alike) > 1 {
			line += fmt.Sprintf(" (and %d like it)", len(alike)-1)
		}
		lines = append(lines, line)
	}
	out.block(lines...)
}

func labelled(label string, items []string) string {
	if items == nil {
		return ""
	}
	return "  " + label + ": " + strings.Join(items, ", ")
}

func valueOf(c doc.Cell) string {
	if c.Value == nil || c.Style == doc.Day {
		return c.String()
	}
	return rounded(*c.Value)
}

func mean(values []float64) string {
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return rounded(sum / float64(len(values)))
}

// rounded keeps the digits on which processors agree.
func rounded(v float64) string {
	if math.Abs(v) < 1e-5 {
		return "0"
	}
	const offTies = 1 + 1e-9 // so that a short decimal such as 0.123455 always rounds one way
	return strconv.FormatFloat(v*offTies, 'g', 5, 64)
}
