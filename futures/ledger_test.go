package futures_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

func TestAnIndexPaysEachFirmsYieldByItsShareOfTheMarket(t *testing.T) {
	m := futures.Market{
		Rates:  []futures.Rate{{Date: monday + 1, Value: 9}, {Date: monday - 7, Value: 0.0365}},
		Prices: map[string][]market.Bar{"XJO": {{Date: monday, Traded: true, Close: 50}}},
		Dividends: []dropoff.Event{
			{Code: "AAA", ExDate: monday + 50, Dividend: 2, Credit: 0.5, CumPrice: 50, CapShare: 0.25},
			{Code: "BBB", ExDate: monday + 100, Dividend: 1, CumPrice: 20, CapShare: 0.1},
			{Code: "NOCAP", ExDate: monday + 60, Dividend: 1, CumPrice: 20, CapShare: math.NaN()},
		},
	}
	trade := futures.Trade{Code: "XJO", Underlying: futures.Index, Date: monday, Expiry: monday + 100, Spot: 5000, Price: 4970}
	e := futures.Ledger([]futures.Trade{trade}, m)[0]
	Near(t, "the gap", e.Gap, 0.016, 1e-12)
	Near(t, "the dividend", e.Dividend, 0.01*1.005+0.005, 1e-12)
	Near(t, "the credit", e.Credit, 0.0025, 1e-12)

	trade.Spot = 0
	if got := futures.Ledger([]futures.Trade{trade}, m)[0].Status; got != futures.StatusNoSpot {
		t.Errorf("an index took the close of a share with its code: %s", got)
	}
}

func TestATradeAtTheLimitsOfYieldAndGapIsKept(t *testing.T) {
	m := futures.Market{
		Rates:     []futures.Rate{{Date: monday}},
		Dividends: []dropoff.Event{{Code: "AAA", ExDate: monday + 1, Dividend: 10}},
	}
	for price, want := range map[float64]futures.Status{
		85: futures.StatusKept, 115: futures.StatusKept, 84.9: futures.StatusGap, 115.1: futures.StatusGap,
	} {
		trade := futures.Trade{Code: "AAA", Date: monday, Expiry: monday + 1, Spot: 100, Price: price}
		if got := futures.Ledger([]futures.Trade{trade}, m)[0].Status; got != want {
			t.Errorf("at %g it is %s, want %s", price, got, want)
		}
	}
}

func TestAFitCountsOnlyTheKeptTradesInItsUnderlying(t *testing.T) {
	ledger := futures.Ledger(priced(monday, slices.Concat(alike(2, franking{pct: 100}), alike(2, franking{})), 1e-6))
	ledger[0].Status = futures.StatusGap
	ledger[1].Date--
	ledger[11].Date++ // the last on a share
	r := Must(futures.Fit(t.Context(), ledger, futures.Share, ols, dropoff.Inference{}, nil))
	if r.Trades != 11 || r.Contracts != 11 || r.Identification.Firms != 2 || r.From != monday-1 || r.To != monday+1 {
		t.Errorf("on shares: %+v", r)
	}
	Near(t, "a", r.A.Value, trueA, 1e-3)
	Near(t, "θ", r.Theta.Value, trueTheta, 1e-3)
	if r.Collinear || *r.Correlation > 0.9 {
		t.Errorf("half are unfranked, yet the correlation is %v", *r.Correlation)
	}
	index := Must(futures.Fit(t.Context(), ledger, futures.Index, ols, dropoff.Inference{}, nil))
	Near(t, "the index's contracts that are not fully franked", float64(index.Identification.Firms), 10, 0)

	_, err := futures.Fit(t.Context(), ledger[:12], futures.Index, ols, dropoff.Inference{}, nil)
	if !errors.Is(err, futures.ErrNoTrades) {
		t.Errorf("with no trades: %v", err)
	}
	_, err = futures.Fit(t.Context(), ledger, futures.Share, regress.Method{Estimator: regress.FGLS}, dropoff.Inference{}, nil)
	Refused(t, err, "does not apply to futures")
}

func TestNearlyAlikeFrankingLeavesOnlyThePackageReliable(t *testing.T) {
	r := Must(fitOf(t, futures.Share, monday, slices.Concat(alike(12, franking{pct: 100}), alike(12, franking{pct: 95}))))
	if !r.Collinear || r.Theta == nil {
		t.Errorf("%+v", r)
	}
	Contains(t, fmt.Sprint(r.Warnings), "rely on the package")
}

// Of 16 contracts, the sign test needs a lead of more than 2√16 = 8.
func TestTheCarryIsWarnedOfOnlyWhereMaterialAndBeyondChance(t *testing.T) {
	for _, c := range []struct {
		gap      float64
		agreeing int
		isWarned bool
	}{
		{gap: 0.002, agreeing: 13, isWarned: true},
		{gap: -0.002, agreeing: 13, isWarned: true},
		{gap: 0.002, agreeing: 12},
		{gap: 0.001, agreeing: 16},
	} {
		ledger := []futures.Entry{{Trade: futures.Trade{Underlying: futures.Share}, Status: futures.StatusKept}}
		for i := range 32 {
			e := futures.Entry{Status: futures.StatusNoDividend, Gap: c.gap}
			e.Trade = futures.Trade{Underlying: futures.Share, Expiry: market.Date(i / 2)}
			if i/2 >= c.agreeing {
				e.Gap = -c.gap
			}
			ledger = append(ledger, e)
		}
		got := futures.CheckCarry(ledger, futures.Share)
		if got.Trades != 32 || got.MedianGap != c.gap || (got.Warning != "") != c.isWarned {
			t.Errorf("%+v gave %+v", c, got)
		}
		if other := futures.CheckCarry(ledger, futures.Index); other != nil {
			t.Errorf("the index has no trades, but gave %+v", other)
		}
	}
}
