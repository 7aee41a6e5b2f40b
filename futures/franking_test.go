package futures_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

const trueA, trueTheta = 0.9, 0.4

var ols = regress.Method{Estimator: regress.OLS}

// franking is how one firm franks. A tax rate of zero is the general one.
type franking struct{ pct, taxRate float64 }

func alike(firms int, f franking) []franking { return slices.Repeat([]franking{f}, firms) }

// priced gives each firm one dividend, ten days after the one before, and three contracts on each
// firm and on the index. At 10% interest their factors (1 + ru) differ by far more than rounding.
func priced(start market.Date, firms []franking, noise float64) ([]futures.Trade, futures.Market) {
	random := rand.New(rand.NewPCG(1, 2))
	m := futures.Market{Rates: []futures.Rate{{Date: start, Value: 0.1}, {Date: start - 30, Value: 0.2}}}
	var trades []futures.Trade
	for i, f := range firms {
		d := market.Dividend{
			Code:        fmt.Sprint("F", i),
			ExDate:      start + market.Date(10*(i+1)),
			Cash:        0.2 + random.Float64(),
			FrankingPct: f.pct,
			TaxRate:     f.taxRate,
		}
		m.Dividends = append(m.Dividends, dropoff.Event{
			Code: d.Code, ExDate: d.ExDate, Dividend: d.Cash, FrankingPct: f.pct, Credit: d.Credit(),
			CumPrice: 20, CapShare: 1 / float64(len(firms)),
		})
		for _, days := range []market.Date{0, 91, 182} {
			share := futures.Trade{Code: d.Code, Underlying: futures.Share, Date: start, Expiry: d.ExDate + days, Spot: 20}
			index := futures.Trade{Code: "XJO", Underlying: futures.Index, Date: start, Expiry: share.Expiry, Spot: 5000}
			trades = append(trades, share, index)
		}
	}
	m.Dividends = append(m.Dividends, dropoff.Event{Code: "LAST", ExDate: start + 1000, Dividend: 1})
	for i, t := range trades {
		e := futures.Ledger([]futures.Trade{t}, m)[0] // at a price of zero, its gap is the cost of carry
		trades[i].Price = t.Spot * (e.Gap - trueA*e.Dividend - trueTheta*e.Credit + noise*random.NormFloat64())
	}
	return trades, m
}

func fitOf(t *testing.T, of futures.Underlying, start market.Date, firms []franking) (futures.Result, error) {
	return futures.Fit(t.Context(), futures.Ledger(priced(start, firms, 1e-6)), of, ols, dropoff.Inference{}, []float64{trueA})
}

func TestInterestAloneDoesNotIdentifyTheta(t *testing.T) {
	for _, of := range []futures.Underlying{futures.Share, futures.Index} {
		for name, c := range map[string]struct {
			start         market.Date
			ownRate, rate float64
		}{
			"at 30%":                      {start: monday, rate: 0.3},
			"at a small company's rate":   {start: monday, ownRate: 0.275, rate: 0.275},
			"at 34%, and expiring at 30%": {start: market.NewDate(2000, 10, 20), rate: 0.34},
		} {
			t.Run(fmt.Sprint(of, " fully franked ", name), func(t *testing.T) {
				r := Must(fitOf(t, of, c.start, alike(24, franking{pct: 100, taxRate: c.ownRate})))
				if r.A != nil || r.Theta != nil || r.ThetaOverA != nil || r.Region != nil || !r.Collinear {
					t.Errorf("more than the package is given: %+v", r)
				}
				if r.Identification != (dropoff.Identification{}) || len(r.Warnings) != 1 {
					t.Errorf("identification %+v, warnings %q", r.Identification, r.Warnings)
				}
				Contains(t, r.Warnings[0], "only the package is identified")
				// The credit earns no interest, so it counts for up to 5% less beside the cash.
				Near(t, "the package", r.Package.Value, trueA+trueTheta*c.rate/(1-c.rate), 0.01)
				Near(t, "θ given the true a", r.GivenA[0].Theta.Value, trueTheta, 1e-3)
			})
		}
		t.Run(fmt.Sprint(of, " half franked"), func(t *testing.T) {
			_, err := fitOf(t, of, monday, alike(24, franking{pct: 50}))
			Refused(t, err, "same partial extent")
		})
		t.Run(fmt.Sprint(of, " unfranked"), func(t *testing.T) {
			r := Must(fitOf(t, of, monday, alike(24, franking{})))
			if r.Theta != nil || r.Package != nil || r.Correlation != nil || r.Collinear {
				t.Errorf("more than a is given: %+v", r)
			}
			Near(t, "a", r.A.Value, trueA, 1e-3)
		})
	}
}

