// Package answer has the first page of a report, the brief, and the chapters that lead from the evidence to one γ.
package answer

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/prices"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/warning"
)

// Page is a document with only the answer, as it stands at a time.
func Page(r *study.Result, now time.Time) *doc.Document {
	d := &doc.Document{
		Answer:   answer(r, now),
		Summary:  SummaryTable(withoutExamples(r)).ForReaders(),
		Cautions: warning.Sentences(Cautions(r), warning.Warning.ForReader),
	}
	d.Headline, d.Emphasis, d.Qualifier = headline(r)
	if r.Gamma != nil {
		d.Figure = answerChart(r.Gamma)
	}
	return d
}

// answer gives the result in plain sentences. Each finding in them is worked out from the result.
func answer(r *study.Result, now time.Time) []string {
	sentences := []string{
		"γ is what a dollar of company tax is worth to shareholders as franking credits: " +
			"the share of credits that is paid out, F, times θ, the worth of one that is.",
	}
	joined := func(parts ...string) string { return strings.Join(strings.Fields(strings.Join(parts, " ")), " ") }
	g := r.Gamma
	if decided := DecisionSentences(r); decided != nil {
		sentences = append(sentences, decided[0], joined(decided[1], decisionDollars(r)))
	}
	sentences = append(sentences, positionSentences(r)...)
	if g == nil {
		sentences = append(sentences, distributionSentence(r.Utilisation))
	} else {
		sentences = append(
			sentences,
			viewSentence(g, "what the market pays for credits", viewOf(g, gamma.MarketValue)),
			viewSentence(g, "the share of credits that investors can use", viewOf(g, gamma.Utilisation)),
			differenceSentence(r),
			agreementSentence(r),
		)
	}
	if g != nil && g.Weighted != nil && g.Decision == nil {
		sentences = append(sentences, weightedSentence(g.Weighted))
	}
	sentences = append(
		sentences,
		joined(dropoffSentence(r.Dropoff), prices.ChoiceSentence(r.Grid)),
		prices.ComparedSentence(r),
		noDropoffSentence(r),
		futuresPackageSentence(r.Futures),
		joined(ageSentence(r, now), undatedSentence(r), latestOwnershipSentence(r)),
	)
	if r.Decision() == nil {
		sentences = append(sentences, dollarSentence(r))
	}
	return slices.DeleteFunc(sentences, func(s string) bool { return s == "" })
}

// headline says what the first figure of the report is. Where F is only set to 1, that figure is θ.
func headline(r *study.Result) (lead, figure, qualifier string) {
	if r.Gamma == nil {
		return "The evidence gives", "no γ", "No line of evidence has both a θ and a distribution rate."
	}
	lead, figure, qualifier = rangeHeadline(r)
	if d := r.Gamma.Decision; d != nil {
		intervals := viewOf(r.Gamma, "").withIntervals()
		rest := strings.TrimPrefix(qualifier, prose.Sentence(intervals))
		evidence := fmt.Sprintf("%s %s (%s).%s", lead, figure, intervals, rest)
		qualifier = "That is a judgement, and not an estimate. " + evidence
		return "In the author's judgement, γ is", doc.Ratio.Format(d.Gamma), qualifier
	}
	return lead, figure, qualifier
}

func rangeHeadline(r *study.Result) (lead, figure, qualifier string) {
	all := viewOf(r.Gamma, "")
	qualifier = prose.Sentence(all.withIntervals())
	if all.restsOnFewFirms(r) {
		qualifier += " A θ behind it rests on too few firms to rely on."
	}
	switch {
	case !all.takesFullDistribution():
		if r.LacksDistribution() && slices.ContainsFunc(all.lines, setsFToOne) {
			qualifier += " No distribution rate F could be had, so some lines set F to 1, and show θ itself as γ."
		}
		return "The evidence puts γ at", words.Span(all.Range), qualifier
	case r.LacksDistribution():
		qualifier += " No distribution rate F could be had, so F is set to 1 here, and γ is shown as θ itself."
		return "The evidence puts θ at", words.Span(all.Range), qualifier
	}
	return "With F set to 1, the evidence puts γ at", words.Span(all.Range), qualifier
}

func viewSentence(g *gamma.Result, meaning string, v view) string {
	if v.Range == nil {
		return ""
	}
	if v.takesFullDistribution() {
		meaning += ", and F is 1"
	}
	lead := fmt.Sprintf("If γ is %s, it is %s (%s).", meaning, words.Span(v.Range), v.withIntervals())
	return lead + " " + basisSentences(g, v)
}

