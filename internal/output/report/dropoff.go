package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/regress"
)

var statusMeanings = map[dropoff.Status]string{
	dropoff.StatusNotTradingDay: "the ex-date is not a day of the index",
	dropoff.StatusSecurityType:  "not a type of security in the study",
	dropoff.StatusNoTrade:       "no trade on the cum or the ex day",
	dropoff.StatusCapitalChange: "within 5 trading days of a split or issue",
	dropoff.StatusAnnouncement:  "price-sensitive news on the cum or ex day",
	dropoff.StatusYield:         "the dividend is too large a share of the price",
	dropoff.StatusSize:          "the firm is too small, or its size unknown",
	dropoff.StatusVolatility:    "too few earlier trades to measure volatility",
	dropoff.StatusExcluded:      "excluded by the study, with a reason",
	dropoff.StatusKept:          "in the regression",
}

func funnelTable(s *study.SampleResult) *table {
	t := newTable("funnel", "Sample funnel", "Status", "Dividends", "Left", "Meaning")
	left := s.Dividends
	t.Add(text("all"), whole(left), whole(left), text("went ex in the period"))
	for _, step := range s.Funnel {
		if step.Status != dropoff.StatusKept {
			left -= step.Events
		}
		t.Add(text(step.Status), whole(step.Events), whole(left), text(statusMeanings[step.Status]))
	}
	return t.Warn(s.Warnings...)
}

func valueOf(e *dropoff.Estimate) *float64 {
	if e == nil {
		return nil
	}
	return &e.Value
}

// estimateCells gives the value, error, low and high.
func estimateCells(e *dropoff.Estimate) []cell {
	known := cmp.Or(e, new(dropoff.Estimate))
	return []cell{ratio.Maybe(valueOf(e)), ratio.Maybe(known.SE), ratio.Maybe(known.Low), ratio.Maybe(known.High)}
}

func errorsUsed(r dropoff.Result) string {
	if r.Covariance == regress.Bootstrap {
		return fmt.Sprintf("errors from %s bootstrap draws of firms", count.Format(float64(r.Replicates)))
	}
	return string(r.Covariance) + " errors"
}

func estimateTable(d *study.Dropoff) *table {
	t := newTable("estimates", "Drop-off regression: "+d.Spec.String(), "Quantity", "Value", "SE", "95% low", "95% high")
	add := func(name string, e *dropoff.Estimate, failure string) {
		t.Add(append([]cell{t.Cite(text(name), failure)}, estimateCells(e)...)...)
	}
	t.Note("%s events of %d firms; %s. The package is a + θ·t/(1 − t) at t = %g%%: the value of a fully franked dollar.",
		count.Format(float64(d.Events)), d.Firms, errorsUsed(d.Result), 100*d.TaxRate)
	add("a", d.A, "")
	add("θ", d.Theta, "")
	add("θ/a", d.ThetaOverA, "")
	add("package", d.Package, "")
	if d.Intercept != nil {
		add("constant", d.Intercept, "")
	}
	for _, given := range d.GivenA {
		add(fmt.Sprintf("θ given a = %g", given.A), given.Theta, given.Error)
	}
	if d.Correlation != nil {
		t.Note("The estimates of a and θ have a correlation of %s. The interval for θ/a is Fieller's.", ratio.Format(*d.Correlation))
	}
	return t.Warn(d.Warnings...)
}

func testTable(d *study.Dropoff) *table {
	t := newTable("tests", "Tests", "Null hypothesis", "t", "p")
	for _, test := range d.Tests {
		t.Add(text(test.Null), ratio.Of(test.Statistic), probability.Of(test.P))
	}
	return t
}

func ratioTable(d *study.Dropoff) *table {
	t := newTable("ratios", "Drop-off ratio, ΔP/D, by franking", "Group", "Events", "Firms", "Mean", "Median")
	for _, g := range d.Ratios {
		t.Add(text(g.Group), whole(g.Events), whole(g.Firms), ratio.Of(g.Mean), ratio.Of(g.Median))
	}
	if id := d.Identification; d.Theta != nil {
		t.Note("Only the %d events of %d firms that are not fully franked separate θ from a. By their information on θ, the sample is worth %.0f equal events, or %.0f firms.",
			id.Events, id.Firms, id.EffectiveEvents, id.EffectiveFirms)
	}
	return t
}

func periodTable(d *study.Dropoff) *table {
	t := newTable("periods", "θ by period and subsample", "Split", "Part", "Events", "a", "θ", "SE", "95% low", "95% high")
	for _, c := range d.Periods {
		for _, p := range c.Parts {
			t.Add(append([]cell{text(c.Name), t.Cite(text(p.Label), append(slices.Clone(p.Warnings), p.Error)...), whole(p.Events), ratio.Maybe(valueOf(p.A))},
				estimateCells(p.Theta)...)...)
		}
	}
	for _, c := range d.Periods {
		if c.Equal != nil {
			t.Note("Split “%s”: the test that %s gives F = %.2f, p = %s.", c.Name, c.Equal.Null, c.Equal.Statistic, probability.Format(c.Equal.P))
		} else {
			t.Note("Split “%s”: %s.", c.Name, c.Note)
		}
	}
	return t
}

