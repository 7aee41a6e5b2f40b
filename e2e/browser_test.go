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

func inBrowser(u user, result *study.Result) {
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
	b := browser{u, ctx}
	b.ticksChoices(result.Grid)
	b.movesGamma(result.Settings.Valuation.Models[firstOwnModel])
	b.browsesTheLedger(result.Sample.Dividends)
	b.pointsAtAnEvent()
	mutex.Lock()
	defer mutex.Unlock()
	if !slices.Equal(seen, []string{address}) {
		u.Errorf("the browser saw %q, want only the request for the page", seen)
	}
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
