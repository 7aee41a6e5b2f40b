package futures_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/gamma"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/regress"
	"example.com/gamma/warning"
)

func fitShares(t *testing.T, ledger []futures.Entry, in dropoff.Inference) futures.Result {
	return Must(futures.Fit(t.Context(), ledger, futures.Share, ols, in, nil))
}

func examined(t *testing.T, ledger []futures.Entry, in dropoff.Inference) futures.Examination {
	return Must(futures.Examine(t.Context(), ledger, fitShares(t, ledger, in), ols, in))
}

func TestErrorsByFirmAreThoseOfTheJointTest(t *testing.T) {
	ledger := simulated(1, 0)
	in := dropoff.Inference{Covariance: regress.Firm, KnownScale: true}
	for _, estimator := range []regress.Estimator{regress.OLS, regress.Huber, regress.MM} {
		method := regress.Method{Estimator: estimator}
		whole := Must(futures.Fit(t.Context(), ledger, futures.Share, method, in, nil))
		x := Must(futures.Examine(t.Context(), ledger, whole, method, in))
		influence := Must(futures.FirmInfluence(t.Context(), ledger, method))
		other := gamma.Sampled{Influence: map[string]float64{"another firm": 1}}
		together := Must(gamma.Compare([]gamma.Sampled{{Influence: influence}, other}))
		Near(t, "the error", *x.ByFirm.Theta.SE, math.Sqrt(together.Covariance[0][0]), 1e-9)
		Near(t, "θ", x.ByFirm.Theta.Value, whole.Theta.Value, 1e-9)
		Equal(t, "the counts", []int{x.Firms, x.ByFirm.Contracts}, []int{len(influence), whole.Contracts})
	}
}

func TestTheWiderIntervalHoldsWhereAFirmsContractsAreMispricedAlike(t *testing.T) {
	const markets = 100
	sound := futures.Ledger(priced(monday, slices.Concat(alike(20, franking{pct: 100}), alike(20, franking{})), 1e-4))
	sound = slices.DeleteFunc(sound, func(e futures.Entry) bool { return e.Underlying == futures.Index })
	random := rand.New(rand.NewPCG(1, 3))
	var byContract, byFirm float64
	for range markets {
		ledger := slices.Clone(sound)
		mispricing := map[string]float64{}
		for i, e := range ledger {
			if mispricing[e.Code] == 0 {
				mispricing[e.Code] = 0.002 * random.NormFloat64()
			}
			ledger[i].Gap += mispricing[e.Code]
		}
		x := examined(t, ledger, dropoff.Inference{})
		Equal(t, "the wider", x.Wider, futures.ByFirm)
		if x.ByFirm.Theta.Covers(trueTheta) {
			byFirm++
		}
		if fitShares(t, ledger, dropoff.Inference{}).Theta.Covers(trueTheta) {
			byContract++
		}
	}
	const fewest = 85 // intervals that hold 92% of the time, as with few firms, fall below it once in 200
	if byFirm < fewest || byContract >= fewest {
		t.Errorf("of %d intervals, %g by firm hold θ, and %g by contract", markets, byFirm, byContract)
	}
}

func TestErrorsByContractStandUnlessThoseByFirmAreWider(t *testing.T) {
	ledger := futures.Ledger(priced(monday, slices.Concat(alike(15, franking{pct: 100}), alike(15, franking{})), 1e-6))
	seen := map[string]float64{}
	for i, e := range ledger { // each firm's errors cancel
		ledger[i].Gap += 0.001 * (seen[e.Code] - 1)
		seen[e.Code]++
	}
	Equal(t, "where they cancel", examined(t, ledger, dropoff.Inference{}).Wider, futures.ByContract)

	for _, in := range []dropoff.Inference{{Covariance: regress.HC1}, {Covariance: regress.Bootstrap}} {
		if x := examined(t, ledger, in); x.Wider != "" || x.ByFirm != nil || len(x.Removals) != 30 {
			t.Errorf("with no clustered errors: %+v", x)
		}
	}
	for firms, want := range map[int]bool{1: false, 2: true} {
		for i := range ledger {
			ledger[i].Code = fmt.Sprint(i % firms)
		}
		Equal(t, fmt.Sprint("errors by ", firms), examined(t, ledger, dropoff.Inference{}).ByFirm != nil, want)
	}
}

