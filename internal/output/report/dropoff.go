package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/regress"
)

var statusMeanings = map[dropoff.Status]string{
	dropoff.StatusNotTradingDay:  "the ex-date is not a day of the index",
	dropoff.StatusNoExchangeRate: "in a foreign currency, with no rate in the 7 days before",
	dropoff.StatusSecurityType:   "not a type of security in the study",
	dropoff.StatusNoTrade:        "no trade on the cum or the ex day",
	dropoff.StatusCapitalChange:  "within 5 trading days of a split or issue",
	dropoff.StatusAnnouncement:   "price-sensitive news on the cum or ex day",
	dropoff.StatusYield:          "the dividend is too large a share of the price",
	dropoff.StatusSize:           "the firm is too small, or its size unknown",
	dropoff.StatusVolatility:     "too few earlier trades to measure volatility",
	dropoff.StatusExcluded:       "excluded by the study, with a reason",
	dropoff.StatusKept:           "in the regression",
}

func funnelTable(s *sample.Result) *table {
	t := newTable("funnel", "Sample funnel", "Status", "Dividends", "Left", "Meaning")
	left := s.Dividends
	t.Add(text("all"), whole(left), whole(left), text("went ex in the period"))
	for _, step := range s.Funnel {
		if step.Status != dropoff.StatusKept {
			left -= step.Events
		}
		t.Add(term(step.Status), whole(step.Events), whole(left), text(statusMeanings[step.Status]))
	}
	return t.Warn(s.WarningDetails...)
}

func valueCell(e *dropoff.Estimate) cell {
	if e == nil {
		return ratio.Maybe(nil)
	}
	return ratio.Of(e.Value)
}

// putEstimate writes a value with its error and interval.
func putEstimate(row document.Row, heading string, e *dropoff.Estimate) {
	known := cmp.Or(e, new(dropoff.Estimate))
	row.Put(heading, valueCell(e))
	row.Put("SE", ratio.Maybe(known.SE))
	row.Put("95% low", ratio.Maybe(known.Low))
	row.Put("95% high", ratio.Maybe(known.High))
}

// putNamed is putEstimate for a row that has several, so that each heading says whose it is.
func putNamed(row document.Row, name string, e *dropoff.Estimate) {
	known := cmp.Or(e, new(dropoff.Estimate))
	row.Put(name, valueCell(e))
	row.Put(name+" SE", ratio.Maybe(known.SE))
	row.Put(name+" low", ratio.Maybe(known.Low))
	row.Put(name+" high", ratio.Maybe(known.High))
}

// putTheta writes θ with its interval alone.
func putTheta(row document.Row, e *dropoff.Estimate) {
	known := cmp.Or(e, new(dropoff.Estimate))
	row.Put("θ", valueCell(e))
	row.Put("θ low", ratio.Maybe(known.Low))
	row.Put("θ high", ratio.Maybe(known.High))
}

func errorsUsed(r dropoff.Result) string {
	if r.Matrix == nil {
		return "no errors"
	}
	if r.Covariance == regress.Bootstrap {
		return fmt.Sprintf("errors from %s bootstrap draws of firms", count.Format(float64(r.Replicates)))
	}
	if r.Covariance == regress.CR2 && r.Theta != nil && r.Theta.DF != nil {
		return fmt.Sprintf("CR2 errors, on %.1f degrees of freedom for θ", *r.Theta.DF)
	}
	return string(r.Covariance) + " errors"
}

func estimateTable(d *sections.Dropoff) *table {
	t := newTable("estimates", "Drop-off regression: "+d.Spec.String())
	t.TitleForReaders = "Drop-off regression: " + specWords(d.Spec)
	add := func(name string, e *dropoff.Estimate, failure string) {
		row := t.NewRow()
		row.Put("Quantity", t.Cite(text(name), failure))
		putEstimate(row, "Value", e)
	}
	t.Note("%s of %s; %s. The package is a + θ·t/(1 − t) "+
		"at t = %g%%: the value of a fully franked dollar.",
		counted(d.Events, "event"), counted(d.Firms, "firm"), errorsUsed(d.Result), 100*d.TaxRate)
	add("a", d.A, "")
	add("θ", d.Theta, "")
	add("θ/a", d.ThetaOverA, "")
	add("package", d.Package, "")
	for _, effect := range d.ControlEffects {
		add(controlLabel(effect.Name), &effect.Estimate, "")
	}
	if note := controlsNote(d.Controls); note != "" {
		t.Note("%s", note)
	}
	if d.Intercept != nil {
		add("constant", d.Intercept, "")
	}
	for _, given := range d.GivenA {
		add(fmt.Sprintf("θ given a = %g", given.A), given.Theta, given.Error)
	}
	if d.Correlation != nil {
		t.Note(
			"The estimates of a and θ have a correlation of %s. The interval for θ/a is Fieller's.",
			ratio.Format(*d.Correlation),
		)
	}
	return t.Warn(d.WarningDetails...)
}

// controlsNote says whose a is, where controls let it differ.
func controlsNote(c dropoff.Controls) string {
	const traits = " Each trait is a logarithm, in standard deviations."
	hasTraits := c.Yield || c.Size || c.Volatility
	switch {
	case c.Firm && hasTraits:
		return "Here a, θ/a and the package are those of a firm with average traits that otherwise never franks." + traits
	case c.Firm:
		return "Here a, θ/a and the package are those of a firm that otherwise never franks."
	case hasTraits:
		return "Here a, θ/a and the package are those of an event with average traits." + traits
	}
	return ""
}

func controlLabel(control dropoff.Control) string {
	if control == dropoff.FirmControl {
		return "θ between firms, less θ"
	}
	return "change in a with " + string(control)
}

