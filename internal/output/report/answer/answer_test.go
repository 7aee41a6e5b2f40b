package answer

import (
	. "example.com/gamma/internal/support/testkit"

	"slices"
	"strings"
	"testing"
	"time"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/prices"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/notation"
	"example.com/gamma/warning"
)

var today = time.Date(2020, time.July, 1, 0, 0, 0, 0, time.UTC)

// pays is a θ from prices, and uses a share of credits. Either may be given the ends of an interval.
func pays(value float64, ends ...float64) gamma.Line {
	return lineOf(gamma.Quantity{ID: "dropoff", View: gamma.MarketValue, Value: value}, "95% interval", ends)
}

func uses(value float64, ends ...float64) gamma.Line {
	return lineOf(gamma.Quantity{ID: "ownership", View: gamma.Utilisation, Value: value}, "range over quarters", ends)
}

func lineOf(theta gamma.Quantity, interval string, ends []float64) gamma.Line {
	if ends != nil {
		theta.Low = &ends[0]
		theta.High = &ends[1]
		theta.Interval = interval
	}
	return gamma.Line{Theta: theta, Distribution: gamma.FullDistribution()}
}

func withF(f float64, l gamma.Line) gamma.Line {
	l.Distribution = gamma.Quantity{ID: "balance", Value: f}
	return l
}

func withID(id string, l gamma.Line) gamma.Line {
	l.Theta.ID = id
	return l
}

func unbounded(l gamma.Line) gamma.Line {
	l.Theta.Unbounded = true
	return l
}

// resultOf names the lines A, B, C and so on.
func resultOf(lines ...gamma.Line) *study.Result {
	r := &study.Result{}
	r.Settings.Method = release.Current
	r.Settings.Gamma.Defaults = new(false)
	if lines == nil {
		return r
	}
	for i := range lines {
		lines[i].Name = string(rune('A' + i))
	}
	g, err := gamma.Combine(lines)
	if err != nil {
		panic(err)
	}
	r.Gamma = &g
	return r
}

func byDefault(r *study.Result) *study.Result {
	r.Settings.Gamma.Defaults = new(true)
	return r
}

func estimate(value, low, high float64) *dropoff.Estimate {
	return &dropoff.Estimate{Value: value, Low: &low, High: &high}
}

func fitOf(theta *dropoff.Estimate, effectiveFirms float64) *sections.Dropoff {
	d := &sections.Dropoff{Result: dropoff.Result{Events: 1200, Firms: 90, Converged: true, Theta: theta}}
	d.Identification.EffectiveFirms = effectiveFirms
	return d
}

func onFirms(effective float64, r *study.Result) *study.Result {
	r.Sample = &sample.Summary{}
	r.Dropoff = fitOf(estimate(0.2, 0.1, 0.3), effective)
	return r
}

func withFutures(shareFirms, indexContracts float64, r *study.Result) *study.Result {
	fit := futures.Result{Converged: true, Theta: estimate(0.2, 0.1, 0.3)}
	r.Futures = &sections.FuturesResult{Shares: new(fit), Index: new(fit)}
	r.Futures.Shares.Identification.EffectiveFirms = shareFirms
	r.Futures.Index.Identification.EffectiveFirms = indexContracts
	return r
}

func TestHeadline(t *testing.T) {
	const noError = "With no measure of its error."
	for want, r := range map[string]*study.Result{
		"The evidence gives|no γ|No line of evidence has both a θ and a distribution rate.": resultOf(),
		"The evidence puts γ at|0.200|0.100 to 0.300 with sampling error.":                  resultOf(withF(0.5, pays(0.4, 0.2, 0.6))),
		"The evidence puts γ at|0.400|" + noError:                                           byDefault(resultOf(withF(1, pays(0.4)))),
		"The evidence puts γ at|0.300 to 0.400|" + noError:                                  resultOf(pays(0.4), withF(0.5, uses(0.6))),
		"With F set to 1, the evidence puts γ at|0.400|" + noError:                          resultOf(pays(0.4)),
		"The evidence puts θ at|0.400|" + noError + " No distribution rate F could be had, so F is set to 1 here, " +
			"and γ is shown as θ itself.": byDefault(resultOf(pays(0.4))),
		"The evidence puts γ at|0.300 to 0.400|" + noError + " No distribution rate F could be had, so some lines " +
			"set F to 1, and show θ itself as γ.": byDefault(resultOf(pays(0.4), withF(0.5, uses(0.6)))),
		"The evidence puts γ at|0.200|" + noError + " A θ behind it rests on too few firms to rely on.": onFirms(
			2, resultOf(withF(0.5, pays(0.4)))),
	} {
		lead, figure, qualifier := headline(r)
		Equal(t, "the headline", lead+"|"+figure+"|"+qualifier, want)
	}
}

