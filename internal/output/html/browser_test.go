package html_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/html"
	. "example.com/gamma/internal/support/testkit"
)

type screen struct{ width, height int64 }

var (
	laptop = screen{width: 1366, height: 650} // what a browser leaves of 1366 × 768
	phone  = screen{width: 390, height: 700}
)

// browser is Chromium with a page open from a file.
type browser struct {
	*testing.T
	ctx     context.Context
	address string
}

func chromium(t *testing.T) string {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Skip(t, "Chromium is not installed")
	return ""
}

// open shows a document's page. The test fails if the page fetches, logs or throws anything.
func open(t *testing.T, d *document.Document) browser {
	var page strings.Builder
	OK(t, html.Write(&page, d))
	return openFile(t, Write(t, t.TempDir(), "report.html", page.String()))
}

func openFile(t *testing.T, path string) browser {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(chromium(t)),
		chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.WSURLReadTimeout(2*time.Minute),
	)
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	address := "file://" + path

	var mutex sync.Mutex
	var unwanted []string
	listen := func(event any) {
		mutex.Lock()
		defer mutex.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			if !strings.HasPrefix(e.Request.URL, "data:") && !strings.HasPrefix(e.Request.URL, address) {
				unwanted = append(unwanted, e.Request.URL)
			}
		case *log.EventEntryAdded:
			unwanted = append(unwanted, e.Entry.Text)
		case *runtime.EventExceptionThrown:
			unwanted = append(unwanted, e.ExceptionDetails.Exception.Description)
		case *runtime.EventConsoleAPICalled:
			unwanted = append(unwanted, "a call of the console")
		}
	}
	ctx, closeBrowser := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	ctx, closeTab := chromedp.NewContext(ctx, chromedp.WithListener(listen))
	t.Cleanup(func() {
		closeTab()
		closeBrowser()
		mutex.Lock()
		defer mutex.Unlock()
		if unwanted != nil {
			t.Errorf("the browser saw %q", unwanted)
		}
	})
	return browser{T: t, ctx: ctx, address: address}
}

// run is a subtest that starts on a freshly loaded page.
func (b browser) run(name string, s screen, test func(browser)) {
	b.Run(name, func(t *testing.T) {
		b.T = t
		b.do(chromedp.EmulateViewport(s.width, s.height), chromedp.Navigate("about:blank"), chromedp.Navigate(b.address))
		test(b)
	})
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	OK(b, chromedp.Do(b.ctx, steps...))
}

// text evaluates an expression in the page, once the page has drawn what came before.
func (b browser) text(expression string, args ...any) string {
	b.Helper()
	const drawn = `new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))`
	code := drawn + ".then(() => String((" + fmt.Sprintf(expression, args...) + ")))"
	text, err := chromedp.Run(b.ctx, chromedp.Evaluate[string](code, chromedp.EvalAwaitPromise))
	OK(b, err)
	return text
}

// expect checks that an expression is true in the page.
func (b browser) expect(expression string, args ...any) {
	b.Helper()
	if b.text(expression, args...) != "true" {
		b.Errorf("this is false: "+expression, args...)
	}
}

// labelled is an expression for the element that matches a selector and whose label or text starts with name.
func labelled(selector, name string) string {
	return fmt.Sprintf(`[...document.querySelectorAll(%q)].find(e => (e.ariaLabel ?? e.textContent).trim().startsWith(%q))`, selector, name)
}

// press focuses an element, which the page then knows as "control", presses keys, and returns the result beside it.
func (b browser) press(element, keys string) string {
	b.Helper()
	b.text(`window.control = %s, control.focus()`, element)
	b.do(chromedp.KeyEvent(keys))
	return b.text(`control.closest(".explore, .drawing")?.querySelector("output").textContent`)
}

// retype types over what is in a box.
func (b browser) retype(element, text string) string {
	b.Helper()
	b.text(`%s.select()`, element)
	return b.press(element, kb.Backspace+text)
}

// turnWheel turns the mouse wheel over the control.
func (b browser) turnWheel() {
	at := Must(chromedp.Run(b.ctx, chromedp.Evaluate[struct{ X, Y float64 }](`control.getBoundingClientRect().toJSON()`)))
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseWheel, at.X+8, at.Y+8, func(p *input.DispatchMouseEventParams) {
		p.DeltaX = 1 // a zero would be left out, and the browser wants both
		p.DeltaY = -100
	}))
}

// leaveAndComeBack goes to another page, and presses Back.
func (b browser) leaveAndComeBack() {
	b.text(`addEventListener("unload", () => {})`) // so that the page is loaded again, and not kept whole
	b.do(chromedp.Navigate("data:text/html,elsewhere"), chromedp.NavigateBack())
}

// inView is an expression that is true if all of an element's height is in the window, and nothing covers its top.
func inView(element string) string {
	return `(e => { const r = e.getBoundingClientRect()
		return r.top >= 0 && r.bottom <= innerHeight && e.contains(document.elementFromPoint(r.left + r.width / 2, r.top + 2)) })(` + element + ")"
}
