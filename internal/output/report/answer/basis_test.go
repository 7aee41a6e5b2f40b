package answer

import (
	. "example.com/gamma/internal/support/testkit"

	"testing"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/market"
	"example.com/gamma/regress"
	"example.com/gamma/utilisation"
)

// over dates a figure from January of one year to December of another.
func over(q *gamma.Quantity, from, to int) {
	q.From = market.NewDate(from, 1, 1)
	q.To = market.NewDate(to, 12, 31)
}

func TestWhichLineSetsEachEnd(t *testing.T) {
	ends := func(r *study.Result) string { return endsSentence(r.Gamma, viewOf(r.Gamma, "")) }
	const (
		plain = "“B” sets the low end, and “A” the high."
		low   = "“B” (which has no weight) sets the low end, and “A” the high."
	)
	Equal(t, "alike", ends(resultOf(pays(0.4), pays(0.4001))), "All its lines give that figure.")
	Equal(t, "with no weights", ends(resultOf(uses(0.6), pays(0.4))), plain)
	heavy := uses(0.6)
	heavy.Weight = 1
	r := resultOf(heavy, pays(0.4))
	Equal(t, "with weights", ends(r), low)
	Equal(t, "shown as the decision", ends(decided(gamma.Decision{FromLines: true}, r)), low)
	weight := func(id string, share float64) gamma.Weighting {
		return gamma.Weighting{Quantity: gamma.Quantity{ID: id}, Share: share}
	}
	on := func(weights ...gamma.Weighting) string {
		return ends(decided(gamma.Decision{ThetaWeights: weights}, r))
	}
	Equal(t, "with a stated θ", on(weight("", 1)), plain)
	Equal(t, "with weight on both", on(weight("ownership", 0.5), weight("dropoff", 0.5)), plain)
	Equal(t, "with a weight of 0", on(weight("ownership", 1), weight("dropoff", 0)), low)
}

func TestTheYearsAndFOfAView(t *testing.T) {
	a, b := withF(0.5, pays(0.4)), withF(0.7, pays(0.6))
	check := func(want string, lines ...gamma.Line) {
		t.Helper()
		Equal(t, "the years", yearsSentence(viewOf(resultOf(lines...).Gamma, "")), want)
	}
	check("The F used is 0.500 or 0.700.", a, b, a)
	over(&a.Theta, 2010, 2012)
	over(&a.Distribution, 2004, 2005)
	check("The F used is 0.500 (January 2004 to December 2005) or 0.700.", a, b)
	over(&b.Theta, 2009, 2011)
	over(&b.Distribution, 2004, 2005)
	const cover = "Its data on θ cover January 2009 to December 2012."
	check(cover+" The F used is 0.500 or 0.700 (January 2004 to December 2005).", a, b)
	a.Distribution = gamma.FullDistribution()
	a.Theta.To = a.Theta.From + 5
	check("Its data on θ cover January 2010.", a)
	a.Theta.To = 0
	check("", a)
}

func TestOnlyRedemptionOverTaxStaysAtFullDistribution(t *testing.T) {
	full := func(lines ...gamma.Line) string { return fullSentence(viewOf(resultOf(lines...).Gamma, "")) }
	redeemed := withF(0.5, uses(0.4))
	redeemed.Theta.Redemption = true
	redeemed.Theta.Measure = "balance"
	Equal(t, "with its own F", full(redeemed, withF(0.5, uses(0.6))),
		"At F = 1 it would be 0.200 to 0.600; redemption stays at credits redeemed over tax paid.")
	redeemed.Retained = 0.2
	Equal(t, "with retained credits", full(redeemed),
		"At F = 1 it would be 0.200; redemption stays at credits redeemed over tax paid.")
	redeemed.Distribution.ID = "accounts"
	Equal(t, "with another", full(redeemed), "At F = 1 it would be 0.400.")
	Equal(t, "at F = 1 already", full(uses(0.6)), "")
}

func TestWhetherTheLinesAgree(t *testing.T) {
	r := onFirms(20, resultOf(pays(0.4), pays(0.5)))
	Equal(t, "in an earlier method", agreementSentence(r), "")
	r.Gamma.Choices = &gamma.Choices{}
	const untested = "Whether the market's lines agree is not tested, since "
	Equal(t, "with no test", agreementSentence(r), untested+"the joint errors of two of them cannot be had.")
	r.Settings.Fit.Estimator = regress.LAD
	Equal(t, "by LAD", agreementSentence(r), untested+"LAD gives no joint errors.")

	r.Gamma.Together = &gamma.Together{
		IDs:   []string{"dropoff-open-peers", "futures"},
		Theta: []float64{0.4, 0.5},
		Q:     1.24,
		DF:    1,
		P:     0.265,
	}
	const test = "θ is 0.400 at the open and 0.500 from futures (Q = 1.2 on 1 degree of freedom, p "
	Equal(t, "agreeing", agreementSentence(r), "The market's lines agree within their errors: "+test+"= 0.265).")
	r.Gamma.Together.P = 1e-9
	Equal(t, "disagreeing", agreementSentence(r), "The market's lines do not agree: "+test+
		"< 0.001). They measure different things, so no pooled θ is given.")
	Equal(t, "thin", agreementSentence(onFirms(2, r)),
		"Too few firms stand behind the market's lines to test whether they agree.")

	one := resultOf(pays(0.4), uses(0.6))
	one.Gamma.Choices = &gamma.Choices{}
	Equal(t, "with one line", agreementSentence(one), "")
}

func TestHowOldTheEvidenceIs(t *testing.T) {
	a, b, c := withF(0.5, pays(0.4)), pays(0.5), withID("futures", pays(0.3))
	Equal(t, "undated", ageSentence(resultOf(a), today), "")
	over(&a.Theta, 2010, 2015)
	a.Theta.To += 60
	over(&a.Distribution, 2004, 2018)
	a.Distribution.To += 120
	over(&b.Theta, 2010, 2012)
	c.Theta.To = market.NewDate(2020, 5, 1)
	Equal(t, "dated", ageSentence(resultOf(a, b, c), today), "The evidence used ends for share prices in February 2016 "+
		"(4 years ago), tax statistics in April 2019 (1 year ago) and futures in May 2020 (under a year ago).")
}

func TestTheLatestQuarterIsGivenUnlessTheLinesTakeIt(t *testing.T) {
	const latest = market.Quarter(2020 * 4)
	l := withID("ownership-simple-all", uses(0.6))
	with := func(from market.Date) string {
		l.Theta.From = from
		r := resultOf(l, pays(0.4))
		r.Utilisation.Ownership = &sections.OwnershipResult{}
		r.Utilisation.Ownership.Quarters = []utilisation.QuarterShares{
			{Quarter: latest - 1, All: utilisation.Shares{Simple: new(0.5)}},
			{Quarter: latest, All: utilisation.Shares{Simple: new(0.7)}},
		}
		return latestOwnershipSentence(r)
	}
	Equal(t, "over a window", with((latest - 1).End()),
		"In its latest quarter, to "+monthOf(latest.End())+", ownership gives a θ of 0.700, where the lines use 0.600.")
	Equal(t, "in that quarter", with((latest-1).End()+1), "")
}