func TestEachIntervalIsCalledWhatItIs(t *testing.T) {
	quotedF := withF(0.5, pays(0.4))
	quotedF.Distribution.Low = new(0.25)
	quotedF.Distribution.High = new(0.75)
	quotedF.Distribution.Interval = "quoted range"
	const quarters = "the range of ownership over quarters"
	for _, c := range []struct {
		lines       []gamma.Line
		with, added string
	}{
		{lines: []gamma.Line{pays(0.4)}, with: "with no measure of its error"},
		{lines: []gamma.Line{unbounded(pays(0.4)), pays(0.3, 0.2, 0.5)}, with: "with no bound on its sampling error"},
		{lines: []gamma.Line{uses(0.6, 0.5, 0.7)}, with: "0.500 to 0.700 with " + quarters, added: quarters},
		{lines: []gamma.Line{quotedF}, with: "0.100 to 0.300 with the quoted ranges", added: "the quoted ranges"},
		{
			lines: []gamma.Line{pays(0.4, 0.3, 0.5), uses(0.6, 0.5, 0.7)},
			with:  "0.300 to 0.700 with sampling error and " + quarters,
			added: "sampling error and " + quarters,
		},
		{lines: []gamma.Line{uses(0.1), uses(0.6, 0.5, 0.7), uses(0.9)}, with: "no wider with " + quarters, added: quarters},
	} {
		all := viewOf(resultOf(c.lines...).Gamma, "")
		Equal(t, "beside the range", all.withIntervals(), c.with)
		if c.added != "" {
			c.added = " It adds " + c.added + "."
		}
		Equal(t, "in a caption", all.added("It"), c.added)
	}
}

func TestADifferenceIsClaimedOnlyWhereItIsShown(t *testing.T) {
	const (
		overlap   = "their ranges overlap."
		less      = "the market pays less than investors can use."
		more      = "the market pays more than investors can use, which should not last."
		below     = "the market's range lies below the other, but "
		above     = "the market's range lies above the other, but "
		within    = "by no more than their intervals allow."
		untrusted = below + "without intervals that can be trusted, that shows no difference."
	)
	low := pays(0.2, 0.1, 0.3)
	quoted := onFirms(1, resultOf(withID("futures", low), uses(0.6)))
	quoted.Settings.Gamma.Quoted = []settings.Quoted{{ID: "futures", Value: new(notation.Rate)}}
	for name, c := range map[string]struct {
		r    *study.Result
		want string
	}{
		"one value":          {resultOf(pays(0.5), uses(0.5)), overlap},
		"one inside":         {resultOf(pays(0.2), pays(0.8), uses(0.5)), overlap},
		"clearly below":      {resultOf(low, uses(0.6)), less},
		"clearly above":      {resultOf(pays(0.8, 0.7, 0.9), uses(0.6)), more},
		"θ of 0 and 1":       {resultOf(pays(0, -0.1, 0.1), uses(1)), less},
		"touching below":     {resultOf(low, uses(0.6, 0.3, 0.7)), below + within},
		"touching above":     {resultOf(pays(0.8, 0.6, 0.9), uses(0.6)), above + within},
		"no interval":        {resultOf(low, pays(0.25), uses(0.6)), untrusted},
		"unbounded use":      {resultOf(low, unbounded(uses(0.6))), untrusted},
		"few firms":          {onFirms(3.9, resultOf(low, uses(0.6))), untrusted},
		"just enough firms":  {onFirms(4, resultOf(low, uses(0.6))), less},
		"few firms, unused":  {onFirms(1, withFutures(9, 1, resultOf(withID("futures", low), uses(0.6)))), less},
		"few futures":        {withFutures(1, 9, resultOf(withID("futures", low), uses(0.6))), untrusted},
		"few index futures":  {withFutures(9, 1, resultOf(withID("futures-index", low), uses(0.6))), untrusted},
		"a quoted θ":         {quoted, less},
		"the same θ":         {resultOf(withF(0.5, pays(0.6, 0.5, 0.7)), uses(0.6)), below + "its values of θ do not: the lines differ in F."},
		"a negative θ":       {resultOf(pays(-0.2, -0.3, -0.1), uses(0.6)), below + "it rests on a θ outside 0 to 1, which cannot be what the market pays."},
		"a θ above 1":        {resultOf(pays(1.2, 1.1, 1.3), uses(0.6)), above + "it rests on a θ outside 0 to 1, which cannot be what the market pays."},
		"a share above 1":    {resultOf(low, uses(1.2)), below + "the other rests on a θ outside 0 to 1, which cannot be a share of credits."},
		"the market's alone": {resultOf(low), ""},
		"use alone":          {resultOf(uses(0.6)), ""},
	} {
		_, got, _ := strings.Cut(differenceSentence(c.r), "Here ")
		Equal(t, name, got, c.want)
	}
}

