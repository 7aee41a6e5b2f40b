package store_test

import (
	"fmt"
	"testing"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/pgtest"
	"example.com/gamma/market"
)

// BenchmarkReadPrices reads a million bars from eight batches, as yearly files of 500 firms would give.
func BenchmarkReadPrices(b *testing.B) {
	const firms, days, years = 500, 250, 8
	url := pgtest.Database(b)
	for _, order := range []string{"by firm", "by day"} {
		db := Must(store.Open(b.Context(), url, order))
		b.Cleanup(db.Close)
		for year := range years {
			addBatch(b, db, evidence.Prices, func(id int, records *evidence.Records) {
				for row := range firms * days {
					firm, day := row/days, row%days
					if order == "by day" {
						firm, day = row%firms, row/firms
					}
					records.Prices = append(records.Prices, evidence.Price{
						Origin: evidence.Origin{Batch: id, Line: row + 2},
						Code:   fmt.Sprint("F", firm),
						Bar:    market.Bar{Date: market.NewDate(2008+year, 1, 1) + market.Date(day), Traded: true, Close: 1},
					})
				}
			})
		}
		batches := Must(db.Batches(b.Context()))
		b.Run(order, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				Must(db.ReadInForce(b.Context(), batches))
			}
		})
	}
}