func differenceSentence(r *study.Result) string {
	market := viewOf(r.Gamma, gamma.MarketValue)
	use := viewOf(r.Gamma, gamma.Utilisation)
	if market.Range == nil || use.Range == nil {
		return ""
	}
	return "The views differ in what they ask: the first reads prices, which those who trade around a dividend set; " +
		"the second counts who holds shares and who claims credits. " +
		comparison(market, use, market.restsOnFewFirms(r))
}

// comparison claims a difference between the views only where the intervals of both leave one.
func comparison(market, use view, isThin bool) string {
	if market.High >= use.Low && market.Low <= use.High {
		return "Here their ranges overlap."
	}
	side := "below"
	lower, upper := market, use
	finding := "Here the market pays less than investors can use."
	if use.High < market.Low {
		side = "above"
		lower, upper = use, market
		finding = "Here the market pays more than investors can use, which should not last."
	}
	apart := "Here the market's range lies " + side + " the other"
	switch {
	case market.hasImpossibleTheta():
		return apart + ", but it rests on a θ outside 0 to 1, which cannot be what the market pays."
	case use.hasImpossibleTheta():
		return apart + ", but the other rests on a θ outside 0 to 1, which cannot be a share of credits."
	case isThin || !market.hasEveryInterval() || use.OuterLow == nil:
		return apart + ", but without intervals that can be trusted, that shows no difference."
	case *lower.OuterHigh >= *upper.OuterLow:
		return apart + ", but by no more than their intervals allow."
	case !lower.hasThetasBelow(upper):
		return apart + ", but its values of θ do not: the lines differ in F."
	}
	return finding
}

func isPossible(theta float64) bool { return theta >= 0 && theta <= 1 }

func dropoffSentence(d *sections.Dropoff) string {
	if d == nil {
		return ""
	}
	across := "Across " + words.Counted(d.Events, "dividend") + ", "
	if own := words.OwnChoices(d.Spec); own != "" {
		across += "measured " + own + " (as no default line of evidence is), "
	}
	switch {
	case !d.Converged:
		return across + "the regression did not converge, so share prices give no θ."
	case d.Theta == nil && d.Package != nil:
		return across + "share prices value a fully franked dollar of dividend at " + prices.WithInterval(d.Package) +
			". All are fully franked, so cash and credit cannot be told apart, and they give no θ."
	case d.Theta == nil:
		return across + "share prices value a dollar of cash at " + prices.WithInterval(d.A) +
			". None is franked, so they give no θ."
	}
	s := across + "share prices value a dollar of credit at θ = " + prices.WithInterval(d.Theta)
	if prices.IsThin(d) {
		s = fmt.Sprintf("%sthe regression gives θ = %s, from %.1f effective firms, too few to rely on",
			across, doc.Ratio.Format(d.Theta.Value), d.Identification.EffectiveFirms)
	} else if !isPossible(d.Theta.Value) {
		s = across + "the regression gives θ = " + prices.WithInterval(d.Theta) +
			", which is outside 0 to 1 and so cannot be the value of a credit"
	}
	if whole := d.WithExcluded; whole != nil && whole.Theta != nil && whole.Converged {
		s += fmt.Sprintf("; without the study's exclusions θ is %s", doc.Ratio.Format(whole.Theta.Value))
	}
	return s + "."
}

// noDropoffSentence speaks where there are dividends, but no regression of them.
func noDropoffSentence(r *study.Result) string {
	if r.Sample == nil || r.Dropoff != nil {
		return ""
	}
	regression := "drop-off regression"
	if own := words.OwnChoices(r.Settings.Spec()); own != "" {
		regression += " " + own
	}
	return fmt.Sprintf("The sample keeps %s of %s, from which no %s can be fitted.",
		doc.Whole(r.Sample.Kept).String(), words.Counted(r.Sample.Dividends, "dividend"), regression)
}

// futuresPackageSentence speaks of futures on shares where they give the package, and no θ.
func futuresPackageSentence(f *sections.FuturesResult) string {
	if f == nil || f.Shares == nil || f.Shares.Package == nil || !f.Shares.Converged {
		return ""
	}
	if f.Shares.Theta != nil && !f.Shares.Collinear {
		return ""
	}
	return fmt.Sprintf("Across %s, futures value a fully franked dollar of dividend at %s. "+
		"Their franking differs too little to give a θ.",
		words.Counted(f.Shares.Trades, "trade"), prices.WithInterval(f.Shares.Package))
}