func TestDropoffSentence(t *testing.T) {
	const (
		across = "Across 1,200 dividends, "
		usual  = across + "share prices value a dollar of credit at θ = 0.400 (95% interval 0.200 to 0.600)"
	)
	changed := func(change func(*sections.Dropoff)) *sections.Dropoff {
		d := fitOf(estimate(0.4, 0.2, 0.6), 20)
		change(d)
		return d
	}
	for _, c := range []struct {
		fit  *sections.Dropoff
		want string
	}{
		{nil, ""},
		{changed(func(*sections.Dropoff) {}), usual + "."},
		{changed(func(d *sections.Dropoff) { d.WithExcluded = &dropoff.Result{Converged: true} }), usual + "."},
		{changed(func(d *sections.Dropoff) { d.WithExcluded = &dropoff.Result{Theta: d.Theta} }), usual + "."},
		{
			changed(func(d *sections.Dropoff) { d.WithExcluded = &fitOf(estimate(0.5, 0, 1), 20).Result }),
			usual + "; without the study's exclusions θ is 0.500.",
		},
		{
			changed(func(d *sections.Dropoff) { d.Converged = false }),
			across + "the regression did not converge, so share prices give no θ.",
		},
		{
			changed(func(d *sections.Dropoff) { d.Theta, d.Package = nil, &dropoff.Estimate{Value: 1.1} }),
			across + "share prices value a fully franked dollar of dividend at 1.100. All are fully franked, " +
				"so cash and credit cannot be told apart, and they give no θ.",
		},
		{
			changed(func(d *sections.Dropoff) { d.Theta, d.A = nil, &dropoff.Estimate{Value: 0.9} }),
			across + "share prices value a dollar of cash at 0.900. None is franked, so they give no θ.",
		},
		{
			fitOf(estimate(0.4, 0.2, 0.6), 1.5),
			across + "the regression gives θ = 0.400, from 1.5 effective firms, too few to rely on.",
		},
		{
			fitOf(&dropoff.Estimate{Value: -0.3}, 20),
			across + "the regression gives θ = -0.300, which is outside 0 to 1 and so cannot be the value of a credit.",
		},
	} {
		Equal(t, "the sentence", dropoffSentence(c.fit), c.want)
	}
}

