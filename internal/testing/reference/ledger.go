// Package reference gives tests what to compare the library with: R's ledger, and replicates built plainly.
package reference

import (
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
)

// Ledger reads the ledger that R made from the real data, without the product's own readers.
func Ledger(t testing.TB) []dropoff.Event {
	t.Helper()
	text := string(testkit.Must(os.ReadFile(testkit.Shared(t, "reference/events.csv"))))
	var events []dropoff.Event
	for _, row := range testkit.Must(csv.NewReader(strings.NewReader(text)).ReadAll())[1:] {
		number := func(column int) float64 {
			if row[column] == "" {
				return math.NaN()
			}
			return testkit.Must(strconv.ParseFloat(row[column], 64))
		}
		events = append(events, dropoff.Event{
			Code:         row[0],
			ExDate:       testkit.Must(market.ParseDate(row[1])),
			Dividend:     number(2),
			FrankingPct:  number(3),
			SecurityType: row[4],
			Credit:       number(5),
			CumPrice:     number(6),
			ExPrice:      number(7),
			MarketReturn: number(8),
			Volatility:   number(9),
			CapShare:     number(10),
			Status:       dropoff.Status(row[11]),
		})
	}
	return events
}
