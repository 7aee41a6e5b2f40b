package e2e

import (
	"encoding/json"
	"fmt"
	"html"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	. "example.com/gamma/internal/support/testkit"
)

// hostile is text that a page or a spreadsheet would run, if it were not kept as text.
const hostile = `=HYPERLINK("x")</title></svg><script>throw 1</script><img src=missing.png>`

const geared = `
name = "Fixed gearing"
tax_rate = "30%"
cost_of_debt = "5%"
gearing = "40%"
equity = { cost = "9%" }
perpetuity = { operating_income = 1e6 }
`

func TestReport(t *testing.T) {
	t.Parallel()
	u := newUser(t).withMarket()
	first := strings.Split(strings.Split(string(u.read("market/dividends.csv")), "\n")[1], ",")
	Write(t, u.dir, "odd.csv", fmt.Sprintf("code,ex_date,amount,franking,security_type\nODD,2010-03-01,1,0,%q\n", "@SUM(1)<b>"))
	u.run("ingest dividends odd.csv")
	Write(t, u.dir, "geared.toml", geared)
	Write(t, u.dir, "named.toml", strings.Replace(expensingModel, `"Expensing"`, strconv.Quote(hostile), 1))
	Write(t, u.dir, "study.toml", fmt.Sprintf(`name = %[1]q%[2]s
[[sample.exclude]]
code = %[3]q
ex_date = %[4]s
reason = %[1]q
[valuation]
models = [
  "example:valuations/mckelly.toml", "example:valuations/hathaway.toml", "example:valuations/network.toml",
  "example:valuations/monkhouse.toml", "geared.toml", "named.toml",
]
[gamma]
default_lines = true
quoted = [{ id = "q", source = %[1]q, value = 0.05, view = "utilisation" }]
line = [{ name = %[1]q, theta = "q", distribution = "full" }]
`, hostile, quick, first[0], first[1]))
	text := u.run("estimate report --study study.toml --out out")

	t.Run("the headline figures agree in every format", func(t *testing.T) { headlinesAgree(u.in(t), text) })
	t.Run("users' text stays text", func(t *testing.T) { textStaysText(u.in(t)) })
	t.Run("every table and figure is in every format", func(t *testing.T) { everythingEverywhere(u.in(t)) })
}

// mainRanges is the part of results.json that the first page of a study with no decision gives.
type mainRanges struct {
	Summary struct {
		Main struct {
			MarketValue          struct{ Low, High float64 } `json:"market_value"`
			Utilisation, Overall struct{ Low, High float64 }
		}
	}
}

func headlinesAgree(u user, text string) {
	var result mainRanges
	OK(u, json.Unmarshal(u.read("out/results.json"), &result))
	ranges := result.Summary.Main
	page := html.UnescapeString(string(u.read("out/report.html")))
	firstScreen, _, _ := strings.Cut(page, "</header>")
	sheet := rawRows(u.path("out/report.xlsx"), "Summary")
	formats := []string{
		text,
		firstScreen,
		fmt.Sprint(sheet),
		string(unzip(u.path("out/report.docx"))["word/document.xml"]),
		string(unzip(u.path("out/brief.docx"))["word/document.xml"]),
	}
	for _, format := range formats {
		Contains(u, format, "SIMULATED MARKET")
		Contains(u, format, fmt.Sprintf("%.2f to %.2f", ranges.MarketValue.Low, ranges.MarketValue.High))
		Contains(u, format, fmt.Sprintf("%.2f to %.2f", ranges.Utilisation.Low, ranges.Utilisation.High))
	}
	for _, end := range []float64{ranges.Overall.Low, ranges.Overall.High} {
		isEnd := func(cell string) bool {
			value, err := strconv.ParseFloat(cell, 64)
			return err == nil && math.Abs(value-end) < 1e-14
		}
		if !slices.ContainsFunc(slices.Concat(sheet...), isEnd) {
			u.Errorf("the workbook's summary lacks %v as an unrounded number", end)
		}
	}
	withoutCode := regexp.MustCompile(`(?s)<script>.*?</script>`).ReplaceAllString(page, "")
	if bad := regexp.MustCompile(`\b(NaN|Inf)\b|%!`).FindString(withoutCode + text); bad != "" {
		u.Errorf("%q is shown", bad)
	}
}

func textStaysText(u user) {
	Contains(u, string(u.read("out/events.csv")), `"'=HYPERLINK(`, `,'@sum(1)<b>,`)
	Contains(u, string(unzip(u.path("out/report.docx"))["word/document.xml"]), "&lt;script&gt;throw 1")
	Contains(u, u.run("estimate gamma --study study.toml --format csv"), "\n\"'=HYPERLINK(")
	f := Must(excelize.OpenFile(u.path("out/report.xlsx")))
	defer f.Close()
	found := 0
	for _, sheet := range f.GetSheetList() {
		for _, cell := range Must(f.SearchSheet(sheet, hostile)) {
			if found++; Must(f.GetCellFormula(sheet, cell)) != "" {
				u.Errorf("%s!%s is a formula", sheet, cell)
			}
		}
	}
	page := string(u.read("out/report.html"))
	if found < 2 || strings.Contains(page, "<script>throw") || strings.Contains(page, "<img") {
		u.Errorf("the text is in %d cells, or has become markup in the page", found)
	}
}

func everythingEverywhere(u user) {
	page := string(u.read("out/report.html"))
	book := Must(excelize.OpenFile(u.path("out/report.xlsx")))
	defer book.Close()
	var inBook strings.Builder
	for _, sheet := range book.GetSheetList() {
		fmt.Fprintln(&inBook, Must(book.GetRows(sheet)))
	}
	convert(u, "pdf", "out/report.docx")
	extracted := Must(exec.Command(program(u.T, "pdftotext"), "-layout", u.path("again/report.pdf"), "-").Output())
	printed := strings.Join(strings.Fields(string(extracted)), " ")
	titles := regexp.MustCompile(`<h3>([^<]+)</h3>`).FindAllStringSubmatch(page, -1)
	for _, title := range titles {
		Contains(u, inBook.String(), html.UnescapeString(title[1]))
	}
	unfolded := regexp.MustCompile(`(?s)<details>.*?</details>`).ReplaceAllString(page, "")
	for _, title := range parts(unfolded, `<h3>([^<]+)</h3>`) {
		Contains(u, printed, title)
	}
	Contains(u, printed, "In the workbook: ", "Glossary", "Officer, R. R.")
	if strings.Contains(printed, "at each 0.05 of γ") {
		u.Error("folded detail is printed")
	}
	if len(titles) < 40 || !regexp.MustCompile(`Contents [^.]+\.{3,} ?\d`).MatchString(printed) {
		u.Errorf("%d tables, or no page numbers in the contents: %.3000s", len(titles), printed)
	}
	for _, extension := range []string{"svg", "png", "csv"} {
		if files := Must(filepath.Glob(u.path("out/figures/*." + extension))); len(files) != strings.Count(page, "<figure") {
			u.Errorf("%d %s files", len(files), extension)
		}
	}
	stdout, stderr, _ := u.try("estimate dropoff --study quick.toml --format csv")
	Contains(u, stderr, "--table", "periods")
	other := u.run("estimate dropoff --study quick.toml --format csv --table periods")
	if other == stdout || !strings.Contains(other, "2010-11") {
		u.Errorf("--table gives %s", other)
	}
}
