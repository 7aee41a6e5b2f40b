package answer

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// EvidenceSection is the chapter that sets the lines of evidence side by side, as they stood at the time of the run.
func EvidenceSection(s *doc.Section, r *study.Result, now time.Time) {
	if r.Gamma == nil {
		s.Show(ageTable(r, now))
		return
	}
	s.Say("%s", strings.Join(evidenceLead(r), " "))
	s.Say("A line of evidence multiplies one estimate of F, the share of credits that companies pay out, by one of θ, " +
		"the value of a credit once it is paid out. There are two views of θ. One reads it from prices, which are set " +
		"by those who trade around a dividend. The other counts who holds the shares and who claims the credits.")
	s.Show(mainLineTable(r))
	addCrossChecks(s, r)
	if sentences := agreementSentences(r); sentences != nil {
		s.Subheading("Whether the market's estimates agree")
		s.Say("%s", strings.Join(sentences, " "))
	}
	s.Fold("The errors of the market's estimates", togetherTable(r))
	s.Show(ageTable(r, now))
	s.Fold("Where each line comes from", sourceTable(r))
	s.Attach(LineRows(r.Gamma, warning.Warning.ForReader), lineTable(r.Gamma), rangeTable(r.Gamma))
}

// mainLines returns the lines of one view that are not cross-checks, each at its own F.
func mainLines(g *gamma.Result, view gamma.View) []gamma.Estimate {
	return slices.DeleteFunc(slices.Clone(g.Lines), func(l gamma.Estimate) bool {
		return l.Role == gamma.CrossCheck || l.Theta.View != view
	})
}

func evidenceLead(r *study.Result) []string {
	main := r.Gamma.Main
	var parts []string
	if main.MarketValue != nil {
		parts = append(parts, viewNames[gamma.MarketValue]+" gives a γ of "+words.ShortRange(main.MarketValue.Low, main.MarketValue.High))
	}
	if main.Utilisation != nil {
		parts = append(parts, viewNames[gamma.Utilisation]+" gives a γ of "+words.ShortRange(main.Utilisation.Low, main.Utilisation.High))
	}
	lead := strings.Join(parts, ", and ")
	if r.Gamma.Evidence.Distribution != nil {
		lead = "with each θ at its line's own F, and not at the decision's, " + lead
	}
	if main.MarketValue == nil || main.Utilisation == nil {
		return []string{prose.Sentence(lead)}
	}
	return []string{prose.Sentence(lead), comparisonSentence(r)}
}

// comparisonSentence claims a difference between the views only where the intervals of both leave one.
func comparisonSentence(r *study.Result) string {
	market := r.Gamma.Main.MarketValue
	use := r.Gamma.Main.Utilisation
	if market.High >= use.Low && market.Low <= use.High {
		return "The two ranges overlap."
	}
	marketLines := mainLines(r.Gamma, gamma.MarketValue)
	useLines := mainLines(r.Gamma, gamma.Utilisation)
	side := "below"
	conclusion := "The market pays less for credits than investors can use."
	isApart := func() bool { return *market.OuterHigh < *use.OuterLow }
	thetasAreApart := thetasBelow(marketLines, useLines)
	if use.High < market.Low {
		side = "above"
		conclusion = "The market pays more for credits than investors can use, which should not last."
		isApart = func() bool { return *use.OuterHigh < *market.OuterLow }
		thetasAreApart = thetasBelow(useLines, marketLines)
	}
	lacksInterval := func(l gamma.Estimate) bool { return l.Low == nil }
	apart := "The market's range lies " + side + " the other"
	switch {
	case slices.ContainsFunc(mainRows(r, ""), hasImpossibleTheta):
		return apart + ", but that rests on a θ outside 0 to 1, which cannot be the value of a credit."
	case restsOnFewFirms(r, mainRows(r, "")) || slices.ContainsFunc(marketLines, lacksInterval) || use.OuterLow == nil:
		return apart + ", but without reliable intervals that shows no difference."
	case !isApart():
		return apart + ", but by no more than their intervals allow."
	case !thetasAreApart:
		return apart + ", but only because the lines differ in F."
	}
	return conclusion
}

// thetasBelow reports whether every θ of some lines is below every θ of others.
func thetasBelow(lower, upper []gamma.Estimate) bool {
	for _, own := range lower {
		if slices.ContainsFunc(upper, func(l gamma.Estimate) bool { return l.Theta.Value <= own.Theta.Value }) {
			return false
		}
	}
	return true
}

// distinctLines leaves out a built-in redemption line that repeats another's γ: both are credits redeemed over tax paid.
func distinctLines(all []gamma.Estimate) (distinct []gamma.Estimate) {
	for _, l := range all {
		repeats := func(earlier gamma.Estimate) bool {
			return earlier.Theta.Redemption && earlier.Role == l.Role && math.Abs(earlier.Gamma-l.Gamma) < 1e-9
		}
		if !l.Theta.Redemption || l.Weight > 0 || !slices.ContainsFunc(distinct, repeats) {
			distinct = append(distinct, l)
		}
	}
	return distinct
}

