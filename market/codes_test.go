package market_test

import (
	"fmt"
	"slices"
	"testing"

	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
)

var day0 = market.NewDate(2014, 1, 1)

// closes gives a bar for each day from one up to another, at a price that tells whose it is.
func closes(from, to market.Date, price float64) (bars []market.Bar) {
	for day := from; day < to; day++ {
		bars = append(bars, market.Bar{Date: day0 + day, Traded: true, Close: price})
	}
	return bars
}

func became(old, latest string, day market.Date) market.CodeChange {
	return market.CodeChange{OldCode: old, NewCode: latest, Date: day0 + day}
}

func TestEachRowGoesToItsFirm(t *testing.T) {
	type prices = map[string][]market.Bar
	for name, c := range map[string]struct {
		changes     []market.CodeChange
		given, want prices
	}{
		"as traded": {
			changes: []market.CodeChange{became("OLD", "NEW", 30)},
			given:   prices{"OLD": closes(0, 30, 1), "NEW": closes(30, 60, 1), "XYZ": closes(0, 9, 5)},
			want:    prices{"NEW": closes(0, 60, 1), "XYZ": closes(0, 9, 5)},
		},
		"restated": {
			changes: []market.CodeChange{became("OLD", "NEW", 30)},
			given:   prices{"NEW": closes(0, 60, 1)},
			want:    prices{"NEW": closes(0, 60, 1)},
		},
		"filed both ways": {
			changes: []market.CodeChange{became("OLD", "NEW", 30)},
			given:   prices{"OLD": closes(0, 30, 1), "NEW": closes(0, 60, 1)},
			want:    prices{"NEW": closes(0, 60, 1)},
		},
		"the old code used again": {
			changes: []market.CodeChange{became("OLD", "NEW", 30)},
			given:   prices{"OLD": slices.Concat(closes(0, 30, 1), closes(30, 60, 2)), "NEW": closes(30, 60, 1)},
			want:    prices{"NEW": closes(0, 60, 1), "OLD": closes(30, 60, 2)},
		},
		"the new code was another's": {
			changes: []market.CodeChange{became("OLD", "NEW", 30)},
			given:   prices{"OLD": closes(0, 30, 1), "NEW": slices.Concat(closes(0, 1, 2), closes(30, 60, 1))},
			want:    prices{"NEW": closes(0, 60, 1), "NEW2014": closes(0, 1, 2)},
		},
		"twice, listed out of order and repeated": {
			changes: []market.CodeChange{became("MID", "NEW", 40), became("OLD", "MID", 20), became("OLD", "MID", 20)},
			given:   prices{"OLD": closes(0, 20, 1), "MID": closes(20, 40, 1), "NEW": closes(40, 60, 1)},
			want:    prices{"NEW": closes(0, 60, 1)},
		},
		"the last code was another's in the days of the first": {
			changes: []market.CodeChange{became("OLD", "MID", 20), became("MID", "NEW", 40)},
			given:   prices{"OLD": closes(0, 20, 1), "MID": closes(20, 40, 1), "NEW": slices.Concat(closes(0, 5, 2), closes(40, 60, 1))},
			want:    prices{"NEW": closes(0, 60, 1), "NEW2014": closes(0, 5, 2)},
		},
		"there and back": {
			changes: []market.CodeChange{became("OLD", "MID", 20), became("MID", "OLD", 40)},
			given:   prices{"OLD": slices.Concat(closes(0, 20, 1), closes(40, 60, 1)), "MID": closes(20, 40, 1)},
			want:    prices{"OLD": closes(0, 60, 1)},
		},
		"a swap": {
			changes: []market.CodeChange{became("AAA", "BBB", 30), became("BBB", "AAA", 30)},
			given: prices{
				"AAA": slices.Concat(closes(0, 30, 1), closes(30, 60, 2)),
				"BBB": slices.Concat(closes(0, 30, 2), closes(30, 60, 1)),
			},
			want: prices{"BBB": closes(0, 60, 1), "AAA": closes(0, 60, 2)},
		},
		"a code handed on, and restated": {
			changes: []market.CodeChange{became("AAA", "BBB", 20), became("CCC", "AAA", 20)},
			given:   prices{"AAA": closes(0, 60, 2), "BBB": closes(0, 60, 1)},
			want:    prices{"BBB": closes(0, 60, 1), "AAA": closes(0, 60, 2)},
		},
		"a code handed on and restated, by a firm with no prices": {
			changes: []market.CodeChange{became("AAA", "BBB", 20), became("CCC", "AAA", 40)},
			given:   prices{"AAA": closes(0, 60, 2)},
			want:    prices{"AAA": closes(0, 60, 2)},
		},
		"two exports that overlap by two days": {
			changes: []market.CodeChange{became("OLD", "NEW", 30)},
			given: prices{
				"OLD": slices.Concat(closes(28, 29, 1), closes(29, 30, 2)),
				"NEW": slices.Concat(closes(0, 29, 1), closes(29, 60, 2)),
			},
			want: prices{"NEW": slices.Concat(closes(0, 29, 1), closes(29, 60, 2))},
		},
		"a code handed on": {
			changes: []market.CodeChange{became("AAA", "BBB", 20), became("CCC", "AAA", 40)},
			given: prices{
				"AAA": slices.Concat(closes(0, 20, 1), closes(40, 60, 2)),
				"BBB": closes(20, 60, 1), "CCC": closes(0, 40, 2),
			},
			want: prices{"BBB": closes(0, 60, 1), "AAA": closes(0, 60, 2)},
		},
	} {
		before := fmt.Sprint(c.given)
		once := market.Data{Prices: c.given, CodeChanges: c.changes}.UnderLatestCodes()
		Equal(t, name, fmt.Sprint(once.Prices), fmt.Sprint(c.want))
		Equal(t, name+", again", fmt.Sprint(once.UnderLatestCodes().Prices), fmt.Sprint(c.want))
		Equal(t, name+": what was given", fmt.Sprint(c.given), before)
	}
}

