package html_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"example.com/gamma/data"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/scenario"
)

const decision = `
[decision]
distribution = 0.83
theta = { ownership-refined-all = 2, dropoff = 1 }
round_theta = 0.01
round = 0.05
in_force = 0.4
reason = "A \"credit\" is worth what\ninvestors can redeem \\ use."
`

const restOfStudy = `
[[position]]
name = "The networks"
distribution = "balance"
theta = 0.35
[[position]]
name = "Consumers"
gamma = 0.585
[fit]
bootstrap = 0
[grid]
models = [3, 4]
estimators = ["ols"]
windows = []
[valuation]
models = ["north.toml", "example:valuations/monkhouse.toml", "south.toml"]
`

// studier runs a study of two networks on a simulated market, with any decision.
type studier struct {
	dir  string
	data *job.DataSource
}

func newStudier(t *testing.T) studier {
	s := studier{dir: t.TempDir(), data: scenario.Market{Files: scenario.Shares + scenario.National}.Prepare(t).DataSource}
	for name, example := range map[string]string{"north": "network", "south": "determination"} {
		model := string(Must(data.Files.ReadFile("valuations/" + example + ".toml")))
		Write(t, s.dir, name+".toml", strings.Replace(model, `name = "`, `name = "`+name+" ", 1))
	}
	return s
}

func (s studier) run(t testing.TB, decision string, more ...plan.Section) *study.Result {
	t.Helper()
	settings, err := job.ReadStudy(Write(t, s.dir, "study.toml", decision+restOfStudy))
	OK(t, err)
	settings.Complete(nil)
	r, err := job.Study{Settings: settings, DataSource: s.data}.Run(t.Context(), append(more, plan.Gamma, plan.Valuation)...)
	OK(t, err)
	return r
}

const (
	weighed = `document.querySelector(".weigh output").textContent`
	copied  = `document.querySelector(".weigh textarea[readonly]").value`

	statedF     = "Or state F"
	statedTheta = "Or state θ"
	statedGamma = "Or state γ"
	roundGamma  = "Round γ"
)

func box(name string) string { return labelled(".weigh input", name) }

func (b browser) enter(name, text string) string {
	b.Helper()
	return b.retype(box(name), text)
}

// agreesWithTheProgram gives the page's decision to the program, and compares γ and the networks' total revenue.
func (s studier) agreesWithTheProgram(b browser) *study.Result {
	b.Helper()
	r := s.run(b, b.text(copied))
	Contains(b, b.text(weighed), "γ = "+document.Ratio.Format(r.Decision().Gamma), "Total of 2 networks")
	shown := func(row string, column int) float64 {
		cell := b.text(`%s.cells[%d].textContent.replace(/[$,]/g, "")`, labelled(".weigh tr", row), column)
		return Must(strconv.ParseFloat(cell, 64))
	}
	total := r.RevenueOf(valuation.AtDecision)[0].Revenue
	Near(b, "your revenue", shown("Yours", 2), *total, 0.501)
	Near(b, "the networks' change", shown("The networks", 3), *r.RevenueOf(valuation.AtPosition)[0].Revenue-*total, 0.501)
	Near(b, "the revenue in force", shown("In force", 2), *r.RevenueOf(valuation.AtInForce)[0].Revenue, 0.501)
	return r
}

func TestAWholeReport(t *testing.T) {
	t.Parallel()
	s := newStudier(t)
	r := s.run(t, decision, plan.Grid, plan.Periods)
	b := open(t, report.Whole(r, report.Run{}))

	b.run("the first screen has the answer", laptop, opensOnTheAnswer)
	b.run("the first page fits A4", laptop, printsTheFirstPageAlone)
	b.run("the decision is copied whole", laptop, func(b browser) {
		again := s.agreesWithTheProgram(b).Decision()
		Equal(b, "γ", again.Gamma, r.Decision().Gamma)
		Equal(b, "the reason", again.Reason, r.Decision().Reason)
		Contains(b, b.text(copied), "in_force = 0.4\n", "round_theta = 0.01\n")
	})
	b.run("other decisions agree with the program", laptop, func(b browser) {
		b.enter("Weight on F", "2/3")
		b.enter("Weight on θ", "100000000000000000000")
		b.enter("Round F", "5%")
		b.enter("Value of a retained", ".1")
		s.agreesWithTheProgram(b)
		b.enter(roundGamma, "")
		b.enter(statedF, "0.825")
		Contains(b, b.enter(statedTheta, "0.645"), "F = 0.850 · θ = 0.650") // halves go up
		s.agreesWithTheProgram(b)
		b.enter(roundGamma, "0.05")
		Contains(b, b.enter(statedGamma, "0.575"), "γ = 0.600")
		s.agreesWithTheProgram(b)
	})
	b.run("entries are read rightly or refused", laptop, readsEntries)
	b.run("the wheel and the arrow keys change nothing", laptop, ignoresTheWheel)
	b.run("Back and Reset", laptop, goesBackAndResets)
	b.run("the slider opens at the decision", laptop, func(b browser) {
		Contains(b, b.press(slider, ""), "γ: "+document.Ratio.Format(r.Decision().Gamma))
		Contains(b, b.press(labelled(".explore button", "Consumers"), kb.Enter), "γ: 0.585")
	})
	for name, s := range map[string]screen{"laptop": laptop, "phone": phone} {
		b.run("the focused box is in view on a "+name, s, showsTheFocusedBox)
		b.run("nothing overflows a "+name, s, fitsTheWidth)
		b.run("navigation is in reach on a "+name, s, navigates)
	}
}

