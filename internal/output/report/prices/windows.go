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
	"example.com/gamma/internal/support/prose"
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
	t.Note("Low and high bound a 95%% interval. A later day leaves out firms that did not trade on it, " +
		"or had gone ex-dividend again.")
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

func benchmarkPhrase(s dropoff.Spec) string {
	switch {
	case !s.MarketAdjust:
		return "with no benchmark"
	case s.Benchmark == dropoff.Peers:
		return "against other firms"
	case s.Benchmark == dropoff.Accumulation:
		return "against the accumulation index"
	}
	return "against the price index"
}

// windowPhrase is [words.Window] as a sentence would put it.
func windowPhrase(s dropoff.Spec) string {
	if s.Horizon > 0 {
		return words.Counted(s.Horizon, "trading day") + " later, " + benchmarkPhrase(s)
	}
	return "at the " + string(s.ExPrice) + ", " + benchmarkPhrase(s)
}

// windowChart follows θ from the open to the last day, with a and the placebo's θ beside it.
func windowChart(r *study.Result) []doc.Figure {
	hasPlacebo := slices.ContainsFunc(r.Windows, func(w sections.WindowResult) bool { return w.Placebo != nil })
	forest := thetaForest("θ in each window", "a")
	var note string
	if hasPlacebo {
		forest = thetaForest(forest.Title, "Placebo", "a")
		note = "The placebo is the average θ that the same window finds when no dividend is due; it should be zero."
	}
	open := chart.ForestGroup{Name: "At the open of the ex-date"}
	closing := chart.ForestGroup{Name: "At the close of the ex-date"}
	later := chart.ForestGroup{Name: "Later, against other firms"}
	for _, w := range r.Windows {
		if w.Theta == nil || !w.Converged {
			continue
		}
		var figures []doc.Cell
		if hasPlacebo {
			bias, _, _ := accuracyCells(cmp.Or(w.Placebo, new(dropoff.PlaceboResult)).Theta)
			figures = append(figures, doc.Short.Maybe(bias.Value))
		}
		row := thetaRow(prose.Capitalised(benchmarkPhrase(w.Spec)), w.Theta, append(figures, doc.Short.Of(w.A.Value))...)
		row.Strong = r.Settings.IsMain(w.Spec)
		row.Hollow = r.Dropoff.HasFewFirms()
		switch {
		case w.Horizon > 0:
			row.Label = "After " + words.Counted(w.Horizon, "trading day")
			later.Rows = append(later.Rows, row)
		case w.ExPrice == dropoff.Open:
			open.Rows = append(open.Rows, row)
		default:
			closing.Rows = append(closing.Rows, row)
		}
		if row.Strong {
			note = prose.Joined("The main specification is in bold.", note)
		}
	}
	forest.Groups = []chart.ForestGroup{open, closing, later}
	return forestFigure(forest, note)
}

// windowOpening sets the open beside the close, or failing that gives the range over the ex-date's windows.
func windowOpening(r *study.Result) string {
	open := WindowOf(r, dropoff.OpenPeers)
	closing := WindowOf(r, dropoff.ClosePeers)
	if open != nil && closing != nil {
		return prose.Joined(
			fmt.Sprintf("Measured against other firms, θ is %s at the open of the ex-date and %s at the close.",
				words.Short(open.Theta.Value), words.Short(closing.Theta.Value)),
			dropoffGammaSentence(r, open.Theta.Value, closing.Theta.Value),
			fmt.Sprintf("The value of cash, a, is %s at the open and %s at the close.",
				words.Short(open.A.Value), words.Short(closing.A.Value)),
		)
	}
	var thetas []float64
	for _, w := range dropoff.Windows() {
		if fit := WindowOf(r, w); fit != nil {
			thetas = append(thetas, fit.Theta.Value)
		}
	}
	if thetas == nil {
		return "No way of measuring the fall on the ex-date gives a θ."
	}
	return prose.Joined("Across the windows on the ex-date, θ is "+rangeOf(thetas...)+".", dropoffGammaSentence(r, thetas...))
}

// windowExplanation defines a window, and gives the drawback of each kind that the result has.
func windowExplanation(r *study.Result) string {
	sentences := []string{"A window is the time at which the fall in price is measured, together with the benchmark " +
		"that stands for the market's own movement."}
	if WindowOf(r, dropoff.CloseIndex) != nil && WindowOf(r, dropoff.ClosePeers) != nil {
		sentences = append(sentences, "A price index itself falls by the dividends being measured, "+
			"whereas a benchmark of other firms does not.")
	}
	hasLater := slices.ContainsFunc(r.Windows, func(w sections.WindowResult) bool { return w.Horizon > 0 })
	if hasLater && r.Settings.Fit.Horizon == 0 {
		sentences = append(sentences, "Later days gather price movements that are unrelated to the dividend, so they are not used for γ.")
	}
	return prose.Joined(sentences...)
}

func windowFindings(s *doc.Section, r *study.Result) []doc.Figure {
	sayAll(s, windowOpening(r), measuredAs(r))
	sayAll(s, windowExplanation(r))
	figures := windowChart(r)
	s.Draw(figures...)
	return figures
}

// WindowSection writes the findings on the window with their table, for a command that gives nothing else.
func WindowSection(s *doc.Section, r *study.Result) {
	if r.Windows == nil {
		return
	}
	windowFindings(s, r)
	s.Show(windowTable(r))
	s.Attach(WindowRows(r, warning.Warning.ForReader))
}

// WindowChapter is [WindowSection] for a report, where the chart stands in for the table.
func WindowChapter(s *doc.Section, r *study.Result) {
	if r.Windows == nil {
		return
	}
	if figures := windowFindings(s, r); figures == nil {
		s.Show(windowTable(r))
	} else {
		s.Fold("Each window's interval, package and placebo", windowTable(r))
	}
	s.Attach(WindowRows(r, warning.Warning.ForReader))
}