func TestADividendUnderBothCodesCountsOnceWithAllItsParts(t *testing.T) {
	data := market.Data{
		CodeChanges: []market.CodeChange{became("OLD", "NEW", 30)},
		Dividends: []market.Dividend{
			{Code: "NEW", ExDate: day0, Cash: 3},
			{Code: "OLD", ExDate: day0, Cash: 1},
			{Code: "OLD", ExDate: day0, Cash: 2},
			{Code: "NEW", ExDate: day0 + 9, Cash: 4},
			{Code: "OLD", ExDate: day0 + 30, Cash: 5},
		},
	}.UnderLatestCodes()
	var got []string
	for _, d := range data.Dividends {
		got = append(got, fmt.Sprint(d.Code, " ", d.Cash))
	}
	Equal(t, "dividends", fmt.Sprint(got), "[NEW 1 NEW 2 NEW 4 OLD 5]")
	Equal(t, "holders of the old code", fmt.Sprint(data.Codes().Holders("OLD")), "[OLD NEW]")
	Equal(t, "announcements stay unloaded", data.Announcements == nil, true)
}

func TestDividendsMayBeRestatedWherePricesOfACodeHandedOnAreNot(t *testing.T) {
	for name, codes := range map[string][2]string{"as traded": {"AAA", "CCC"}, "restated": {"BBB", "AAA"}} {
		data := market.Data{
			CodeChanges: []market.CodeChange{became("AAA", "BBB", 20), became("CCC", "AAA", 40)},
			Prices: map[string][]market.Bar{
				"AAA": slices.Concat(closes(0, 20, 1), closes(40, 60, 2)), "BBB": closes(20, 60, 1), "CCC": closes(0, 40, 2),
			},
			Dividends: []market.Dividend{{Code: codes[0], ExDate: day0 + 5}, {Code: codes[1], ExDate: day0 + 9}},
		}.UnderLatestCodes()
		Equal(t, name, data.Dividends[0].Code+" "+data.Dividends[1].Code, "BBB AAA")
	}
}

func TestARateMustPrecedeTheExDateByAWeekAtMost(t *testing.T) {
	rates := market.NewExchangeRates([]market.ExchangeRate{
		{Date: day0 + 3, Currency: "USD", Rate: 0.7},
		{Date: day0, Currency: "USD", Rate: 0.8},
		{Date: day0 + 2, Currency: "NZD", Rate: 1.1},
	})
	for day, want := range map[market.Date]float64{0: 0, 1: 0.8, 3: 0.8, 4: 0.7, 10: 0.7, 11: 0} {
		rate, isKnown := rates.Before("USD", day0+day)
		Equal(t, fmt.Sprint("day ", int(day)), rate.Rate, want)
		Equal(t, "known", isKnown, want > 0)
	}
}
