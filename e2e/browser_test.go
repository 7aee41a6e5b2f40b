package e2e

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/regress"
)

// onPage opens the report at a phone's width, works it, and checks that it fetched and logged nothing.
func onPage(u user, work func(browser)) {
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
		`[...document.querySelectorAll("details")].forEach(d => d.open = true), [...document.querySelectorAll(".scroll")]
			.filter(s => s.scrollWidth > s.clientWidth + 1).length`: 0,
		`document.querySelectorAll("figure").length - document.querySelectorAll("figure svg > title").length`: 0,
		`[...document.querySelectorAll("svg text")].filter(t => { const a = t.getBoundingClientRect(), b = t.closest("svg").getBoundingClientRect()
			return !t.textContent.includes("HYPERLINK") && (a.left < b.left - 1 || a.right > b.right + 1) }).length`: 0,
	} {
		if got := Must(chromedp.Run(ctx, chromedp.Evaluate[int](expression))); got != want {
			u.Errorf("%s is %d, want %d", expression, got, want)
		}
	}
	work(browser{u, ctx})
	mutex.Lock()
	defer mutex.Unlock()
	if !slices.Equal(seen, []string{address}) {
		u.Errorf("the browser saw %q, want only the request for the page", seen)
	}
}

func inBrowser(u user, result *study.Result) {
	onPage(u, func(b browser) {
		b.ticksChoices(result.Grid)
		b.movesGamma(result.Settings.Valuation.Models[firstOwnModel])
		b.browsesTheLedger(result.Sample.Dividends)
		b.pointsAtAnEvent()
	})
}

// browser works the open page by keyboard.
type browser struct {
	user
	ctx context.Context
}

func (b browser) text(expression string) string {
	return Must(chromedp.Run(b.ctx, chromedp.Evaluate[string](expression)))
}

// press focuses an element, presses keys, and returns what its box then says.
func (b browser) press(element, keys string) string {
	b.text(`window.control = ` + element + `, control.focus(), ""`)
	OK(b, chromedp.Do(b.ctx, chromedp.KeyEvent(keys)))
	return b.text(`control.closest(".explore, figure").querySelector("output").textContent`)
}

func (b browser) ticksChoices(grid *dropoff.Grid) {
	var thetas []float64
	for _, c := range grid.Cells {
		if c.Estimator != regress.OLS {
			thetas = append(thetas, c.Theta.Value)
		}
	}
	said := b.press(`[...document.querySelectorAll("label")].find(l => l.textContent.trim() == "OLS").control`, " ")
	Contains(b, said, fmt.Sprintf("from %.3f to %.3f in %d of %d", slices.Min(thetas), slices.Max(thetas), len(thetas), len(grid.Cells)))
	if drawn := b.text(`String(document.querySelectorAll("g.item:not([display=none])").length)`); drawn != fmt.Sprint(len(thetas)) {
		b.Errorf("the curve draws %s specifications", drawn)
	}
}

func (b browser) movesGamma(model valuation.Model) {
	want := Must(model.At(0.02))
	said := b.press(`document.querySelector("input[type=range]")`, kb.Home+kb.ArrowRight+kb.ArrowRight)
	Contains(b, said, "0.020", document.Dollars.Format(want.Value), document.Percent.Format(*want.BeforeTaxWACC))
}

func (b browser) browsesTheLedger(dividends int) {
	const cells = `[...control.closest(".explore").querySelectorAll("tbody tr")].map(row => row.cells[%d].textContent).join(" ")`
	Contains(b, b.press(`[...document.querySelectorAll("th button")].find(h => h.textContent == "Cum price")`, kb.Enter+kb.Enter), fmt.Sprintf("20 of %d", dividends))
	var prices []float64
	for price := range strings.FieldsSeq(b.text(fmt.Sprintf(cells, 4))) {
		prices = append(prices, -Must(strconv.ParseFloat(price[1:], 64)))
	}
	if !slices.IsSorted(prices) {
		b.Errorf("the dearest are not first: %v", prices)
	}
	Contains(b, b.press(`document.querySelector("input[type=search]")`, "zaaa"), "6 of 6")
	Contains(b, b.text(fmt.Sprintf(cells, 7)), hostile)
}

