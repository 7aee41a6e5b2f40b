package answer

import (
	. "example.com/gamma/internal/support/testkit"

	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/notation"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

func TestADifferenceIsClaimedOnlyWhereItIsShown(t *testing.T) {
	const (
		overlap    = "The two ranges overlap."
		less       = "The market pays less for credits than investors can use."
		more       = "The market pays more for credits than investors can use, which should not last."
		below      = "The market's range lies below the other, but "
		above      = "The market's range lies above the other, but "
		impossible = "that rests on a θ outside 0 to 1, which cannot be the value of a credit."
		within     = "by no more than their intervals allow."
		untrusted  = below + "without reliable intervals that shows no difference."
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
		"the same θ":         {resultOf(withF(0.5, pays(0.6, 0.5, 0.7)), uses(0.6)), below + "only because the lines differ in F."},
		"a negative θ":       {resultOf(pays(-0.2, -0.3, -0.1), uses(0.6)), below + impossible},
		"a θ above 1":        {resultOf(pays(1.2, 1.1, 1.3), uses(0.6)), above + impossible},
		"a share above 1":    {resultOf(low, uses(1.2)), below + impossible},
		"the market's alone": {resultOf(low), ""},
		"use alone":          {resultOf(uses(0.6)), ""},
	} {
		Equal(t, name, strings.Join(evidenceLead(c.r)[1:], ""), c.want)
	}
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
		"In the latest quarter, to "+monthOf(latest.End())+", ownership gives a θ of 0.70. The lines use 0.60.")
	Equal(t, "in that quarter", with((latest-1).End()+1), "")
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
		"the same dividends give a θ of 0.700 at the open and 0.400 at the close, so share prices alone do not settle θ",
	})
}

func TestOnlyADoubtfulPooledThetaIsFlagged(t *testing.T) {
	together := gamma.Together{Pooled: new(0.4), PooledSE: new(0.01)}
	Equal(t, "sound", pooledSentences(together), []string{"Pooled, θ is 0.40, with a standard error of 0.01."})
	together.PooledOutside = true
	Contains(t, strings.Join(pooledSentences(together), " "), "Do not rely on it")
}