var specColumns = []string{"Model", "Estimator", "Constant", "Market adjust", "Ex price"}

func specCells(s dropoff.Spec) []cell {
	return []cell{whole(s.Model), text(s.Estimator), text(s.Constant), yesNo(s.MarketAdjust), text(s.ExPrice)}
}

// gridRows is every cell of the grid in full, for CSV, Parquet and the workbook.
func gridRows(g *dropoff.Grid) *table {
	columns := slices.Concat(specColumns, []string{"Max yield", "Min cap share", "Security types", "Events", "Firms", "Covariance", "Converged"})
	for _, name := range []string{"a", "θ", "θ/a", "Package"} {
		columns = append(columns, name, name+" SE", name+" low", name+" high")
	}
	t := newTable("cells", "Every specification", append(columns, "Warnings", "Error")...)
	for _, c := range g.Cells {
		t.Add(slices.Concat(specCells(c.Spec), []cell{exact.Of(c.Sample.MaxYield), exact.Of(c.Sample.MinCapShare), text(c.Sample.SecurityTypes),
			whole(c.Events), whole(c.Firms), text(c.Covariance), yesNo(c.Converged)},
			estimateCells(c.A), estimateCells(c.Theta), estimateCells(c.ThetaOverA), estimateCells(c.Package),
			[]cell{text(strings.Join(c.Warnings, "; ")), text(c.Error)})...)
	}
	return t
}

func sampleName(s dropoff.SampleChoice) string {
	return fmt.Sprintf("yield %g, size %g, %s", s.MaxYield, s.MinCapShare, s.SecurityTypes)
}

func gridTable(g *dropoff.Grid) *table {
	t := newTable("grid", "Every specification", "Specification", "Events", "a", "θ", "SE", "95% low", "95% high", "θ/a")
	severalSamples := slices.ContainsFunc(g.Cells, func(c dropoff.Cell) bool { return c.Sample != g.Cells[0].Sample })
	for _, c := range g.Cells {
		name := c.Spec.String()
		if severalSamples {
			name += "; " + sampleName(c.Sample)
		}
		t.Add(slices.Concat([]cell{t.Cite(text(name), append(slices.Clone(c.Warnings), c.Error)...), whole(c.Events), ratio.Maybe(valueOf(c.A))},
			estimateCells(c.Theta), []cell{ratio.Maybe(valueOf(c.ThetaOverA))})...)
	}
	return t
}

// nearest returns the cells that differ from the main specification only in model and estimator,
// or failing that, those that so differ from the first cell.
func nearest[T any](cells []T, spec func(T) dropoff.Spec, main dropoff.Spec) []T {
	alike := func(to dropoff.Spec) []T {
		return slices.DeleteFunc(slices.Clone(cells), func(c T) bool {
			s := spec(c)
			return s.Model == 0 || s.Constant != to.Constant || s.MarketAdjust != to.MarketAdjust || s.ExPrice != to.ExPrice
		})
	}
	if found := alike(main); len(found) > 0 || len(cells) == 0 {
		return found
	}
	return alike(spec(cells[0]))
}

func otherChoices(s dropoff.Spec) string { return strings.SplitN(s.String(), ", ", 3)[2] }

var modelScales = [...]string{"", "D", "Pcum", "D·σ", "Pcum·σ"}

// modelTable is the field's usual table: models down, estimators across.
func modelTable(r *study.Result) *table {
	sample := r.Grid.Cells[0].Sample
	if i := slices.IndexFunc(r.Grid.Cells, func(c dropoff.Cell) bool { return c.Events == r.Sample.Kept }); i >= 0 {
		sample = r.Grid.Cells[i].Sample
	}
	cells := nearest(slices.DeleteFunc(slices.Clone(r.Grid.Cells), func(c dropoff.Cell) bool { return c.Sample != sample }),
		func(c dropoff.Cell) dropoff.Spec { return c.Spec }, r.Settings.Spec())
	t := newTable("models", "Model by estimator", "Model", "Estimate")
	if len(cells) == 0 {
		return t
	}
	t.Note("With %s, on %s events. Standard errors are in brackets.", otherChoices(cells[0].Spec), count.Format(float64(cells[0].Events)))
	for first := 0; first < len(cells); {
		model := cells[first].Model
		rows := [][]cell{{text(fmt.Sprintf("%d: by %s", model, modelScales[model])), text("a")}, {text(""), text("θ")}, {text(""), text("θ/a")}}
		for ; first < len(cells) && cells[first].Model == model; first++ {
			c := cells[first]
			if len(t.Rows) == 0 {
				t.Columns = append(t.Columns, estimatorName(c.Estimator))
			}
			for i, e := range []*dropoff.Estimate{c.A, c.Theta, c.ThetaOverA} {
				shown := ratio.Maybe(valueOf(e))
				if e != nil && e.SE != nil {
					shown.Marks = "(" + ratio.Format(*e.SE) + ")"
				}
				if i == 1 {
					shown = t.Cite(shown, append(slices.Clone(c.Warnings), c.Error)...)
				}
				rows[i] = append(rows[i], shown)
			}
		}
		t.Rows = append(t.Rows, rows...)
	}
	return t
}

