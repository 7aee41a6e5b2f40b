package store_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/pgtest"
	"example.com/gamma/market"
)

// The bars are in no order, span several blocks, and overlap between batches.
func TestBothWaysOfReadingPricesGiveWhatWasLoaded(t *testing.T) {
	url := pgtest.Database(t)
	db := Must(store.Open(t.Context(), url, "default"))
	defer db.Close()
	random := rand.New(rand.NewPCG(1, 1))
	loaded := &evidence.Set{}
	for range 3 {
		OK(t, db.Load(t.Context(), func(l *store.Load) error {
			id := Must(l.NextBatch(t.Context()))
			var records evidence.Records
			for line, n := range random.Perm(40 * 1000)[:25000] {
				bar := market.Bar{Date: market.NewDate(1999, 10, 1) + market.Date(n/40), Traded: n%7 > 0, Open: random.Float64(), Close: 1 + random.Float64()}
				records.Prices = append(records.Prices, evidence.Price{Origin: evidence.Origin{Batch: id, Line: line + 2}, Code: fmt.Sprint("F", n%40), Bar: bar})
			}
			loaded.Prices = append(loaded.Prices, records.Prices...)
			OK(t, l.Copy(t.Context(), evidence.Prices, &records))
			return l.Add(t.Context(), evidence.Batch{ID: id, Kind: evidence.Prices, Name: "p.csv", SHA256: fmt.Sprintf("%064d", id), Rows: 25000, Warnings: []string{}}, nil)
		}))
	}
	batches := Must(db.Active(t.Context(), evidence.Kinds()))
	if !reflect.DeepEqual(Must(db.Read(t.Context(), batches)).Prices, loaded.Prices) {
		t.Error("the rows differ from those loaded")
	}
	if !reflect.DeepEqual(Must(db.ReadInForce(t.Context(), batches)).Bars, loaded.Inputs().Market.Prices) {
		t.Error("the bars in force differ from those loaded")
	}

	role := "lone_" + pgtest.Query[string](t, url, "SELECT current_database()")
	pgtest.Exec(t, url, "CREATE ROLE "+role+" LOGIN CONNECTION LIMIT 1 IN ROLE pg_read_all_data")
	defer pgtest.Exec(t, url, "DROP ROLE "+role)
	lone := Must(store.Open(t.Context(), strings.Replace(url, "gamma@", role+"@", 1), "default"))
	defer lone.Close()
	if !reflect.DeepEqual(Must(lone.ReadInForce(t.Context(), batches)).Bars, loaded.Inputs().Market.Prices) {
		t.Error("the bars differ for a role that may have only one connection")
	}

	pgtest.Exec(t, url, "ALTER TABLE gamma.price_blocks DISABLE TRIGGER add_only; DELETE FROM gamma.price_blocks WHERE cardinality(codes) < 4096")
	_, err := db.ReadInForce(t.Context(), batches)
	Refused(t, err, "rows of prices", "changed outside Gamma")
	pgtest.Exec(t, url, "UPDATE gamma.price_blocks SET traded[9] = NULL WHERE batch = 3")
	_, err = db.ReadInForce(t.Context(), batches)
	Refused(t, err, "batch 3 is null")
}