func readsEntries(b browser) {
	b.enter(roundGamma, "")
	b.enter("Round θ", "")
	b.enter(statedF, "1")
	for typed, want := range map[string]string{"1%": "0.010", "2/3": "0.667", " 35 % ": "0.350", "5e-1": "0.500"} {
		Contains(b, b.enter(statedTheta, typed), "γ = "+want)
	}
	refused := func(said, why string) {
		b.Helper()
		Contains(b, said, why)
		b.expect(`%s === "" && %s.disabled`, copied, labelled(".weigh button", "Copy"))
		b.expect(`!/\$|γ =/.test(document.querySelector(".weigh").innerText)`)
	}
	for _, typed := range []string{"0,5", "1/0", "0.5x", "0x1", "0 5", "1.2.3"} {
		refused(b.enter(statedTheta, typed), fmt.Sprintf("“%s” cannot be read", typed))
	}
	refused(b.enter(statedTheta, "35"), "from 0 to 1")
	b.enter(statedTheta, "0.95")
	refused(b.enter(roundGamma, "0.6"), "above 1")
	refused(b.enter("Weight on F", "1,5"), "“1,5” cannot be read")
	refused(b.enter("Weight on F", "-1"), "zero or more")
	refused(b.enter("Weight on F", "0"), "The weights on F add to 0")
}

func ignoresTheWheel(b browser) {
	want := b.text(entries + "+" + weighed)
	b.press(box(statedF), kb.ArrowDown+kb.ArrowDown+kb.ArrowUp)
	b.turnWheel()
	Equal(b, "the entries and the result", b.text(entries+"+"+weighed), want)
}

func goesBackAndResets(b browser) {
	state := entries + "+" + weighed + "+" + copied
	first := b.text("%s", state)
	b.enter(statedTheta, "0.2")
	b.retype(labelled(".weigh textarea", "Your reason"), "Prices are best.")
	changed := b.text("%s", state)
	Contains(b, changed, "theta = 0.2\n", `reason = "Prices are best."`)
	b.leaveAndComeBack()
	Equal(b, "after Back", b.text("%s", state), changed)
	b.press(labelled(".weigh button", "Reset"), kb.Enter)
	Equal(b, "after Reset", b.text("%s", state), first)
}

func showsTheFocusedBox(b browser) {
	b.press(box(roundGamma), "")
	for b.text(`document.activeElement !== document.querySelector(".weigh input")`) == "true" && !b.Failed() {
		b.do(chromedp.KeyEvent(kb.Tab, chromedp.KeyModifiers(chromedp.ModifierShift)))
		b.expect("%s", inView("document.activeElement"))
	}
}

func fitsTheWidth(b browser) {
	b.text(`document.querySelectorAll("details").forEach(d => d.open = true)`)
	b.expect(`document.documentElement.scrollWidth <= innerWidth`)
	b.expect(`innerWidth > 600 || [...document.querySelectorAll(".scroll")].every(s => s.scrollWidth <= s.clientWidth + 1)`)
	cutOff := b.text(`[...document.querySelectorAll("svg text")].filter(t => {
		const text = t.getBoundingClientRect(), chart = t.closest("svg").getBoundingClientRect()
		return text.left < chart.left - 1 || text.right > chart.right + 1
	}).map(t => t.textContent)`)
	Equal(b, "the labels that are cut off", cutOff, "")
}

func navigates(b browser) {
	for _, tool := range []string{"Try other weights", "Find a dividend"} {
		b.press(fmt.Sprintf(`[...document.querySelectorAll(".bar a")].find(a => a.innerText === %q && a.offsetWidth)`, tool), kb.Enter)
		b.expect("%s && %s", inView(labelled("h3", tool)), inView(labelled(".bar a", "Contents")))
		Contains(b, b.text(`document.querySelector(".contents").innerText`), tool)
	}
	Equal(b, "the links that lead nowhere", b.text(`[...document.links].map(a => a.hash).filter(h => h !== "#top" && !document.querySelector(h))`), "")
}

// The program refuses a study that quotes a figure and names it nowhere.
func TestACopiedDecisionStillNamesAQuotedFigure(t *testing.T) {
	t.Parallel()
	const quoted = "[[gamma.quoted]]\nid = \"sfg\"\nsource = \"a study\"\nvalue = 0.35\nview = \"market-value\"\n"
	s := newStudier(t)
	r := s.run(t, quoted+strings.Replace(decision, "dropoff = 1", "sfg = 1", 1))
	open(t, report.Whole(r, report.Run{})).run("with no weight on it", laptop, func(b browser) {
		shown := b.enter("Weight on θ: Quoted", "")
		again := s.run(b, quoted+b.text(copied))
		Contains(b, shown, "γ = "+document.Ratio.Format(again.Decision().Gamma))
		b.enter(statedTheta, "0.5")
		Contains(b, b.text(copied), `# Also delete the [[gamma.quoted]] figure "sfg"`)
		s.agreesWithTheProgram(b)
	})
}
