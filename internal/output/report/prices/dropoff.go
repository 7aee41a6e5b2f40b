// Package prices has the chapters on what prices show: the drop-off study, its windows, specifications and stability,
// and futures.
package prices

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/gamma/dropoff"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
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

// FunnelTable counts the dividends that each filter leaves out.
func FunnelTable(s *sample.Summary) *doc.Table {
	t := doc.NewTable("funnel", "Sample funnel", "Status", "Dividends", "Left", "Meaning")
	left := s.Dividends
	t.Add(doc.Text("all"), doc.Whole(left), doc.Whole(left), doc.Text("went ex in the period"))
	for _, step := range s.Funnel {
		if step.Status != dropoff.StatusKept {
			left -= step.Events
		}
		t.Add(words.Term(step.Status), doc.Whole(step.Events), doc.Whole(left), doc.Text(statusMeanings[step.Status]))
	}
	return t.Warn(s.WarningDetails...)
}

// ValueCell is the value of an estimate, which may be nil.
func ValueCell(e *dropoff.Estimate) doc.Cell {
	if e == nil {
		return doc.Ratio.Maybe(nil)
	}
	return doc.Ratio.Of(e.Value)
}

// putEstimate writes a value with its error and interval.
func putEstimate(row doc.Row, heading string, e *dropoff.Estimate) {
	known := cmp.Or(e, new(dropoff.Estimate))
	row.Put(heading, ValueCell(e))
	row.Put("SE", doc.Ratio.Maybe(known.SE))
	row.Put("95% low", doc.Ratio.Maybe(known.Low))
	row.Put("95% high", doc.Ratio.Maybe(known.High))
}

// putNamed is putEstimate for a row that has several, so that each heading says whose it is.
func putNamed(row doc.Row, name string, e *dropoff.Estimate) {
	known := cmp.Or(e, new(dropoff.Estimate))
	row.Put(name, ValueCell(e))
	row.Put(name+" SE", doc.Ratio.Maybe(known.SE))
	row.Put(name+" low", doc.Ratio.Maybe(known.Low))
	row.Put(name+" high", doc.Ratio.Maybe(known.High))
}

// putTheta writes θ with its interval alone.
func putTheta(row doc.Row, e *dropoff.Estimate) {
	known := cmp.Or(e, new(dropoff.Estimate))
	row.Put("θ", ValueCell(e))
	row.Put("θ low", doc.Ratio.Maybe(known.Low))
	row.Put("θ high", doc.Ratio.Maybe(known.High))
}

func errorsUsed(r dropoff.Result) string {
	if r.Matrix == nil {
		return "no errors"
	}
	if r.Covariance == regress.Bootstrap {
		return fmt.Sprintf("errors from %s bootstrap draws of firms", doc.Whole(r.Replicates))
	}
	if r.Covariance == regress.CR2 && r.Theta != nil && r.Theta.DF != nil {
		return fmt.Sprintf("CR2 errors, on %.1f degrees of freedom for θ", *r.Theta.DF)
	}
	return string(r.Covariance) + " errors"
}

