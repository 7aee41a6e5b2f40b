package store

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/market"
)

// priceBlock is one row of gamma.price_blocks: some consecutive bars of a file, as parallel arrays.
// Postgres moves a million bars several times faster this way than as rows.
type priceBlock struct {
	batch       int
	lines       pgtype.FlatArray[int32]
	codes       pgtype.FlatArray[string]
	dates       pgtype.FlatArray[time.Time]
	open, close pgtype.FlatArray[float64]
	traded      pgtype.FlatArray[bool]
}

const barsPerBlock = 4096

var priceColumns = []string{"batch", "lines", "codes", "dates", "opens", "closes", "traded"}

func (l *Load) copyPrices(ctx context.Context, prices []evidence.Price) error {
	blocks := slices.Collect(slices.Chunk(prices, barsPerBlock))
	var b priceBlock
	_, err := l.conn.CopyFrom(ctx, pgx.Identifier{"gamma", "price_blocks"}, priceColumns, pgx.CopyFromSlice(len(blocks), func(i int) ([]any, error) {
		b = priceBlock{blocks[i][0].Batch, b.lines[:0], b.codes[:0], b.dates[:0], b.open[:0], b.close[:0], b.traded[:0]}
		for _, p := range blocks[i] {
			b.lines, b.codes, b.dates = append(b.lines, int32(p.Line)), append(b.codes, p.Code), append(b.dates, p.Date.Time())
			b.open, b.close, b.traded = append(b.open, p.Open), append(b.close, p.Close), append(b.traded, p.Traded)
		}
		return []any{b.batch, b.lines, b.codes, b.dates, b.open, b.close, b.traded}, nil
	}))
	return err
}

// readPrices decodes each block while the server sends the next.
func (s *Store) readPrices(ctx context.Context, batches []int, expected int) ([]evidence.Price, error) {
	rows, _ := s.conn.Query(ctx, `SELECT batch, lines, codes, dates, opens, closes, traded FROM gamma.price_blocks WHERE batch = ANY($1)`, batches)
	fields, blocks := slices.Clone(rows.FieldDescriptions()), make(chan [][]byte, 16)
	go func() {
		defer close(blocks)
		for rows.Next() {
			raw := slices.Clone(rows.RawValues())
			for i := range raw {
				raw[i] = slices.Clone(raw[i])
			}
			blocks <- raw
		}
	}()
	prices, known, types := make([]evidence.Price, 0, expected), map[string]string{}, pgtype.NewMap()
	var b priceBlock
	var err error
	for raw := range blocks {
		if err = cmp.Or(err, pgx.ScanRow(types, fields, raw, &b.batch, &b.lines, &b.codes, &b.dates, &b.open, &b.close, &b.traded)); err != nil {
			continue
		}
		for i, code := range b.codes {
			shared, ok := known[code] // so that a million bars share a thousand strings
			if !ok {
				shared, known[code] = code, code
			}
			prices = append(prices, evidence.Price{Origin: evidence.Origin{Batch: b.batch, Line: int(b.lines[i])}, Code: shared,
				Bar: market.Bar{Date: dateOf(b.dates[i]), Open: b.open[i], Close: b.close[i], Traded: b.traded[i]}})
		}
	}
	return prices, cmp.Or(err, rows.Err())
}

// dateOf is a faster market.DateOf, for a midnight in UTC.
func dateOf(t time.Time) market.Date { return market.UnixEpoch + market.Date(t.Unix()/(24*60*60)) }
