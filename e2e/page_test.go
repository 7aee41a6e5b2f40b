package e2e

import (
	"encoding/json"
	"fmt"
	"html"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/data"
	"example.com/gamma/internal/study"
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

// firstOwnModel is the place of geared among the study's models. Those before it are built in.
const firstOwnModel = 4

func TestReport(t *testing.T) {
	t.Parallel()
	u := newUser(t).withMarket()
	first := strings.Split(strings.Split(string(u.read("market/dividends.csv")), "\n")[1], ",")
	Write(t, u.dir, "odd.csv", fmt.Sprintf("code,ex_date,amount,franking,security_type\nODD,2010-03-01,1,0,%q\n", "@SUM(1)<b>"))
	u.run("ingest dividends odd.csv")
	Write(t, u.dir, "geared.toml", geared)
	Write(t, u.dir, "losing.toml", strings.Replace(string(Must(data.Files.ReadFile("valuations/determination.toml"))), "tax_losses = 0 ", "tax_losses = 400e6 ", 1))
	Write(t, u.dir, "study.toml", fmt.Sprintf(`name = %[1]q%[2]s
[[sample.exclude]]
code = %[3]q
ex_date = %[4]s
reason = %[1]q
[valuation]
models = ["example:valuations/mckelly.toml", "example:valuations/hathaway.toml", "example:valuations/network.toml", "example:valuations/monkhouse.toml", "geared.toml", "losing.toml"]
[gamma]
default_lines = true
quoted = [{ id = "q", source = %[1]q, value = 0.05, view = "utilisation" }]
line = [{ name = %[1]q, theta = "q", distribution = "full" }]
`, hostile, quick, first[0], first[1]))
	text := u.run("estimate report --study study.toml --out out")
	var result study.Result
	OK(t, json.Unmarshal(u.read("out/results.json"), &result))

	t.Run("the headline figures agree in every format", func(t *testing.T) { headlinesAgree(u.in(t), text, result.Summary) })
	t.Run("users' text stays text", func(t *testing.T) { textStaysText(u.in(t)) })
	t.Run("every table and figure is in every format", func(t *testing.T) { everythingEverywhere(u.in(t)) })
	t.Run("recalculated in LibreOffice", func(t *testing.T) { recalculated(u.in(t), result.Settings.Valuation.Models) })
}

func headlinesAgree(u user, text string, s study.Summary) {
	page, sheet := html.UnescapeString(string(u.read("out/report.html"))), rawRows(u.path("out/report.xlsx"), "Summary")
	firstScreen, _, _ := strings.Cut(page, "</header>")
	firm := s.Valuations[firstOwnModel]
	for label, want := range map[string][]float64{
		"a": {s.A.Value}, "θ": {s.Theta.Value, *s.Theta.Low, *s.Theta.High}, "γ range": {s.Gamma.Low, s.Gamma.High},
		"γ, market-value view": {s.MarketValue.Low, s.MarketValue.High}, firm.Name + ": before-tax WACC": {*firm.Low.BeforeTaxWACC, *firm.High.BeforeTaxWACC},
	} {
		line := regexp.MustCompile(`(?m)^  ` + regexp.QuoteMeta(label) + `  .*`).FindString(text)
		row := sheet[slices.IndexFunc(sheet, func(row []string) bool { return len(row) > 0 && row[0] == label })]
		row = slices.DeleteFunc(slices.Clone(row[1:]), func(cell string) bool { return cell == "" })
		for i, v := range want {
			shown := fmt.Sprintf("%.3f", v)
			if strings.HasSuffix(label, "WACC") {
				shown = fmt.Sprintf("%.3f%%", 100*v)
			}
			Contains(u, line, shown)
			Contains(u, firstScreen, shown)
			Near(u, label+" in the workbook", Must(strconv.ParseFloat(row[i], 64)), v, 1e-14)
		}
	}
	for _, format := range []string{text, firstScreen, sheet[0][0]} {
		Contains(u, format, "SIMULATED MARKET")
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
	if page := string(u.read("out/report.html")); found < 2 || strings.Contains(page, "<script>throw") || strings.Contains(page, "<img") {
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
	printed := strings.Join(strings.Fields(string(Must(exec.Command(program(u.T, "pdftotext"), "-layout", u.path("again/report.pdf"), "-").Output()))), " ")
	titles := regexp.MustCompile(`<h3>([^<]+)</h3>`).FindAllStringSubmatch(page, -1)
	for _, title := range titles {
		Contains(u, inBook.String(), html.UnescapeString(title[1]))
	}
	unfolded := regexp.MustCompile(`(?s)<details>.*?</details>`).ReplaceAllString(page, "")
	for _, title := range parts(unfolded, `<h3>([^<]+)</h3>`) {
		Contains(u, printed, title)
	}
	Contains(u, printed, "In the workbook: Every specification", "Glossary", "Officer, R. R.")
	if strings.Contains(printed, "at each 0.05 of γ") {
		u.Error("folded detail is printed")
	}
	if len(titles) < 40 || !regexp.MustCompile(`Contents The evidence on γ\.+ ?\d`).MatchString(printed) {
		u.Errorf("%d tables, or no page numbers in the contents: %.3000s", len(titles), printed)
	}
	for _, extension := range []string{"svg", "png", "csv"} {
		if files := Must(filepath.Glob(u.path("out/figures/*." + extension))); len(files) != strings.Count(page, "<figure>") {
			u.Errorf("%d %s files", len(files), extension)
		}
	}
	stdout, stderr, _ := u.try("estimate dropoff --study quick.toml --format csv")
	Contains(u, stderr, "--table", "periods")
	if other := u.run("estimate dropoff --study quick.toml --format csv --table periods"); other == stdout || !strings.Contains(other, "2010-11") {
		u.Errorf("--table gives %s", other)
	}
}
