package lines

import (
	"math"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/support/notation"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

var day = market.NewDate

func withFit(r *Inputs) *Inputs {
	r.Sample = &sample.Summary{From: day(2010, 1, 4), To: day(2012, 1, 4), Kept: 12, Firms: 6}
	r.Dropoff = &sections.Dropoff{Result: dropoff.Result{
		Spec:       dropoff.DefaultSpec(),
		Events:     10,
		Firms:      5,
		Converged:  true,
		A:          &dropoff.Estimate{Value: 0.8},
		Theta:      &dropoff.Estimate{Value: 0.4, SE: new(0.1), Low: new(0.2), High: new(0.6)},
		ThetaOverA: &dropoff.Estimate{Value: 0.5, SE: new(0.3)},
	}}
	return r
}

func withTax(r *Inputs) *Inputs {
	r.Utilisation.Tax = &sections.TaxResult{
		Rates: utilisation.Rates{
			From:     2009,
			To:       2012,
			Balance:  utilisation.Measure{DistributionRate: new(0.7), RedemptionRate: new(0.45)},
			Dividend: utilisation.Measure{DistributionRate: new(0.5)},
		},
		Cumulative: []utilisation.Cumulative{{To: 2012, Balance: new(0.68)}, {To: 2013, Balance: new(0.69)}},
	}
	return r
}

func valuesOf(r *Inputs) map[string]float64 {
	values := map[string]float64{}
	for id, q := range r.Figures() {
		values[id] = q.Value
	}
	return values
}

func TestQuantitiesFromPrices(t *testing.T) {
	r := withFit(blank())
	r.Simulated = true
	q := r.Figures()
	Equal(t, "θ", q["dropoff"].Quantity, gamma.Quantity{
		ID:       "dropoff",
		Source:   "SIMULATED market: drop-off regression on 10 events (model 4, mm, no constant)",
		Value:    0.4,
		SE:       new(0.1),
		Low:      new(0.2),
		High:     new(0.6),
		Interval: "95% interval",
		View:     gamma.MarketValue,
		Scope:    gamma.Listed,
		From:     day(2010, 1, 4),
		To:       day(2012, 1, 4),
	})
	Equal(t, "θ/a is unbounded", q["dropoff-ratio"].Unbounded, true)
	Equal(t, "its interval", q["dropoff-ratio"].Interval, "")

	r.Dropoff.Converged = false
	theta := &dropoff.Estimate{Value: 0.3}
	r.Futures = &sections.FuturesResult{
		Shares: &futures.Result{Converged: true, Theta: theta},
		Index:  &futures.Result{Converged: true, Theta: theta, Collinear: true},
	}
	Equal(t, "of the fits that hold", valuesOf(r), map[string]float64{Full: 1, "futures": 0.3})
	Equal(t, "with no error, it is unbounded", r.Figures()["futures"].Unbounded, false)
	r.Futures.Shares.Theta = nil
	r.Futures.Index = &futures.Result{Theta: theta}
	Equal(t, "of none", valuesOf(r), map[string]float64{Full: 1})
}

func TestQuantitiesFromTaxAccountsAndInvestors(t *testing.T) {
	r := withTax(blank())
	r.Utilisation.Accounts = &sections.AccountsResult{}
	r.Utilisation.Accounts.Pooled.Rate = new(0.9)
	Equal(t, "of tax, and accounts of no firm", valuesOf(r), map[string]float64{
		Full: 1, "balance": 0.7, "dividend": 0.5, "redemption-balance": 0.45, "cumulative": 0.68,
	})
	Equal(t, "redemption", r.Figures()["redemption-balance"].Quantity, gamma.Quantity{
		ID:         "redemption-balance",
		Source:     "tax statistics, balance measure, 2009-10 to 2012-13",
		Value:      0.45,
		View:       gamma.Utilisation,
		Scope:      gamma.AllEquity,
		From:       day(2009, 7, 1),
		To:         day(2013, 6, 30),
		Measure:    "balance",
		Redemption: true,
	})
	r.Utilisation.Tax = nil
	r.Utilisation.Accounts.Firms = []utilisation.Payout{{}}
	r.Utilisation.Investors = &sections.Investors{
		Before: utilisation.InvestorRates{Simple: 0.1, WealthWeighted: 0.2, Market: 0.3},
		After:  utilisation.InvestorRates{Simple: 0.4, WealthWeighted: 0.5, Market: 0.6},
	}
	Equal(t, "of accounts and investors", valuesOf(r), map[string]float64{
		Full:                              1,
		"accounts":                        0.9,
		"investors-simple-before-refunds": 0.1,
		"investors-wealth-weighted-before-refunds": 0.2,
		"investors-monkhouse-before-refunds":       0.3,
		"investors-simple":                         0.4,
		"investors-wealth-weighted":                0.5,
		"investors-monkhouse":                      0.6,
	})
	Equal(t, "a source", r.Figures()["investors-simple-before-refunds"].Source,
		"the study's investor classes, simple before refunds")
}

func TestOwnershipHasARangeOnlyOverSeveralQuarters(t *testing.T) {
	june := day(2012, 6, 30).Quarter()
	quarters := []utilisation.QuarterShares{
		{Quarter: june, All: utilisation.Shares{Simple: new(0.5), Blanks: 2}},
		{Quarter: june + 1, All: utilisation.Shares{Simple: new(0.75)}, Listed: utilisation.Shares{Simple: new(0.6)}},
	}
	r := blank()
	r.Utilisation.Ownership = &sections.OwnershipResult{Quarters: quarters, Ranges: utilisation.Ranges(quarters, june, june+1)}
	Equal(t, "over two", r.Figures()["ownership-simple-all"].Quantity, gamma.Quantity{
		ID:       "ownership-simple-all",
		Source:   "equity ownership, simple-all, mean of 2 quarters from 2012-06 to 2012-09 (1 with blank cells)",
		Value:    0.625,
		Low:      new(0.5),
		High:     new(0.75),
		Interval: "range over quarters",
		View:     gamma.Utilisation,
		Scope:    gamma.AllEquity,
		From:     day(2012, 4, 1),
		To:       day(2012, 9, 30),
	})
	Equal(t, "over one", r.Figures()["ownership-simple-listed"].Quantity, gamma.Quantity{
		ID:     "ownership-simple-listed",
		Source: "equity ownership, simple-listed, 2012-09",
		Value:  0.6,
		View:   gamma.Utilisation,
		Scope:  gamma.Listed,
		From:   day(2012, 7, 1),
		To:     day(2012, 9, 30),
	})
	r.Settings.Utilisation.Quarter = june
	Equal(t, "in a named quarter", valuesOf(r), map[string]float64{Full: 1, "ownership-simple-all": 0.5})
}

func TestTheIntervalOfAQuotedFigure(t *testing.T) {
	q := quote("q", 0.4)
	Equal(t, "alone", quotedQuantity(q), gamma.Quantity{
		ID: "q", Source: "quoted from a paper", Value: 0.4, View: gamma.MarketValue,
	})
	q.SE = new(notation.Rate(0.1))
	got := quotedQuantity(q)
	Equal(t, "with an error", got.Interval, "95% interval")
	Equal(t, "its ends, in thousandths", []float64{math.Round(*got.Low * 1e3), math.Round(*got.High * 1e3)}, []float64{204, 596})
	q.Low = new(notation.Rate(0.3))
	Equal(t, "with a low", quotedQuantity(q).Interval, "quoted range")
	q.Low, q.High = nil, q.Low
	Equal(t, "with a high", quotedQuantity(q).Interval, "quoted range")
}
