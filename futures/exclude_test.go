package futures_test

import (
	"fmt"
	"slices"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

func TestWhatAnExclusionCovers(t *testing.T) {
	dividends := []dropoff.Event{{Code: "AAA", ExDate: monday + 10}, {Code: "BBB", ExDate: monday + 11}}
	trades := []futures.Trade{
		{Code: "AAA", Date: monday, Expiry: monday + 9},
		{Code: "AAA", Date: monday + 9, Expiry: monday + 10},
		{Code: "AAA", Date: monday + 10, Expiry: monday + 20},
		{Code: "BBB", Date: monday + 9, Expiry: monday + 20},
		{Code: "XJO", Date: monday, Expiry: monday + 20, Underlying: futures.Index},
	}
	for x, want := range map[dropoff.Exclusion][]int{
		{}:                                 nil,
		{Code: "AAA"}:                      {0, 1, 2},
		{Code: "XJO"}:                      {4},
		{From: monday + 9, To: monday + 9}: {1, 3},
		{Code: "AAA", From: monday + 9}:    {1, 2},
		{Code: "AAA", ExDate: monday + 10}: {1},
		{Code: "AAA", ExDate: monday + 11}: nil,
		{ExDate: monday + 10}:              {1, 4},
		{ExDate: monday + 12}:              nil,
	} {
		var got []int
		for i, trade := range trades {
			if futures.Covered(x, dividends)(trade) {
				got = append(got, i)
			}
		}
		Equal(t, x.Subject(), got, want)
	}
}

func TestExcludingAFirmIsTheSameAsNeverLoadingIt(t *testing.T) {
	ledger := simulated(1, 0)
	before := fmt.Sprint(ledger)
	exclusions := []dropoff.Exclusion{{Code: "ZAAB", Reason: "first"}, {Code: "ZAAB", Reason: "second"}}
	excluded := futures.Exclude(ledger, exclusions, nil)
	Equal(t, "the given ledger is as it was", fmt.Sprint(ledger) == before, true)
	for i, e := range excluded {
		want := fmt.Sprint(ledger[i].Status)
		if e.Code == "ZAAB" && ledger[i].Status == futures.StatusKept {
			want = "excludedfirst"
		}
		Equal(t, "the status and reason", string(e.Status)+e.Reason, want)
	}
	rest := slices.DeleteFunc(slices.Clone(ledger), func(e futures.Entry) bool { return e.Code == "ZAAB" })
	Equal(t, "the fit", fitShares(t, excluded, dropoff.Inference{}), fitShares(t, rest, dropoff.Inference{}))
	Equal(t, "the placebo", futures.CheckCarry(excluded, futures.Share), futures.CheckCarry(rest, futures.Share))
}

func TestTradesWithNoRateAreWarnedOfOnlyWhereMany(t *testing.T) {
	rates := []futures.Rate{{Date: monday + 40}, {Date: monday + 50}, {Date: monday + 30}}
	ledgerOf := func(lost, all int) []futures.Entry {
		ledger := make([]futures.Entry, all)
		for i := range lost {
			ledger[i].Status = futures.StatusNoRate
			ledger[i].Date = monday + market.Date(i)
		}
		return ledger
	}
	Equal(t, "at the limits", warning.Strings(futures.CheckRates(ledgerOf(10, 200), rates)), []string{
		"10 of 200 trades, dated 2012-08-20 to 2012-08-29, are excluded because no interest rate is available; " +
			"the rates run from 2012-09-19 to 2012-10-09; add rates data",
	})
	unwanted := futures.Exclude(ledgerOf(10, 200), []dropoff.Exclusion{{From: monday + 9}}, nil)
	for name, warnings := range map[string][]warning.Warning{
		"too few":           futures.CheckRates(ledgerOf(9, 9), rates),
		"too small a share": futures.CheckRates(ledgerOf(10, 201), rates),
		"excluded anyway":   futures.CheckRates(unwanted, rates),
		"no rates at all":   futures.CheckRates(ledgerOf(10, 10), nil),
	} {
		Equal(t, name, warnings, nil)
	}
}