// lineLabel is the name that the first page gives a line.
func lineLabel(r *study.Result, l gamma.Estimate) string {
	if entry := lines.Lookup(r.Settings, l.Theta.ID); entry.Label == l.Name && !l.Theta.Redemption {
		return entry.ShortName()
	}
	return l.Name
}

func putLine(t *doc.Table, r *study.Result, l gamma.Estimate) doc.Row {
	name := doc.Text(lineLabel(r, l))
	if l.Retained > 0 {
		name = t.Cite(name, fmt.Sprintf("a retained credit is valued at %g", l.Retained))
	}
	interval := "none"
	if l.Low != nil {
		interval = words.Between(*l.Low, *l.High)
	}
	row := t.NewRow()
	row.Put("Line of evidence", t.CiteWarnings(name, l.WarningDetails, ""))
	row.Put("F", doc.Ratio.Of(l.Distribution.Value))
	row.Put("θ", doc.Ratio.Of(l.Theta.Value))
	row.Put("γ", doc.Ratio.Of(l.Gamma))
	row.Put("Interval of γ", doc.Text(interval))
	return row
}

// mainLineTable has the main lines, view by view, and then the cross-checks, so that one footnote serves them all.
func mainLineTable(r *study.Result) *doc.Table {
	t := doc.NewTable("evidence", "The lines of evidence")
	for _, view := range views(r) {
		for _, l := range distinctLines(mainLines(r.Gamma, view)) {
			putLine(t, r, l).Put("Kind", doc.Text(viewNames[view]))
		}
	}
	for _, l := range r.Gamma.Lines {
		if l.Role == gamma.CrossCheck {
			putLine(t, r, l).Put("Kind", doc.Text("cross-check"))
		}
	}
	note := "A range runs from the lowest main line to the highest. It is not a confidence interval."
	if meanings := intervalMeanings(r.Gamma.Lines); meanings != "" {
		note += " The intervals show " + meanings + "."
	}
	return t.Note("%s", note)
}

// addCrossChecks gives the reason why each cross-check is left out of the main range.
func addCrossChecks(s *doc.Section, r *study.Result) {
	var reasons []doc.Entry
	for _, row := range r.Gamma.Evidence.Rows {
		if row.Role == gamma.CrossCheck {
			reasons = append(reasons, doc.Entry{Term: row.Label, Text: row.Reason})
		}
	}
	if reasons == nil {
		return
	}
	s.Subheading("Why the cross-checks are left out of the range")
	s.Define(reasons...)
	all := r.Gamma.Overall
	main := r.Gamma.Main.Overall
	if span := words.ShortRange(all.Low, all.High); span != words.ShortRange(main.Low, main.High) {
		s.Say("With the cross-checks, the range of γ would be %s.", span)
	}
}

// ageTable says how old each of the study's own inputs was when it was run.
func ageTable(r *study.Result, now time.Time) *doc.Table {
	t := doc.NewTable("ages", "How old the evidence is", "Evidence", "From", "To", "Years since")
	add := func(name string, from, to market.Date) {
		years := math.Round(10*yearsSince(to, now)) / 10
		if to != 0 {
			t.Add(doc.Text(name), doc.Text(from.String()), doc.Text(to.String()), doc.Exact.Of(years))
		}
	}
	if r.Sample != nil {
		add("Dividends and prices", r.Sample.From, r.Sample.To)
	}
	if r.Futures != nil && r.Futures.Shares != nil {
		add("Futures on shares", r.Futures.Shares.From, r.Futures.Shares.To)
	}
	u := r.Utilisation
	if u.Tax != nil {
		add("Tax statistics", u.Tax.From.Start(), u.Tax.To.End())
	}
	used := figuresUsed(r)
	for _, q := range used {
		if sectionOf(r, q) == plan.Ownership {
			add("Ownership, as used", q.From, q.To)
			break
		}
	}
	if u.Accounts != nil && len(u.Accounts.Firms) > 0 {
		add("Company franking accounts", u.Accounts.Pooled.From.Start(), u.Accounts.Pooled.To.End())
	}
	for _, quoted := range r.Settings.Gamma.Quoted {
		if !slices.ContainsFunc(used, func(q gamma.Quantity) bool { return q.ID == quoted.ID }) {
			continue
		}
		name := figureName(r, quoted.ID) + ", from " + quoted.Source
		add(name, quoted.From, quoted.To)
		if quoted.To == 0 {
			t.Add(doc.Text(name), doc.Text(quoted.From.String()), doc.Text("not given"), doc.Exact.Maybe(nil))
		}
	}
	if sentence := latestOwnershipSentence(r); sentence != "" {
		t.Note("%s", sentence)
	}
	return t
}
