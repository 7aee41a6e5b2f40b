package market_test

import (
	"slices"
	"testing"

	"example.com/gamma/market"
)

func codesOn(caps []market.Cap, date market.Date) (codes []string) {
	for _, c := range caps {
		if c.Date == date {
			codes = append(codes, c.Code)
		}
	}
	slices.Sort(codes)
	return codes
}

// weekly gives each firm a cap in each of its weeks, on its own weekday.
func weekly(weekday, weeks map[string]int) (caps []market.Cap) {
	for code, last := range weeks {
		for week := range last {
			caps = append(caps, market.Cap{Code: code, Date: market.NewDate(2012, 1, 2) + market.Date(7*week+weekday[code]), Value: 1})
		}
	}
	return caps
}

func TestAFirmThatLeavesAWholeListIsNotCarried(t *testing.T) {
	caps := weekly(nil, map[string]int{"A": 20, "B": 20, "C": 20, "D": 20, "GONE": 10})
	if carried := market.CarryCaps(caps); len(carried) != len(caps) {
		t.Errorf("%d caps became %d", len(caps), len(carried))
	}
}

func TestCapsDatedApartAreCarriedUntilTheyLapse(t *testing.T) {
	caps := market.CarryCaps(weekly(map[string]int{"B": 1, "C": 4, "GONE": 2}, map[string]int{"A": 20, "B": 20, "C": 20, "GONE": 10}))
	monday := market.NewDate(2012, 1, 2)
	for date, want := range map[market.Date][]string{
		monday + 1: {"A", "B"}, monday + 7*5: {"A", "B", "C", "GONE"}, monday + 7*5 + 4: {"A", "B", "C", "GONE"}, monday + 7*15: {"A", "B", "C"},
	} {
		if got := codesOn(caps, date); !slices.Equal(got, want) {
			t.Errorf("%s: %v, want %v", date, got, want)
		}
	}
}