func TestWhyAFitIsNotTested(t *testing.T) {
	const few = "the estimates rest on too few firms"
	packageOf := func(firms int) *sections.Dropoff {
		return &sections.Dropoff{Result: dropoff.Result{Firms: firms, Converged: true}}
	}
	Equal(t, "enough firms", prices.WhyUntested(packageOf(4)), "")
	Equal(t, "three firms", prices.WhyUntested(packageOf(3)), few)
	Equal(t, "three that inform θ", prices.WhyUntested(fitOf(estimate(0.4, 0, 1), 3)), few)
	Equal(t, "no convergence", prices.WhyUntested(&sections.Dropoff{}), "the regression did not converge")
}

func TestFuturesThatGiveOnlyThePackage(t *testing.T) {
	const want = "Across 300 trades, futures value a fully franked dollar of dividend at 1.100. " +
		"Their franking differs too little to give a θ."
	e := &dropoff.Estimate{Value: 1.1}
	for _, c := range []struct {
		fit  *futures.Result
		want string
	}{
		{nil, ""},
		{&futures.Result{Converged: true, A: e}, ""},
		{&futures.Result{Package: e}, ""},
		{&futures.Result{Converged: true, Package: e, Theta: e}, ""},
		{&futures.Result{Trades: 300, Converged: true, Package: e}, want},
		{&futures.Result{Trades: 300, Converged: true, Package: e, Theta: e, Collinear: true}, want},
	} {
		Equal(t, "the sentence", futuresPackageSentence(&sections.FuturesResult{Shares: c.fit}), c.want)
	}
}

func TestTheAnswerHasASentenceForEachKindOfEvidence(t *testing.T) {
	weighted := uses(0.6)
	weighted.Weight = 1
	r := resultOf(withF(0.5, pays(0.4, 0.2, 0.6)), weighted)
	r.Dropoff = fitOf(&dropoff.Estimate{Value: 0.4}, 20)
	r.Sample = &sample.Summary{Kept: 1, Dividends: 12}
	r.Grid = &dropoff.Grid{Effects: []dropoff.Effect{{Choice: "model", Mean: 0.1, Max: 0.2}, {Choice: "constant"}}}
	Equal(t, "with both views", answer(r, today), []string{
		"γ is what a dollar of company tax is worth to shareholders as franking credits: " +
			"the share of credits that is paid out, F, times θ, the worth of one that is.",
		"If γ is what the market pays for credits, it is 0.200 (0.100 to 0.300 with sampling error). " +
			"Its one line is “A” (which has no weight). The F used is 0.500. At F = 1 it would be 0.400.",
		"If γ is the share of credits that investors can use, and F is 1, it is 0.600 (with no measure of its error). " +
			"Its one line is “B”.",
		"The views differ in what they ask: the first reads prices, which those who trade around a dividend set; " +
			"the second counts who holds shares and who claims credits. Here the market pays less than investors can use.",
		"With the study's own weights, γ is 0.600.",
		"Across 1,200 dividends, share prices value a dollar of credit at θ = 0.400. The choice that moves θ most is " +
			"the model (how events are weighted): by 0.100 on average, and by up to 0.200.",
	})
	Equal(t, "sentences with one view", len(answer(resultOf(uses(0.6)), today)), 2)

	none := resultOf()
	none.Grid = &dropoff.Grid{}
	none.Utilisation = sections.Utilisation{Tax: &sections.TaxResult{}, Accounts: &sections.AccountsResult{}}
	Equal(t, "with nothing", answer(none, today)[1:], []string{})
	none.Utilisation.Tax.Balance.DistributionRate = new(0.7)
	Equal(t, "with tax", answer(none, today)[1:], []string{"From the tax statistics, F is 0.700."})
	none.Utilisation.Accounts.Pooled.Rate = new(0.8)
	none.Sample = r.Sample
	Equal(t, "with accounts and one event", answer(none, today)[1:], []string{
		"From company accounts, F is 0.800.",
		"The sample keeps 1 of 12 dividends, from which no drop-off regression can be fitted.",
	})
}