func estimatorName(e regress.Estimator) string {
	return strings.Replace(strings.ToUpper(string(e)), "HUBER", "Huber", 1)
}

func spreadSentence(g *dropoff.Grid) string {
	if g.Theta == nil {
		return fmt.Sprintf("None of the %d specifications gives a θ.", len(g.Cells))
	}
	s := fmt.Sprintf("Across %d specifications θ runs from %s to %s, with a median of %s", len(g.Cells)-g.Failed, ratio.Format(g.Theta.Min), ratio.Format(g.Theta.Max), ratio.Format(g.Theta.Median))
	if r := g.ThetaOverA; r != nil {
		s += fmt.Sprintf(", and θ/a from %s to %s", ratio.Format(r.Min), ratio.Format(r.Max))
	}
	if s += ". That is a spread of choices, not a confidence interval."; len(g.Effects) > 0 {
		s += fmt.Sprintf(" The choice of %s moves θ most.", g.Effects[0].Choice)
	}
	if g.Failed > 0 {
		s += fmt.Sprintf(" Another %d gave no θ, or did not converge.", g.Failed)
	}
	return s
}

func effectTable(g *dropoff.Grid) *table {
	t := newTable("effects", "How far each choice moves θ, the others held fixed", "Choice", "On average", "At most")
	for _, e := range g.Effects {
		t.Add(text(e.Choice), ratio.Of(e.Mean), ratio.Of(e.Max))
	}
	return t
}

func removalTable(name, title string, path []dropoff.Removal, whole float64) *table {
	t := newTable(name, title, "Step", "Removed", "DFBETAS", "a after", "θ after", "Change so far")
	for i, step := range path {
		var names []string
		for _, e := range step.Removed {
			names = append(names, e.Code+" "+e.ExDate.String())
		}
		t.Add(count.Of(float64(i+1)), text(strings.Join(names, " and ")), ratio.Of(step.Removed[0].DFBETAS), ratio.Of(step.A), ratio.Of(step.Theta), ratio.Of(step.Theta-whole))
	}
	return t
}

func influenceTables(in *dropoff.InfluenceResult) (events, pairs, firms *table) {
	events = removalTable("removals", "The most influential events, removed in turn", in.Removals, in.Theta).
		Note("With every event, θ is %s (%s). %s", ratio.Format(in.Theta), in.Spec, prose.Sentence(in.Method)).Warn(in.Warnings...)
	pairs = removalTable("pairs", "Removal in pairs", in.Pairs, in.Theta).Note("Each step removes the event that most raises θ, whose DFBETAS is shown, and the one that most lowers it.")
	firms = newTable("firms", "Each firm left out", "Firm", "Events", "θ without it", "Change in θ")
	for _, f := range in.Firms {
		change := ratio.Maybe(nil)
		if f.Theta != nil {
			change = ratio.Of(*f.Theta - in.Theta)
		}
		firms.Add(firms.Cite(text(f.Code), f.Error), whole(f.Events), ratio.Maybe(f.Theta), change)
	}
	return events, pairs, firms
}

func accuracyCells(a *dropoff.Accuracy) []cell {
	if a == nil {
		return []cell{ratio.Maybe(nil), ratio.Maybe(nil), share.Maybe(nil)}
	}
	return []cell{ratio.Of(a.Bias), ratio.Of(a.RMSE), share.Maybe(a.Coverage)}
}

func placeboTable(results []dropoff.PlaceboResult, s study.Settings) *table {
	t := newTable("placebo", "Placebo: days when nothing went ex", slices.Concat(specColumns, []string{"Shifts", "θ bias", "θ RMSE", "θ coverage", "a bias", "a RMSE", "a coverage"})...)
	t.Note("Each event is moved by %d to %d trading days, each way. The truth there is a = θ = 0. Coverage is the share of 95%% intervals that hold zero; "+
		"a bootstrap here has %d draws a shift.", s.Placebo.Nearest, s.Placebo.Farthest, s.Placebo.Bootstrap)
	for _, p := range results {
		shifts := whole(p.Shifts)
		if p.Failed > 0 {
			shifts = t.Cite(shifts, fmt.Sprintf("%d shifts failed; the first because %s", p.Failed, p.Error))
		}
		t.Add(slices.Concat(specCells(p.Spec), []cell{shifts}, accuracyCells(p.Theta), accuracyCells(p.A))...)
	}
	return t
}

// GridRows is every cell of a grid, for export.
func GridRows(r *study.Result) frame.Frame { return gridRows(r.Grid).Frame(r.Simulation) }
