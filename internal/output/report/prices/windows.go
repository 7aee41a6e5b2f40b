package prices

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/warning"
)

// WindowOf returns a window's fit on the ex-day, or nil where it has no θ.
func WindowOf(r *study.Result, w dropoff.Window) *sections.WindowResult {
	for _, fit := range r.Windows {
		if fit.Window == w && fit.Horizon == 0 && fit.Theta != nil && fit.Converged {
			return &fit
		}
	}
	return nil
}

func windowTable(r *study.Result) *doc.Table {
	t := doc.NewTable("windows", "a, θ and the package in each window")
	var placebos []dropoff.PlaceboResult
	for _, w := range r.Windows {
		if w.Placebo != nil {
			placebos = append(placebos, *w.Placebo)
		}
		warnings := warning.Without(w.WarningDetails, warning.HorizonLeftOut) // the count shows it
		row := t.NewRow()
		row.Put("Window", t.CiteWarnings(doc.Text(words.Window(w.Spec)), warnings, w.Error))
		row.Put("Events", doc.Whole(w.Events))
		row.Put("a", ValueCell(w.A))
		putTheta(row, w.Theta)
		row.Put("Package", ValueCell(w.Package))
		putPlacebo(row, w.Placebo)
	}
	if own := words.OwnChoices(r.Settings.Spec()); own != "" {
		t.Title += ", " + own
	}
	t.Note("Low and high bound a 95%% interval. A later day leaves out " +
		"firms that did not trade on it, or had gone ex again. " +
		"Later days collect drift, so they enter neither the grid nor γ.")
	if placebos == nil {
		return t.Note("There is no placebo: it was skipped, or there are no prices for other days.")
	}
	return t.Note("%s", placeboNote(r.Settings, placebos))
}

func putPlacebo(row doc.Row, p *dropoff.PlaceboResult) {
	bias, rmse, coverage := accuracyCells(cmp.Or(p, new(dropoff.PlaceboResult)).Theta)
	row.Put("Placebo θ bias", bias)
	row.Put("Placebo θ RMSE", rmse)
	row.Put("Placebo coverage", coverage)
}

// WindowRows has every interval, for CSV and the workbook.
func WindowRows(r *study.Result, wording words.Wording) *doc.Table {
	t := doc.NewTable("windows-in-full", "Every window in full")
	for _, w := range r.Windows {
		row := t.NewRow()
		row.Put("Window", doc.Text(w.Window))
		row.Put("Horizon", doc.Whole(w.Horizon))
		row.Put("Events", doc.Whole(w.Events))
		putNamed(row, "a", w.A)
		putNamed(row, "θ", w.Theta)
		putNamed(row, "Package", w.Package)
		putPlacebo(row, w.Placebo)
		row.Put("Warnings", words.Warnings(w.WarningDetails, wording))
		row.Put("Error", doc.Text(w.Error))
	}
	return t
}

// windowChart follows the estimates against peers, from the open on.
func windowChart(r *study.Result) []doc.Figure {
	fits := slices.DeleteFunc(slices.Clone(r.Windows), func(w sections.WindowResult) bool {
		return w.Benchmark != dropoff.Peers || w.Theta == nil
	})
	if len(fits) < 2 {
		return nil
	}
	x := chart.Axis{
		Label: "End of the drop: the ex-day, then trading days after it",
		Min:   -0.5,
		Max:   float64(len(fits)) - 0.5,
	}
	values := []float64{0, 1}
	var bias []chart.Point
	for i, w := range fits {
		label := string(w.ExPrice)
		if w.Horizon > 0 {
			label = fmt.Sprint("+", w.Horizon)
		}
		x.Ticks = append(x.Ticks, chart.Tick{At: float64(i), Label: label})
		for _, e := range []*dropoff.Estimate{w.A, w.Theta, w.Package} {
			values = append(values, e.Value, chart.OrNaN(e.Low), chart.OrNaN(e.High))
		}
		if w.Placebo != nil && w.Placebo.Theta != nil {
			bias = append(bias, chart.Named("placebo, "+words.Window(w.Spec), float64(i), w.Placebo.Theta.Bias))
			values = append(values, w.Placebo.Theta.Bias)
		}
	}
	c := chart.New("From the open to later days", x, chart.Fit("Value of a dollar", values...), chart.Margin, 220)
	draw := func(s chart.Series, name string, offset float64, of func(sections.WindowResult) *dropoff.Estimate) {
		for i, w := range fits {
			e := of(w)
			label := name + ", " + words.Window(w.Spec)
			c.Upright(s, 2.5, label, float64(i)+offset, e.Low, e.High)
			c.Dots(s, 3, 1, chart.Named(label+": "+doc.Ratio.Format(e.Value), float64(i)+offset, e.Value))
		}
		c.Key(s, name, true, false)
	}
	draw(0, "θ", 0, func(w sections.WindowResult) *dropoff.Estimate { return w.Theta })
	draw(1, "a", -0.22, func(w sections.WindowResult) *dropoff.Estimate { return w.A })
	draw(2, "package", 0.22, func(w sections.WindowResult) *dropoff.Estimate { return w.Package })
	if bias != nil {
		c.Line(chart.Neutral, bias...)
		c.Key(chart.Neutral, "placebo bias of θ", false, true)
	}
	return []doc.Figure{{
		Chart: c,
		Caption: "Each is against peers, with its 95% interval. The placebo is the θ " +
			"that the same window finds on days when nothing went ex.",
	}}
}

func windowSentence(r *study.Result) string {
	s := "The fall in price can be measured to the open, to the close or to a " +
		"later day, and set against nothing, an index or other firms."
	if own := words.OwnChoices(r.Settings.Spec()); own != "" {
		s += " Like the main fit, and unlike the default lines of evidence, every figure here is measured " + own + "."
	}
	open := WindowOf(r, dropoff.OpenPeers)
	closing := WindowOf(r, dropoff.ClosePeers)
	if open != nil && closing != nil {
		s += fmt.Sprintf(" Against other firms, θ is %s at the open and %s at the close.",
			doc.Ratio.Format(open.Theta.Value), doc.Ratio.Format(closing.Theta.Value))
	}
	if index := WindowOf(r, dropoff.CloseIndex); index != nil && closing != nil {
		s += fmt.Sprintf(" A price index falls by the very dividends being measured: "+
			"against it a is %s, and against other firms %s.",
			doc.Ratio.Format(index.A.Value), doc.Ratio.Format(closing.A.Value))
	}
	return s
}

// WindowSection writes the chapter on the window.
func WindowSection(s *doc.Section, r *study.Result) {
	if r.Windows != nil {
		s.Say("%s", windowSentence(r))
		s.Draw(windowChart(r)...)
		s.Show(windowTable(r))
		s.Attach(WindowRows(r, warning.Warning.ForReader))
	}
}