func TestDollarSentence(t *testing.T) {
	type model struct {
		name      string
		low, high float64 // 0 where that end is not valued
		network   *valuation.Network
	}
	at := func(value float64) *valuation.Headline {
		if value == 0 {
			return nil
		}
		return &valuation.Headline{Value: value}
	}
	firm := model{name: "firm", low: 20e6, high: 35e6}
	grid := model{name: "grid", low: 90e6, high: 60e6, network: &valuation.Network{Years: 5, Customers: new(2e5)}}
	const going = "”, going from the lowest γ to the highest "
	for _, c := range []struct {
		models []model
		want   string
	}{
		{nil, ""},
		{[]model{{name: "low only", low: 1}}, ""},
		{[]model{{name: "high only", high: 1}}, ""},
		{[]model{{name: "flat", low: 20e6, high: 20.01e6}}, "flat”, the worth is $20.0m across the range."},
		{[]model{firm, {name: "later", low: 1, high: 2}}, "firm" + going + "raises the worth by $15.0m, from $20.0m to $35.0m."},
		{
			[]model{firm, grid, firm},
			"grid" + going + "lowers the worth by $30.0m, from $90.0m to $60.0m: $30.00 a customer a year.",
		},
		{
			[]model{grid, {name: "pipe", low: 90e6, high: 70e6, network: &valuation.Network{}}},
			"pipe" + going + "lowers the worth by $20.0m, from $90.0m to $70.0m.",
		},
	} {
		r := resultOf()
		for _, m := range c.models {
			v := valuation.ModelResult{}
			v.Model.Name = m.name
			v.Model.Network = m.network
			r.Valuations = append(r.Valuations, v)
			ends := study.ValuationSummary{Name: m.name, Measure: "worth", Low: at(m.low), High: at(m.high)}
			r.Summary.Valuations = append(r.Summary.Valuations, ends)
		}
		Equal(t, "the sentence", strings.TrimPrefix(dollarSentence(r), "In the model “"), c.want)
	}
}

func TestDriftIsMentionedOnlyBeyondTheInterval(t *testing.T) {
	caution := func(open, closing *dropoff.Estimate) []string {
		found := driftCaution(&study.Result{Windows: []sections.WindowResult{
			{Window: dropoff.OpenPeers, Result: fitOf(open, 20).Result},
			{Window: dropoff.ClosePeers, Result: fitOf(closing, 20).Result},
		}})
		if found == nil {
			return nil
		}
		return warning.Strings(found)
	}
	closing := estimate(0.4, 0.2, 0.6)
	Equal(t, "inside", caution(estimate(0.6, 0, 1), closing), nil)
	Equal(t, "no open", caution(nil, closing), nil)
	Equal(t, "no close", caution(closing, nil), nil)
	Equal(t, "no interval", caution(closing, &dropoff.Estimate{Value: 0.9}), nil)
	Equal(t, "outside", caution(estimate(0.7, 0, 1), closing), []string{
		"the same dividends give a θ of 0.700 at the open and 0.400 at the close, so share prices alone do not settle it",
	})
}

func TestTheChartPutsEachLineOnItsViewsRow(t *testing.T) {
	f := answerChart(resultOf(pays(0.2, 0.1, 0.3), pays(0.4), uses(0.6)).Gamma)
	var marks []string
	for _, d := range f.Data {
		marks = append(marks, d.Label+" at "+doc.Ratio.Format(d.X)+", "+doc.Ratio.Format(d.Y))
	}
	for _, want := range []string{
		"A: γ = 0.200 at 0.200, 1.320",
		"B: γ = 0.400 at 0.400, 1.320",
		"C: γ = 0.600 at 0.600, 0.320",
		"What the market pays at 0.200, 1.320",
		"What the market pays at 0.400, 1.320",
		"What the market pays, with intervals at 0.100, 1.320",
		"What investors can use at 0.600, 0.320",
	} {
		if !slices.Contains(marks, want) {
			t.Errorf("no %q among %q", want, marks)
		}
	}
	Equal(t, "the caption", f.Caption,
		"Each mark is one line of evidence, and the thick bar is their range. The thin bar adds sampling error.")
	Equal(t, "rows with one view", answerChart(resultOf(uses(0.6)).Gamma).Y.Max, 1.0)
}
