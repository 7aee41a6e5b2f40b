package futures_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/internal/study/simulate"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

var monday = market.NewDate(2012, 8, 20)

func Example() {
	m := futures.Market{Rates: []futures.Rate{{Date: monday, Value: 0}}}
	var trades []futures.Trade
	for i := range 30 {
		code := fmt.Sprint("F", i)
		credit := 0.3 * float64(i%2) // every other 70c dividend is fully franked
		m.Dividends = append(m.Dividends, dropoff.Event{Code: code, ExDate: monday + 30, Dividend: 0.7, Credit: credit})
		price := 20 - 0.95*0.7 - 0.1*credit + 0.01*float64(i%3-1)
		trades = append(trades, futures.Trade{Code: code, Underlying: futures.Share, Date: monday, Expiry: monday + 30, Spot: 20, Price: price})
	}
	ledger := futures.Ledger(trades, m)
	r, err := futures.Fit(context.Background(), ledger, futures.Share, regress.Method{Estimator: regress.OLS}, dropoff.Inference{}, nil)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%d trades: a %.2f, θ %.2f\n", r.Trades, r.A.Value, r.Theta.Value)
	// Output: 30 trades: a 0.95, θ 0.10
}

func TestEachTradeHasTheFirstStatusThatApplies(t *testing.T) {
	m := futures.Market{
		Rates:  []futures.Rate{{Date: monday, Value: 0.0365}},
		Prices: map[string][]market.Bar{"CBA": {{Date: monday, Traded: true, Close: 50}}},
		Dividends: []dropoff.Event{
			{Code: "CBA", ExDate: monday, Dividend: 9}, // on the trade's own date, so already gone
			{Code: "CBA", ExDate: monday + 40, Dividend: 2, Credit: 0.5},
			{Code: "BIG", ExDate: monday + 100, Dividend: 6},
		},
	}
	trade := func(code string, date, expiry market.Date, spot, price float64) futures.Entry {
		return futures.Ledger([]futures.Trade{{Code: code, Underlying: futures.Share, Date: monday + date, Expiry: monday + expiry, Spot: spot, Price: price, Strike: 0.01}}, m)[0]
	}
	for want, got := range map[futures.Status]futures.Entry{
		futures.StatusNoRate: trade("BIG", 8, 101, 0, 48), futures.StatusNoSpot: trade("BIG", 7, 101, 0, 48),
		futures.StatusBeyondDividends: trade("CBA", 0, 101, 0, 48), futures.StatusNoDividend: trade("CBA", 0, 39, 0, 48),
		futures.StatusYield: trade("BIG", 0, 100, 50, 20), futures.StatusGap: trade("CBA", 0, 40, 0, 40), futures.StatusKept: trade("CBA", 0, 40, 0, 48),
	} {
		if got.Status != want {
			t.Errorf("%+v, want %s", got, want)
		}
	}
	kept := trade("CBA", 0, 100, 0, 48)
	Near(t, "the gap", kept.Gap, (50*1.01-48.01)/50, 1e-12)
	Near(t, "the dividend", kept.Dividend, 2*1.006/50, 1e-12)
	Near(t, "the credit", kept.Credit, 0.5/50, 1e-12)
}

func simulated(seed uint64, rateError float64) []futures.Entry {
	s := simulate.Settings{A: 0.9, Theta: 0.4, Firms: 40, Years: 3, Seed: seed}
	data := simulate.Market(s)
	trades, rates := simulate.Futures(data, s)
	for i := range rates {
		rates[i].Value += rateError
	}
	return futures.Ledger(trades, futures.Market{Rates: rates, Prices: data.Prices, Dividends: dropoff.NewPanel(data).Ledger(dropoff.Rules{}).Events})
}

func TestIntervalsCoverTheTrueThetaIn200Markets(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow")
	}
	covered := map[regress.Estimator]float64{regress.OLS: 0, regress.MM: 0}
	for seed := range uint64(200) {
		ledger := simulated(seed, 0)
		for e := range covered {
			r := Must(futures.Fit(t.Context(), ledger, futures.Share, regress.Method{Estimator: e}, dropoff.Inference{Replicates: 200, Seed: seed}, nil))
			if r.Theta.Covers(0.4) {
				covered[e]++
			}
		}
		if carry := futures.CheckCarry(ledger, futures.Share); carry.Warning != "" {
			t.Errorf("seed %d: %s", seed, carry.Warning)
		}
	}
	for e, n := range covered {
		t.Logf("%s covers in %.0f of 200", e, n)
		Near(t, string(e)+" coverage, in markets", n, 190, 8)
	}
}

func TestAWrongInterestRateShowsInTheCarry(t *testing.T) {
	carry := futures.CheckCarry(simulated(1, 0.02), futures.Share)
	if carry.Warning == "" || math.Abs(carry.MedianGap) < 0.001 {
		t.Errorf("%+v", carry)
	}
}