func testTable(d *sections.Dropoff) *table {
	t := newTable("tests", "Tests", "Null hypothesis", "t", "p")
	if why := whyUntested(d); why != "" {
		return t.Note("None is given, since %s.", why)
	}
	for _, test := range d.Tests {
		t.Add(text(test.Null), ratio.Of(test.Statistic), probability.Of(test.P))
	}
	return t
}

func ratioTable(d *sections.Dropoff) *table {
	t := newTable("ratios", "Drop-off ratio, ΔP/D, by franking", "Group", "Events", "Firms", "Mean", "Median")
	for _, g := range d.Ratios {
		t.Add(text(g.Group), whole(g.Events), whole(g.Firms), ratio.Of(g.Mean), ratio.Of(g.Median))
	}
	if d.Theta == nil {
		return t
	}
	id := d.Identification
	separation := "Every dividend is fully franked, so only their different tax rates separate θ from a."
	if id.Events > 0 {
		separation = fmt.Sprintf("θ is told from a by the dividends that are not fully franked: %s of %s.",
			counted(id.Events, "event"), counted(id.Firms, "firm"))
	}
	if d.Controls.Firm {
		separation = "θ is told from a by changes of franking, in " + counted(id.ChangedFirms, "firm") + "."
	}
	return t.Note("%s By their information on θ, the sample is worth %s, or %s.", separation,
		counted(int(math.Round(id.EffectiveEvents)), "equal event"), counted(int(math.Round(id.EffectiveFirms)), "firm"))
}

func periodTable(d *sections.Dropoff) *table {
	t := newTable("periods", "θ by period and subsample")
	for _, c := range d.Periods {
		for _, p := range c.Parts {
			row := t.NewRow()
			row.Put("Split", text(c.Name))
			row.Put("Part", t.CiteWarnings(text(p.Label), p.WarningDetails, p.Error))
			row.Put("Events", whole(p.Events))
			row.Put("a", valueCell(p.A))
			putEstimate(row, "θ", p.Theta)
		}
	}
	if len(d.Periods) > 0 && (d.Theta == nil || whyUntested(d) != "") {
		return t.Note("No test of equal θ is given, since the whole sample has no θ to rely on.")
	}
	for _, c := range d.Periods {
		if c.Equal != nil {
			test := fmt.Sprintf("Split “%s”: the test that %s gives ", c.Name, c.Equal.Null)
			p := "p = " + probability.Format(c.Equal.P) + "."
			// To the reader of a report, F is the distribution rate.
			t.NoteForEach(fmt.Sprintf("%sF = %.2f, %s", test, c.Equal.Statistic, p), test+p)
		} else {
			t.Note("Split “%s”: %s.", c.Name, c.Note)
		}
	}
	return t
}

// exclusionTable sets θ with the study's exclusions beside θ without them.
func exclusionTable(r *study.Result) *table {
	t := newTable("exclusions", "With and without the study's exclusions")
	if r.Dropoff.WithExcluded == nil {
		return t
	}
	add := func(name string, fit dropoff.Result) {
		row := t.NewRow()
		row.Put("Sample", text(name))
		row.Put("Events", whole(fit.Events))
		row.Put("a", valueCell(fit.A))
		putEstimate(row, "θ", fit.Theta)
	}
	add("with the exclusions", r.Dropoff.Result)
	add("without them", *r.Dropoff.WithExcluded)
	return noteExclusions(t, r.Settings.Sample.Exclusions)
}

func noteExclusions(t *table, exclusions []settings.Exclusion) *table {
	for _, x := range exclusions {
		t.Note("Excluded: %s: %s", x.Subject(), x.Reason)
	}
	return t
}

// ledgerTable is the ledger for people, with the kept events first.
func ledgerTable(r *study.Result) *table {
	t := newTable("ledger", "The ledger")
	out := slices.DeleteFunc(slices.Clone(r.Ledger), func(e dropoff.Event) bool {
		return e.Status == dropoff.StatusKept
	})
	for _, e := range append(dropoff.Kept(r.Ledger), out...) {
		row := t.NewRow()
		row.Put("Code", text(e.Code))
		row.Put("Ex-date", text(e.ExDate.String()))
		row.Put("Dividend", dollars.Of(e.Dividend))
		row.Put("Franked", share.Of(e.FrankingPct/100))
		row.Put("Cum price", dollars.Of(e.CumPrice))
		row.Put("Ex price", dollars.Of(e.ExPrice))
		row.Put("Status", text(wordsFor(e.Status)))
		row.Put("Reason", text(e.Reason))
	}
	return t
}

func dropoffSection(s *section, r *study.Result) {
	if d := r.Dropoff; d != nil {
		s.Say("When a share goes ex-dividend, its price falls by what the market pays for the "+
			"cash and the credit: ΔP = a·D + θ·FC. This sample runs from %s to %s.", r.Sample.From, r.Sample.To)
		s.Show(estimateTable(d), exclusionTable(r))
		s.Draw(append(regionChart(d), scatterChart(r))...)
		s.Show(testTable(d), ratioTable(d))
	}
	if r.Sample == nil {
		s.Attach(lacking("Ledger", whyForReader(r, plan.Sample)))
		return
	}
	s.Show(funnelTable(r.Sample))
	s.Explore(document.Explorer{Table: ledgerTable(r)})
	s.Say("The workbook lists every dividend, with the reason for any that is left out.")
	s.Attach(listing("Ledger", document.TableOf("ledger", "Ledger", r.LedgerFrame(r.Simulation))))
}

// fitTables give the main specification in full.
func fitTables(r *study.Result) []*table {
	d := r.Dropoff
	return []*table{estimateTable(d), exclusionTable(r), testTable(d), ratioTable(d), periodTable(d)}
}
