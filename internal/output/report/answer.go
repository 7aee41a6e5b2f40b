package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/chart"
	"example.com/gamma/internal/study"
)

// answer gives the result in plain sentences. Each finding in them is worked out from the result.
func answer(r *study.Result) []string {
	g := r.Gamma
	sentences := []string{
		"γ is what a dollar of company tax is worth to shareholders as franking credits: " +
			"the share of credits that is paid out, times θ, the worth of one that is.",
		viewSentence("what the market pays for credits", g.MarketValue),
		viewSentence("the share of credits that investors can use", g.Utilisation),
		differenceSentence(g.MarketValue, g.Utilisation),
	}
	if g.Weighted != nil {
		sentences = append(sentences, weightedSentence(g.Weighted))
	}
	sentences = append(
		sentences,
		strings.TrimSpace(dropoffSentence(r.Dropoff)+" "+choiceSentence(r.Grid)),
		dollarSentence(r),
	)
	return slices.DeleteFunc(sentences, func(s string) bool { return s == "" })
}

func viewSentence(meaning string, view *gamma.Range) string {
	if view == nil {
		return ""
	}
	return fmt.Sprintf("If γ is %s, it is %s (%s).", meaning, span(view), withError(view))
}

func differenceSentence(market, use *gamma.Range) string {
	if market == nil || use == nil {
		return ""
	}
	outcome := "Here their ranges overlap."
	if market.High < use.Low {
		outcome = "Here the market pays less than investors can use."
	} else if market.Low > use.High {
		outcome = "Here the market pays more than investors can use, which should not last."
	}
	return "The views differ in what they ask: the first reads prices, which those who trade around a dividend set; " +
		"the second counts who holds shares and who claims credits. " + outcome
}

func dropoffSentence(d *study.Dropoff) string {
	if d == nil || d.Theta == nil {
		return ""
	}
	s := fmt.Sprintf(
		"Across %s dividends, share prices value a dollar of credit at θ = %s",
		count.Format(float64(d.Events)),
		ratio.Format(d.Theta.Value),
	)
	if d.Theta.Low != nil {
		s += fmt.Sprintf(" (95%% interval %s)", between(*d.Theta.Low, *d.Theta.High))
	}
	if whole := d.WithExcluded; whole != nil && whole.Theta != nil {
		s += fmt.Sprintf(", or %s without the study's exclusions", ratio.Format(whole.Theta.Value))
	}
	return s + "."
}

func choiceSentence(g *dropoff.Grid) string {
	if g == nil || len(g.Effects) == 0 {
		return ""
	}
	most := g.Effects[0]
	return fmt.Sprintf("The choice that moves θ most is %s: by %s on average, and by up to %s.",
		choiceWords[most.Choice], ratio.Format(most.Mean), ratio.Format(most.Max))
}

// dollarSentence speaks of one model: the last network, since γ is argued over for revenue, or else the first.
func dollarSentence(r *study.Result) string {
	lead := -1
	for i, v := range r.Summary.Valuations {
		if v.Low != nil && v.High != nil && (lead < 0 || r.Valuations[i].Model.Network != nil) {
			lead = i
		}
	}
	if lead < 0 {
		return ""
	}
	v := r.Summary.Valuations[lead]
	change := v.High.Value - v.Low.Value
	if roundDollars(v.Low.Value) == roundDollars(v.High.Value) {
		return fmt.Sprintf(
			"In the model “%s”, the %s is %s across the range.",
			v.Name,
			v.Measure,
			roundDollars(v.Low.Value),
		)
	}
	direction := "raises"
	if change < 0 {
		direction = "lowers"
	}
	s := fmt.Sprintf(
		"In the model “%s”, going from the lowest γ to the highest %s the %s by %s, from %s to %s",
		v.Name,
		direction,
		v.Measure,
		roundDollars(math.Abs(change)),
		roundDollars(v.Low.Value),
		roundDollars(v.High.Value),
	)
	if n := r.Valuations[lead].Model.Network; n != nil && n.Customers != nil {
		s += fmt.Sprintf(": $%.2f a customer a year", math.Abs(change)/(*n.Customers)/float64(n.Years))
	}
	return s + "."
}

// driftCaution speaks where θ against peers moves by more than its own interval within the windows.
func driftCaution(r *study.Result) []string {
	open := windowOf(r, dropoff.OpenPeers)
	closing := windowOf(r, dropoff.ClosePeers)
	if open == nil || closing == nil || closing.Theta.Low == nil || closing.Theta.Covers(open.Theta.Value) {
		return nil
	}
	return []string{fmt.Sprintf("the same dividends give a θ of %s at the open and %s at "+
		"the close, so share prices alone do not settle it",
		ratio.Format(open.Theta.Value), ratio.Format(closing.Theta.Value))}
}

// answerChart shows each view's range, with its lines and their sampling error.
func answerChart(g *gamma.Result) *figure {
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
	x := fitKnown("γ", 0, 1, all.Low, all.High, orNaN(all.OuterLow), orNaN(all.OuterHigh))
	c := chart.New("γ under each view", x, chart.Axis{Max: float64(len(rows))}, 14, 52*float64(len(rows)))
	for i, r := range rows {
		y := float64(len(rows)-i) - 0.68
		series := viewSeries[r.view]
		c.Text(at(c.X.Min, y+0.36), r.label+": "+span(r.span))
		c.Bar(
			series,
			2.5,
			named(r.label+", with error", orNaN(r.span.OuterLow), y),
			named(r.label+", with error", orNaN(r.span.OuterHigh), y),
		)
		c.Bar(series, 15, named(r.label, r.span.Low, y), named(r.label, r.span.High, y))
		for _, l := range g.Lines {
			if l.Theta.View == r.view {
				c.Dots(series, 3.2, 1, named(l.Name+": "+ratio.Format(l.Gamma), l.Gamma, y))
			}
		}
	}
	return &figure{
		Chart: c,
		Caption: "Each mark is one line of evidence. The thick bar is their " +
			"range, and the thin bar adds their sampling error.",
	}
}