func estimateTable(d *sections.Dropoff) *doc.Table {
	t := doc.NewTable("estimates", "Drop-off regression: "+d.Spec.String())
	t.TitleForReaders = "Drop-off regression: " + words.Spec(d.Spec)
	add := func(name string, e *dropoff.Estimate, failure string) {
		row := t.NewRow()
		row.Put("Quantity", t.Cite(doc.Text(name), failure))
		putEstimate(row, "Value", e)
	}
	t.Note("%s of %s; %s. The package is a + θ·t/(1 − t) "+
		"at t = %g%%: the value of a fully franked dollar.",
		words.Counted(d.Events, "event"), words.Counted(d.Firms, "firm"), errorsUsed(d.Result), 100*d.TaxRate)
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
		t.Note("The estimates of a and θ have a correlation of %s. The interval for θ/a is Fieller's.",
			doc.Ratio.Format(*d.Correlation))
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

func testTable(d *sections.Dropoff) *doc.Table {
	t := doc.NewTable("tests", "Tests", "Null hypothesis", "t", "p")
	if why := WhyUntested(d); why != "" {
		return t.Note("None is given, since %s.", why)
	}
	for _, test := range d.Tests {
		t.Add(doc.Text(test.Null), doc.Ratio.Of(test.Statistic), doc.Probability.Of(test.P))
	}
	return t
}

func ratioTable(d *sections.Dropoff) *doc.Table {
	t := doc.NewTable("ratios", "Drop-off ratio, ΔP/D, by franking", "Group", "Events", "Firms", "Mean", "Median")
	for _, g := range d.Ratios {
		t.Add(doc.Text(g.Group), doc.Whole(g.Events), doc.Whole(g.Firms), doc.Ratio.Of(g.Mean), doc.Ratio.Of(g.Median))
	}
	if d.Theta == nil {
		return t
	}
	id := d.Identification
	separation := "Every dividend is fully franked, so only their different tax rates separate θ from a."
	if id.Events > 0 {
		separation = fmt.Sprintf("θ is told from a by the dividends that are not fully franked: %s of %s.",
			words.Counted(id.Events, "event"), words.Counted(id.Firms, "firm"))
	}
	if d.Controls.Firm {
		separation = "θ is told from a by changes of franking, in " + words.Counted(id.ChangedFirms, "firm") + "."
	}
	return t.Note("%s By their information on θ, the sample is worth %s, or %s.", separation,
		words.Counted(int(math.Round(id.EffectiveEvents)), "equal event"), words.Counted(int(math.Round(id.EffectiveFirms)), "firm"))
}

func periodTable(d *sections.Dropoff) *doc.Table {
	t := doc.NewTable("periods", "θ by period and subsample")
	for _, c := range d.Periods {
		for _, p := range c.Parts {
			row := t.NewRow()
			row.Put("Split", doc.Text(c.Name))
			row.Put("Part", t.CiteWarnings(doc.Text(p.Label), p.WarningDetails, p.Error))
			row.Put("Events", doc.Whole(p.Events))
			row.Put("a", ValueCell(p.A))
			putEstimate(row, "θ", p.Theta)
		}
	}
	if len(d.Periods) > 0 && (d.Theta == nil || WhyUntested(d) != "") {
		return t.Note("No test of equal θ is given, since the whole sample has no θ to rely on.")
	}
	for _, c := range d.Periods {
		if c.Equal != nil {
			test := fmt.Sprintf("Split “%s”: the test that %s gives ", c.Name, c.Equal.Null)
			p := "p = " + doc.Probability.Format(c.Equal.P) + "."
			// To the reader of a report, F is the distribution rate.
			t.NoteForEach(fmt.Sprintf("%sF = %.2f, %s", test, c.Equal.Statistic, p), test+p)
		} else {
			t.Note("Split “%s”: %s.", c.Name, c.Note)
		}
	}
	return t
}

// exclusionTable sets θ with the study's exclusions beside θ without them.
func exclusionTable(r *study.Result) *doc.Table {
	t := doc.NewTable("exclusions", "With and without the study's exclusions")
	if r.Dropoff.WithExcluded == nil {
		return t
	}
	add := func(name string, fit dropoff.Result) {
		row := t.NewRow()
		row.Put("Sample", doc.Text(name))
		row.Put("Events", doc.Whole(fit.Events))
		row.Put("a", ValueCell(fit.A))
		putEstimate(row, "θ", fit.Theta)
	}
	add("with the exclusions", r.Dropoff.Result)
	add("without them", *r.Dropoff.WithExcluded)
	return noteExclusions(t, r.Settings.Sample.Exclusions)
}

func noteExclusions(t *doc.Table, exclusions []settings.Exclusion) *doc.Table {
	for _, x := range exclusions {
		t.Note("Excluded: %s: %s", x.Subject(), x.Reason)
	}
	return t
}

// ledgerTable is the ledger for people, with the kept events first.
func ledgerTable(r *study.Result) *doc.Table {
	t := doc.NewTable("ledger", "Find a dividend")
	priced := r.Events()
	hasNames := priced != nil && slices.ContainsFunc(r.Ledger, func(e dropoff.Event) bool { return priced.FirmName(e.Code) != "" })
	out := slices.DeleteFunc(slices.Clone(r.Ledger), func(e dropoff.Event) bool {
		return e.Status == dropoff.StatusKept
	})
	for _, e := range append(dropoff.Kept(r.Ledger), out...) {
		row := t.NewRow()
		row.Put("Code", doc.Text(e.Code))
		if hasNames {
			row.Put("Firm", doc.Text(priced.FirmName(e.Code)))
		}
		row.Put("Ex-date", doc.Text(e.ExDate.String()))
		row.Put("Dividend", doc.PerShare.Of(e.Dividend))
		row.Put("Franked", doc.Share.Of(e.FrankingPct/100))
		row.Put("Cum price", doc.PerShare.Of(e.CumPrice))
		row.Put("Ex price", doc.PerShare.Of(e.ExPrice))
		row.Put("Status", doc.Text(words.For(e.Status)))
		row.Put("Reason", doc.Text(e.Reason))
	}
	return t
}

// DropoffSection writes the chapter on the main fit and its sample.
func DropoffSection(s *doc.Section, r *study.Result) {
	if d := r.Dropoff; d != nil {
		s.Say("When a share goes ex-dividend, its price falls by what the market pays for the "+
			"cash and the credit: ΔP = a·D + θ·FC. This sample runs from %s to %s.", r.Sample.From, r.Sample.To)
		s.Show(estimateTable(d), exclusionTable(r))
		s.Draw(append(regionChart(d), scatterChart(r))...)
		s.Show(testTable(d), ratioTable(d))
	}
	if r.Sample == nil {
		s.Attach(words.Lacking("Ledger", words.WhyForReader(r, plan.Sample)))
		return
	}
	s.Show(FunnelTable(r.Sample))
	if len(r.Ledger) > 0 {
		s.Explore(doc.Explorer{Table: ledgerTable(r)})
	}
	s.Say("The workbook lists every dividend, with the reason for any that is left out.")
	s.Attach(words.Listing("Ledger", doc.TableOf("ledger", "Ledger", r.LedgerFrame(r.Simulation))))
}

// FitTables give the main specification in full.
func FitTables(r *study.Result) []*doc.Table {
	d := r.Dropoff
	return []*doc.Table{estimateTable(d), exclusionTable(r), testTable(d), ratioTable(d), periodTable(d)}
}
