package html_test

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"example.com/gamma/internal/output/chart"
	"example.com/gamma/internal/output/document"
	. "example.com/gamma/internal/support/testkit"
)

const (
	search  = `document.querySelector("input[type=search]")`
	slider  = `document.querySelector("input[type=range]")`
	curve   = `document.querySelector(".choosing svg")`
	results = `[...document.querySelectorAll(".explore output")].map(o => o.textContent).join("|")`
	entries = `[...document.querySelectorAll("input, textarea")].map(c => c.value + c.checked).join("|")`
)

// markup is text that a page would run, if it were not kept as text.
const markup = `</title></svg></script><script>throw 1</script><img src=missing.png>`

func ledger() document.Explorer {
	t := document.NewTable("ledger", "Find a dividend", "Code", "Firm", "Ex-date", "Dividend", "Reason")
	add := func(code, firm, date string, dividend float64, reason string) {
		t.Add(document.Text(code), document.Text(firm), document.Text(date), document.PerShare.Of(dividend), document.Text(reason))
	}
	add("ABC", "Inala Mining", "2012-08-02", 0.000392, "not an ordinary share")
	add("CBA", "Commonwealth Bank", "2012-08-20", 1.97, "")
	add("CBA", "Commonwealth Bank", "2013-02-18", 1.64, markup)
	add("INA", "Ingenia", "2012-02-08", 0.5, "")
	for i := range 30 {
		add(fmt.Sprint("Z", i), "", "2010-01-04", 0.1, "not an ordinary share")
	}
	return document.Explorer{Table: t}
}

func gammaSlider() document.Explorer {
	t := document.NewTable("slider", "Move γ", "γ", "Revenue")
	for _, gamma := range []float64{0, 0.4, 0.55, 0.585, 1} {
		t.Add(document.Ratio.Of(gamma), document.Dollars.Of(5000-1000*gamma))
	}
	stops := []document.Stop{{Name: "The decision", Row: 2}, {Name: "Consumers", Row: 3}}
	return document.Explorer{Table: t, Slider: true, Start: 2, Stops: stops}
}

// specifications has θ = 0.1, 0.2, … 0.6. The odd ones are OLS, and the even ones MM.
func specifications() document.Figure {
	c := chart.New("Specification curve", chart.Axis{Min: -0.5, Max: 5.5}, chart.Fit("θ", 0, 1), chart.Margin, 420)
	c.Choices = []string{"Estimator", "Model"}
	c.Quantity = "θ"
	for i := range 6 {
		item := chart.Item{Value: float64(i+1) / 10, Choices: []string{[]string{"OLS", "MM"}[i%2], fmt.Sprint("model ", i+1)}}
		c.Item(item, func() { c.Dots(0, 3, 1, chart.Named(fmt.Sprint(item.Choices), float64(i), item.Value)) })
	}
	return document.Figure{Chart: c, Caption: "Each dot is a specification."}
}

func withControls() *document.Document {
	d := &document.Document{Title: "Controls"}
	for _, name := range []string{"Revenue", "Specifications", "Sample"} {
		d.Sections = append(d.Sections, &document.Section{ID: document.Key(name), Title: name, Short: name})
	}
	d.Sections[0].Explore(gammaSlider())
	d.Sections[1].Draw(specifications())
	d.Sections[2].Explore(ledger())
	return d
}

func TestThePagesControls(t *testing.T) {
	t.Parallel()
	b := open(t, withControls())
	b.run("searching the ledger", laptop, searchesTheLedger)
	b.run("sorting the ledger", laptop, sortsTheLedger)
	b.run("the slider", laptop, movesTheSlider)
	b.run("the curve on a laptop", laptop, ticksChoices)
	b.run("the curve on a phone", phone, ticksChoices)
	b.run("Back", laptop, keepsEntriesAndResults)
}

const shownCodes = `[...document.querySelectorAll(".ledger tbody tr")].map(row => row.cells[0].textContent).join(" ")`

func searchesTheLedger(b browser) {
	for typed, want := range map[string]string{
		"INA":                   "INA ABC", // the exact code, then Inala, and nothing that is "ordinary"
		"CBA.AX":                "CBA CBA",
		"ASX:CBA":               "CBA CBA",
		"20/08/2012":            "CBA",
		"8/2/12":                "INA",
		"2 Aug 2012":            "ABC",
		"August 2012":           "ABC CBA",
		"cba 2013-02-18":        "CBA",
		"commonwealth bank ltd": "CBA CBA",
		"$0.000392":             "ABC",
	} {
		b.retype(search, typed)
		Equal(b, "the rows for "+typed, b.text(shownCodes), want)
	}
	Contains(b, b.retype(search, "Telstra"), "No dividend matches “Telstra”", "Try a code such as ABC")
	b.retype(search, "2013")
	Contains(b, b.text(`document.querySelector(".ledger tbody").textContent`), markup)
}

func sortsTheLedger(b browser) {
	Contains(b, b.press(labelled("th button", "Dividend"), kb.Enter+kb.Enter), "20 of 34")
	Contains(b, "start "+b.text(shownCodes), "start CBA CBA INA Z0")
	Contains(b, b.press(labelled("button", "Show more"), kb.Enter), "34 of 34")
}

func movesTheSlider(b browser) {
	Contains(b, b.text(results), "The decision · γ: 0.550 · Revenue: $4,450")
	Contains(b, b.press(slider, kb.ArrowRight), "Consumers · γ: 0.585")
	Equal(b, "at no party's γ", b.press(slider, kb.Home), "γ: 0.000 · Revenue: $5,000")
	Contains(b, b.press(labelled("button", "The decision"), kb.Enter), "γ: 0.550")
}

func ticksChoices(b browser) {
	Contains(b, b.press(labelled("label", "OLS")+".control", " "), "from 0.200 to 0.600 in 3 of 6")
	Equal(b, "the specifications drawn", b.text(`document.querySelectorAll("g.item:not([display=none])").length`), "3")
	b.press(labelled("label", "model 6")+".control", " ")
	b.expect("%s && %s", inView(curve), inView("control"))
	Equal(b, "the first mark", b.press(curve, kb.ArrowRight), "[MM model 2]")
	Equal(b, "the last mark", b.press(curve, kb.ArrowRight+kb.ArrowRight), "[MM model 4]")

	at := Must(chromedp.Run(b.ctx, chromedp.Evaluate[struct{ X, Y float64 }](
		`document.querySelectorAll("g.item circle")[1].getBoundingClientRect().toJSON()`,
	)))
	b.do(chromedp.MouseClickXY(at.X+2, at.Y+2))
	Equal(b, "the mark pointed at", b.text(`document.querySelector(".drawing output").textContent`), "[MM model 2]")
}

func keepsEntriesAndResults(b browser) {
	b.press(labelled("label", "OLS")+".control", " ")
	b.press(slider, kb.End)
	b.retype(search, "cba")
	want := b.text(entries + "+" + results)
	b.leaveAndComeBack()
	b.expect(`window.control === undefined`) // the page was loaded again
	Equal(b, "after Back", b.text(entries+"+"+results), want)
	Equal(b, "the rows", b.text(shownCodes), "CBA CBA")

	b.press(labelled(".bar a", "Revenue"), kb.Enter)
	b.press(slider, kb.Home)
	want = b.text(entries + "+" + results)
	b.text(`history.back()`)
	Equal(b, "after Back within the page", b.text(entries+"+"+results), want)
}