// distributionSentence gives F where there is no θ to multiply it by.
func distributionSentence(u sections.Utilisation) string {
	switch {
	case u.Accounts != nil && u.Accounts.Pooled.Rate != nil:
		return "From company accounts, F is " + doc.Ratio.Format(*u.Accounts.Pooled.Rate) + "."
	case u.Tax != nil && u.Tax.Balance.DistributionRate != nil:
		return "From the tax statistics, F is " + doc.Ratio.Format(*u.Tax.Balance.DistributionRate) + "."
	}
	return ""
}

// dollarSentence speaks of the lead model, across the range.
func dollarSentence(r *study.Result) string {
	lead := leadModel(r)
	if lead < 0 || r.Summary.Valuations[lead].Low == nil || r.Summary.Valuations[lead].High == nil {
		return ""
	}
	v := r.Summary.Valuations[lead]
	name := modelName(r.Valuations[lead].Model)
	change := v.High.Value - v.Low.Value
	if words.RoundDollars(v.Low.Value) == words.RoundDollars(v.High.Value) {
		return fmt.Sprintf("In %s, the %s is %s across the range.", name, v.Measure, words.RoundDollars(v.Low.Value))
	}
	direction := "raises"
	if change < 0 {
		direction = "lowers"
	}
	s := fmt.Sprintf(
		"In %s, going from the lowest γ to the highest %s the %s by %s, from %s to %s",
		name,
		direction,
		v.Measure,
		words.RoundDollars(math.Abs(change)),
		words.RoundDollars(v.Low.Value),
		words.RoundDollars(v.High.Value),
	)
	if n := r.Valuations[lead].Model.Network; n != nil && n.Customers != nil {
		s += fmt.Sprintf(": $%.2f a customer a year", math.Abs(change)/(*n.Customers)/float64(n.Years))
	}
	return s + "."
}

// driftCaution speaks where θ against peers moves by more than its own interval within the windows.
func driftCaution(r *study.Result) []warning.Warning {
	open := prices.WindowOf(r, dropoff.OpenPeers)
	closing := prices.WindowOf(r, dropoff.ClosePeers)
	if !r.Settings.IsPlain() { // and so these are not the lines' own
		return nil
	}
	if open == nil || closing == nil || closing.Theta.Low == nil || closing.Theta.Covers(open.Theta.Value) {
		return nil
	}
	return []warning.Warning{warning.New(
		warning.OpenAndCloseDiffer,
		warning.Number("open", open.Theta.Value, 3),
		warning.Number("close", closing.Theta.Value, 3),
	)}
}

// answerChart shows each view's range, with its lines and their intervals.
func answerChart(g *gamma.Result) *doc.Figure {
	type row struct {
		label string
		view  gamma.View
		span  *gamma.Range
	}
	rows := slices.DeleteFunc([]row{
		{label: "What the market pays", view: gamma.MarketValue, span: g.MarketValue},
		{label: "What investors can use", view: gamma.Utilisation, span: g.Utilisation},
	}, func(r row) bool { return r.span == nil })
	all := g.Overall
	decided := cmp.Or(g.Decision, &gamma.Decision{}).Gamma
	x := chart.Fit("γ", 0, 1, all.Low, all.High, chart.OrNaN(all.OuterLow), chart.OrNaN(all.OuterHigh), decided)
	c := chart.New("γ under each view", x, chart.Axis{Max: float64(len(rows))}, 14, 52*float64(len(rows)))
	for i, r := range rows {
		y := float64(len(rows)-i) - 0.68
		series := viewSeries[r.view]
		c.Text(chart.At(c.X.Min, y+0.36), r.label+": "+words.Span(r.span))
		outerLow := chart.OrNaN(r.span.OuterLow)
		c.Across(series, 2.5, r.label+", with intervals", outerLow, chart.OrNaN(r.span.OuterHigh), y)
		c.Across(series, 15, r.label, r.span.Low, r.span.High, y)
		if d := g.Decision; d != nil {
			c.Line(chart.Neutral, chart.Named("The decision", d.Gamma, y-0.22), chart.Named("The decision", d.Gamma, y+0.22))
		}
		for _, l := range g.Lines {
			if l.Theta.View == r.view {
				c.Dots(series, 3.2, 1, chart.Named(l.Name+": γ = "+doc.Ratio.Format(l.Gamma), l.Gamma, y))
			}
		}
	}
	caption := "Each mark is one line of evidence, and the thick bar is their range."
	caption += viewOf(g, "").added("The thin bar")
	if g.Decision != nil {
		caption += " The upright line is the decision."
	}
	return &doc.Figure{Chart: c, Caption: caption}
}