func TestEachYearAndEachFirmIsAFitOfThoseTradesAlone(t *testing.T) {
	ledger := simulated(2, 0)
	in := dropoff.Inference{}
	whole := fitShares(t, ledger, in)
	x := examined(t, ledger, in)
	without := func(isOut func(futures.Entry) bool) []futures.Entry {
		return slices.DeleteFunc(slices.Clone(ledger), isOut)
	}
	trades := 0
	for i, y := range x.Years {
		own := without(func(e futures.Entry) bool { return e.Date.IncomeYear() != y.Year })
		trades += y.Trades
		want, err := futures.Fit(t.Context(), own, futures.Share, ols, in, nil)
		if err != nil {
			Equal(t, "why it has no fit", y.Error, err.Error())
			continue
		}
		if x.Wider == futures.ByFirm {
			want = *examined(t, own, in).ByFirm
		}
		Equal(t, "the year", y.Year, x.Years[0].Year+market.IncomeYear(i))
		Equal(t, "its fit", *y.Fit, want)
	}
	Equal(t, "the years' trades", trades, whole.Trades)

	largest := math.Inf(1)
	for _, r := range x.Removals {
		want := fitShares(t, without(func(e futures.Entry) bool { return e.Code == r.Code }), in)
		Near(t, "θ without "+r.Code, *r.Theta, want.Theta.Value, 1e-9)
		Equal(t, "its trades", r.Trades, whole.Trades-want.Trades)
		Equal(t, "those not fully franked", r.NotFullyFranked, whole.Identification.Events-want.Identification.Events)
		Equal(t, "collinear", r.Collinear, want.Collinear)
		change := math.Abs(*r.Theta - whole.Theta.Value)
		Equal(t, "the largest change is first", change <= largest, true)
		largest = change
	}
}

func TestInterestOnCashGivesNoThetaWithoutTheOnlyFirmThatFranksDifferently(t *testing.T) {
	fully := alike(4, franking{pct: 100})
	ledger := futures.Ledger(priced(monday, slices.Concat(fully, []franking{{}}), 1e-6))
	x := examined(t, ledger, dropoff.Inference{})
	first := x.Removals[0]
	if first.Code != "F4" || first.Theta != nil || x.Removals[1].Theta == nil {
		t.Errorf("%+v", x.Removals)
	}
	Contains(t, first.Error, "not identified")
	Contains(t, fmt.Sprint(fitShares(t, ledger, dropoff.Inference{}).Warnings), "with only 15 contracts")
	Contains(t, fmt.Sprint(x.ByFirm.Warnings), "with only 5 firms")
	Equal(t, "by firm, of contracts", warning.Has(x.ByFirm.WarningDetails, warning.FewContracts), false)

	ledger = futures.Ledger(priced(monday, slices.Concat(fully, []franking{{}, {pct: 98}}), 1e-6))
	for _, r := range examined(t, ledger, dropoff.Inference{}).Removals {
		if r.Theta == nil || r.Collinear != (r.Code == "F4") {
			t.Errorf("where another franks almost fully: %+v", r)
		}
	}
}

func TestAYearThatCannotBeFittedSaysWhy(t *testing.T) {
	early := futures.Ledger(priced(monday, alike(3, franking{pct: 50}), 1e-6))
	late := futures.Ledger(priced(monday+365, alike(4, franking{pct: 100}), 1e-6))
	years := examined(t, slices.Concat(early, late), dropoff.Inference{}).Years
	Contains(t, years[0].Error, "same partial extent")
	if years[0].Fit != nil || years[0].Trades != 9 || years[1].Fit.Theta != nil || years[1].Trades != 12 {
		t.Errorf("%+v", years)
	}
	_, err := futures.Examine(t.Context(), late, futures.Result{}, ols, dropoff.Inference{})
	Refused(t, err, "not identified")
	_, err = futures.Examine(t.Context(), nil, futures.Result{}, ols, dropoff.Inference{})
	Refused(t, err, "no trade is kept")
}