func TestAChangeOfTaxRateIdentifiesThetaAsItDoesInDropOffs(t *testing.T) {
	// 15 dividends go ex at 34%, and 9 at 30%. Most of their contracts expire at 30%.
	r := Must(fitOf(t, futures.Share, market.NewDate(2001, 1, 25), alike(24, franking{pct: 100})))
	Near(t, "θ", r.Theta.Value, trueTheta, 1e-3)
	Near(t, "the package", r.Package.Value, trueA+trueTheta*0.34/0.66, 1e-3)
	Near(t, "trades not fully franked", float64(r.Identification.Events), 0, 0)
}

func TestIdentificationIsThatOfTheSameTradesWithNoInterest(t *testing.T) {
	firms := slices.Concat(alike(20, franking{pct: 100}), alike(3, franking{pct: 90}), alike(1, franking{pct: 99}))
	trades, m := priced(monday, firms, 1e-4)
	identify := func() dropoff.Identification {
		ledger := futures.Ledger(trades, m)
		return Must(futures.Fit(t.Context(), ledger, futures.Share, ols, dropoff.Inference{}, nil)).Identification
	}
	got := identify()
	if got.Events != 12 || got.Firms != 4 {
		t.Errorf("%+v, want 12 trades of 4 firms", got)
	}
	m.Rates[0].Value = 0
	want := identify()
	Near(t, "effective trades", got.EffectiveEvents, want.EffectiveEvents, 1e-9)
	Near(t, "effective firms", got.EffectiveFirms, want.EffectiveFirms, 1e-9)

	m.Rates[0].Value = 0.1
	for i := range m.Dividends {
		m.Dividends[i].FrankingPct = 0
	}
	if fromCredits := identify(); fromCredits != got {
		t.Errorf("from credits alone %+v, want %+v", fromCredits, got)
	}
}

func TestOneFirmThatFranksOtherwiseIsNamed(t *testing.T) {
	r := Must(fitOf(t, futures.Share, monday, append(alike(23, franking{pct: 100}), franking{pct: 95})))
	Contains(t, strings.Join(r.Warnings, "\n"), "θ rests on one firm, F23")
}

func TestFixedValuesGiveWhatEachGivesAloneAndInputsAreUnchanged(t *testing.T) {
	firms := slices.Concat(alike(6, franking{pct: 100}), alike(6, franking{}))
	trades, m := priced(monday, firms, 1e-3)
	inputs := fmt.Sprint(trades, m)
	ledger := futures.Ledger(trades, m)
	entries := fmt.Sprint(ledger)
	fixed := []float64{1, 0.9, 1}
	for _, of := range []futures.Underlying{futures.Share, futures.Index} {
		fit := func(fixed ...float64) futures.Result {
			return Must(futures.Fit(t.Context(), ledger, of, ols, dropoff.Inference{}, fixed))
		}
		together := fit(fixed...)
		alone := fit()
		for _, a := range fixed {
			alone.GivenA = append(alone.GivenA, fit(a).GivenA...)
		}
		if got, want := Must(json.Marshal(together)), Must(json.Marshal(alone)); !slices.Equal(got, want) {
			t.Errorf("together %s\nalone %s", got, want)
		}
		futures.CheckCarry(ledger, of)
	}
	if fmt.Sprint(trades, m) != inputs || fmt.Sprint(ledger) != entries || fmt.Sprint(futures.Ledger(trades, m)) != entries {
		t.Error("an input was changed, or asking twice gave two ledgers")
	}
}
