package e2e

import (
	"encoding/json"
	"fmt"
	"html"
	"math"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/xuri/excelize/v2"

	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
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
	Write(t, u.dir, "study.toml", fmt.Sprintf(`name = %[1]q%[2]s
[[sample.exclude]]
code = %[3]q
ex_date = %[4]s
reason = %[1]q
[valuation]
models = ["example:valuations/mckelly.toml", "example:valuations/hathaway.toml", "example:valuations/network.toml", "example:valuations/monkhouse.toml", "geared.toml"]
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
	t.Run("in a browser", func(t *testing.T) { inBrowser(u.in(t)) })
	t.Run("recalculated in LibreOffice", func(t *testing.T) { recalculated(u.in(t), result.Settings.Valuation.Models) })
}

func rawRows(path, sheet string) [][]string {
	f := Must(excelize.OpenFile(path))
	defer f.Close()
	return Must(f.GetRows(sheet, excelize.Options{RawCellValue: true}))
}

func headlinesAgree(u user, text string, s study.Summary) {
	page, sheet := html.UnescapeString(string(u.read("out/report.html"))), rawRows(u.path("out/report.xlsx"), "Summary")
	firstScreen, _, _ := strings.Cut(page, "</header>")
	firm := s.Valuations[0]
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
	if bad := regexp.MustCompile(`\b(NaN|Inf)\b|%!`).FindString(page + text); bad != "" {
		u.Errorf("%q is shown", bad)
	}
}

func textStaysText(u user) {
	Contains(u, string(u.read("out/events.csv")), `"'=HYPERLINK(`, `,'@sum(1)<b>,`)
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
	if page := string(u.read("out/report.html")); found < 2 || strings.Contains(page, "<script") || strings.Contains(page, "<img") {
		u.Errorf("the text is in %d cells, or has become markup in the page", found)
	}
}

func program(t *testing.T, names ...string) string {
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Skip(t, names[0]+" is not installed")
	return ""
}

func inBrowser(u user) {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program(u.T, "chromium", "chromium-browser", "google-chrome")),
		chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.WSURLReadTimeout(2*time.Minute))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, closeBrowser := chromedp.NewExecAllocator(u.Context(), options...)
	defer closeBrowser()
	var mutex sync.Mutex
	var seen []string
	ctx, closeTab := chromedp.NewContext(ctx, chromedp.WithListener(func(event any) {
		mutex.Lock()
		defer mutex.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			if !strings.HasPrefix(e.Request.URL, "data:") {
				seen = append(seen, e.Request.URL)
			}
		case *log.EventEntryAdded:
			seen = append(seen, e.Entry.Text)
		case *runtime.EventExceptionThrown, *runtime.EventConsoleAPICalled:
			seen = append(seen, fmt.Sprintf("%T", e))
		}
	}))
	defer closeTab()
	address := "file://" + u.path("out/report.html")
	OK(u, chromedp.Do(ctx, chromedp.EmulateViewport(390, 844), chromedp.Navigate(address)))
	for expression, want := range map[string]int{
		`document.querySelectorAll("details").forEach(d => d.open = true), Math.max(0, document.documentElement.scrollWidth - 390)`: 0,
		`document.querySelectorAll("figure svg > title").length`:                                                                    11 + 9, // and two for each model, less Monkhouse's WACC
		`[...document.querySelectorAll("svg text")].filter(t => { const a = t.getBoundingClientRect(), b = t.closest("svg").getBoundingClientRect()
			return !t.textContent.includes("HYPERLINK") && (a.left < b.left - 1 || a.right > b.right + 1) }).length`: 0,
	} {
		if got := Must(chromedp.Run(ctx, chromedp.Evaluate[int](expression))); got != want {
			u.Errorf("%s is %d, want %d", expression, got, want)
		}
	}
	mutex.Lock()
	defer mutex.Unlock()
	if !slices.Equal(seen, []string{address}) {
		u.Errorf("the browser saw %q, want only the request for the page", seen)
	}
}

func recalculated(u user, models []valuation.Model) {
	const gamma = 0.8125
	soffice := program(u.T, "soffice")
	f := Must(excelize.OpenFile(u.path("out/report.xlsx")))
	OK(u, f.SetCellValue("WACC", "B1", gamma))
	OK(u, f.UpdateLinkedValue()) // drops the stored results
	OK(u, f.SaveAs(u.path("changed.xlsx")))
	if output, err := exec.Command(soffice, "-env:UserInstallation=file://"+u.path("profile"), "--headless", "--convert-to", "xlsx", "--outdir", u.path("again"), u.path("changed.xlsx")).CombinedOutput(); err != nil {
		u.Fatalf("%v: %s", err, output)
	}
	rows := rawRows(u.path("again/changed.xlsx"), "WACC")
	for _, model := range models {
		c := Must(model.Value(u.Context(), []float64{gamma}, "", valuation.Evidence{})).Cases[0]
		if c.Monkhouse != nil {
			continue
		}
		block := rows[slices.IndexFunc(rows, func(row []string) bool { return len(row) > 0 && row[0] == model.Name }):]
		check := func(label string, offset, column int, want float64) {
			row := block[offset+slices.IndexFunc(block, func(row []string) bool { return len(row) > 0 && strings.HasPrefix(row[0], label) })]
			Near(u, model.Name+": "+row[0], Must(strconv.ParseFloat(row[column], 64)), want, 1e-9*max(1, math.Abs(want)))
		}
		check("Before tax", 0, 1, *c.BeforeTaxWACC)
		check("Officer (iii)", 0, 1, *c.VanillaWACC)
		switch {
		case c.Perpetuity != nil:
			for i, d := range c.Perpetuity.Definitions[:5] {
				check("Before tax", i, 1, d.Rate)
				check("Before tax", i, 2, d.CashFlow)
				check("Before tax", i, 3, d.Value)
			}
		case c.Project != nil:
			check("Value", 0, 1, c.Value)
		default:
			check("Total allowed revenue", 0, 1, c.Value)
		}
	}
}
