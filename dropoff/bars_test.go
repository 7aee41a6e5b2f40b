package dropoff

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/gamma/market"
)

// scanFor is the last bar of a date that has a trade.
func scanFor(bars []market.Bar, date market.Date) dayPrices {
	prices := dayPrices{open: math.NaN(), close: math.NaN()}
	for _, bar := range bars {
		if bar.Date != date || !bar.Traded || bar.Close <= 0 {
			continue
		}
		prices = dayPrices{open: bar.Open, close: bar.Close}
		if bar.Open == 0 {
			prices.open = math.NaN()
		}
	}
	return prices
}

func TestDatedBarsFindWhatAScanWould(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 200 {
		var calendar market.Calendar
		gap := 1 + random.IntN(1+round)
		for date := market.Date(1000); date < 1300; date += market.Date(1 + random.IntN(gap)) {
			calendar = append(calendar, market.Level{Date: date})
		}
		density := random.Float64()
		var bars []market.Bar
		for date := market.Date(990); date < 1320; date++ { // some lie outside the calendar
			if random.Float64() < density {
				bars = append(bars, market.Bar{
					Date:   date,
					Traded: random.IntN(10) > 0,
					Open:   float64(random.IntN(20)),
					Close:  float64(random.IntN(20)),
				})
			}
		}
		if round%2 == 1 { // out of order, and with dates repeated
			for i := range bars {
				bars[i].Date = bars[random.IntN(len(bars))].Date
			}
		}
		given := slices.Clone(bars)
		pages := newPaging(calendar)
		dated := newDatedBars(bars, pages)
		for day, level := range calendar {
			got := fmt.Sprint(pricesOf(dated.find(pages.places[day])))
			if want := fmt.Sprint(scanFor(given, level.Date)); got != want {
				t.Fatalf("round %d, day %d: got %s, want %s", round, day, got, want)
			}
		}
		if !slices.Equal(bars, given) {
			t.Fatalf("round %d: the caller's bars were changed", round)
		}
	}
}

func TestYearsWithNoTradingDayTakeNoPages(t *testing.T) {
	pages := newPaging(market.Calendar{{Date: market.NewDate(1800, 7, 1)}, {Date: market.NewDate(2300, 7, 1)}})
	if len(pages.starts) != 2 {
		t.Errorf("two days take %d pages", len(pages.starts))
	}
}

func TestAPanelKeepsItsPricesWhateverBecomesOfTheCallers(t *testing.T) {
	monday := market.NewDate(2012, 8, 20)
	data := market.Data{
		Index:     []market.Level{{Date: monday, Close: 100}, {Date: monday + 1, Close: 100}},
		Dividends: []market.Dividend{{Code: "AAA", ExDate: monday + 1, Cash: 1}},
		Prices:    map[string][]market.Bar{"AAA": {{Date: monday, Close: 10, Traded: true}, {Date: monday + 1, Close: 9, Traded: true}}},
	}
	p := NewPanel(data)
	data.Prices["AAA"][0].Close = 20
	if got := p.Events()[0].CumPrice; got != 10 {
		t.Errorf("the cum price is %g, and was 10 when the panel was made", got)
	}
}