func (b browser) pointsAtAnEvent() {
	const drawing = `[...document.querySelectorAll("figure")].find(f => f.textContent.startsWith("Drop against yield")).querySelector("svg")`
	first := b.press(drawing, kb.ArrowRight)
	pointed := b.text(`[...control.querySelectorAll("circle:has(title)")][5].dispatchEvent(new Event("pointerover", {bubbles: true})), control.nextSibling.textContent`)
	if event := regexp.MustCompile(`^Z[A-Z]{3} 20\d\d-`); !event.MatchString(first) || !event.MatchString(pointed) || first == pointed {
		b.Errorf("the keyboard gives %q, and the pointer %q", first, pointed)
	}
}

// enter types over what is in a box of the weigher, and returns what the weigher then says.
func (b browser) enter(label, number string) string {
	box := fmt.Sprintf(`[...document.querySelectorAll(".weigh input")].find(i => i.ariaLabel == %q)`, label)
	b.text(box + `.select(), ""`)
	return b.press(box, kb.Backspace+number)
}

// agreesWithItsDecision gives the page's [decision] to the program, and compares what each makes of it.
func (b browser) agreesWithItsDecision() {
	copied := b.text(`document.querySelector(".weigh textarea").value`)
	want := decided(b.user, copied)
	said := b.text(`document.querySelector(".weigh output").textContent`)
	Contains(b, said, "γ = "+document.Ratio.Format(want.Gamma.Decision.Gamma))
	for _, v := range want.Summary.Valuations {
		table := fmt.Sprintf(`[...document.querySelectorAll(".weigh h4")].find(h => h.textContent.startsWith(%q)).nextSibling`, v.Name)
		shown := func(row, column int) float64 {
			cell := b.text(fmt.Sprintf(`%s.tBodies[0].rows[%d].cells[%d].textContent.replace(/[$,]/g, "")`, table, row, column))
			return Must(strconv.ParseFloat(cell, 64))
		}
		Near(b, v.Name+" at "+copied, shown(0, 2), v.Decision.Value, 0.501)
		Near(b, v.Name+": the networks' difference", shown(2, 3), v.Positions[0].Value-v.Decision.Value, 0.501)
	}
}

func (b browser) weighs() {
	const stated = "Weight on F: A stated number"
	b.agreesWithItsDecision()
	b.enter("Weight on θ: A stated number", "0")
	b.enter("Stated F", "0.61")
	b.enter("Round γ to the nearest", "0.02")
	b.enter("Value of a retained credit", "0.1")
	b.enter(b.text(`document.querySelectorAll(".weigh table")[1].querySelector("input").ariaLabel`), "4")
	b.agreesWithItsDecision()
	b.enter("Weight on F: All paid out", "3") // beside the stated number
	b.enter("Round γ to the nearest", "")
	b.agreesWithItsDecision()

	Contains(b, b.enter(stated, "-1"), "zero or more")
	b.enter(stated, "0")
	Contains(b, b.enter("Weight on F: All paid out", "0"), "The weights on F add to 0")
	if left := b.text(`document.querySelector(".weigh textarea").value + document.querySelector(".weigh").innerText`); strings.Contains(left, "$") || strings.Contains(left, "[decision]") {
		b.Errorf("with no γ, the page still shows %s", left)
	}
	b.text(`document.querySelectorAll(".weigh table input").forEach(i => { i.value = ""; i.dispatchEvent(new Event("input")) }), ""`)
	b.enter("Round γ to the nearest", "0.05")
	Contains(b, b.enter("γ alone, while every weight is 0", "0.575"), "γ = 0.600") // a half goes up
	b.agreesWithItsDecision()
}
