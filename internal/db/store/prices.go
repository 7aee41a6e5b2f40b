package store

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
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
	_, err := l.conn.CopyFrom(
		ctx,
		pgx.Identifier{"gamma", "price_blocks"},
		priceColumns,
		pgx.CopyFromSlice(len(blocks), func(i int) ([]any, error) {
			b = priceBlock{
				batch:  blocks[i][0].Batch,
				lines:  b.lines[:0],
				codes:  b.codes[:0],
				dates:  b.dates[:0],
				open:   b.open[:0],
				close:  b.close[:0],
				traded: b.traded[:0],
			}
			for _, p := range blocks[i] {
				b.lines = append(b.lines, int32(p.Line))
				b.codes = append(b.codes, p.Code)
				b.dates = append(b.dates, p.Date.Time())
				b.open = append(b.open, p.Open)
				b.close = append(b.close, p.Close)
				b.traded = append(b.traded, p.Traded)
			}
			return []any{b.batch, b.lines, b.codes, b.dates, b.open, b.close, b.traded}, nil
		}),
	)
	return err
}

// elements walks a one-dimensional array in Postgres's binary form: a header, and then each element
// after its length. Reading it in place is several times as fast as decoding it into a slice.
type elements []byte

const arrayHeader = 20 // bytes

func elementsOf(raw []byte) elements { return raw[min(arrayHeader, len(raw)):] }

// next returns the next element, or nil for one that is null or missing.
func (e *elements) next() []byte {
	const prefix = 4
	if len(*e) < prefix {
		return nil
	}
	end := prefix + int(binary.BigEndian.Uint32(*e))
	if end > len(*e) {
		*e = nil
		return nil
	}
	element := (*e)[prefix:end]
	*e = (*e)[end:]
	return element
}

// postgresEpoch is the day from which the server counts dates.
var postgresEpoch = market.NewDate(2000, time.January, 1)

// eachBar calls take with every bar of the batches. code is only good during the call. The line is
// zero unless it is wanted.
func (s *Store) eachBar(
	ctx context.Context,
	batches []int,
	wantLines bool,
	take func(at evidence.Origin, code []byte, bar market.Bar),
) error {
	rows, _ := s.conn.Query(ctx, `
		SELECT batch, CASE WHEN $2 THEN lines END, codes, dates, opens, closes, traded
		FROM gamma.price_blocks WHERE batch = ANY($1) ORDER BY batch`,
		pgx.QueryResultFormats{pgx.BinaryFormatCode}, batches, wantLines)
	defer rows.Close()
	for rows.Next() {
		raw := rows.RawValues()
		at := evidence.Origin{Batch: int(binary.BigEndian.Uint32(raw[0]))}
		lines := elementsOf(raw[1])
		codes := elementsOf(raw[2])
		dates := elementsOf(raw[3])
		opens := elementsOf(raw[4])
		closes := elementsOf(raw[5])
		trades := elementsOf(raw[6])
		for len(codes) > 0 {
			if line := lines.next(); line != nil {
				at.Line = int(binary.BigEndian.Uint32(line))
			}
			code := codes.next()
			date := dates.next()
			open := opens.next()
			closing := closes.next()
			traded := trades.next()
			if code == nil || date == nil || open == nil || closing == nil || traded == nil {
				return fmt.Errorf("a price of batch %d is null; the database has been changed by hand", at.Batch)
			}
			take(at, code, market.Bar{
				Date:   postgresEpoch + market.Date(binary.BigEndian.Uint32(date)),
				Open:   math.Float64frombits(binary.BigEndian.Uint64(open)),
				Close:  math.Float64frombits(binary.BigEndian.Uint64(closing)),
				Traded: traded[0] != 0,
			})
		}
	}
	return rows.Err()
}

func (s *Store) readPrices(ctx context.Context, batches []int) (prices []evidence.Price, err error) {
	known := map[string]string{} // so that a million bars share a thousand strings
	err = s.eachBar(ctx, batches, true, func(at evidence.Origin, code []byte, bar market.Bar) {
		shared, isKnown := known[string(code)]
		if !isKnown {
			shared = string(code)
			known[shared] = shared
		}
		prices = append(prices, evidence.Price{Origin: at, Code: shared, Bar: bar})
	})
	return prices, err
}

// readBars returns each code's bars in force, in order of date, and how many bars there were in all.
// They share one array, of the expected size, which halves the memory that reading them takes.
func (s *Store) readBars(ctx context.Context, batches []int, expected int) (map[string][]market.Bar, int, error) {
	all := make([]market.Bar, 0, expected)
	firmOf := make([]int32, 0, expected)
	numbers := map[string]int32{}
	var codes []string
	var firm int32
	err := s.eachBar(ctx, batches, false, func(_ evidence.Origin, code []byte, bar market.Bar) {
		if codes == nil || codes[firm] != string(code) {
			number, isKnown := numbers[string(code)]
			if !isKnown {
				number = int32(len(codes))
				numbers[string(code)] = number
				codes = append(codes, string(code))
			}
			firm = number
		}
		all = append(all, bar)
		firmOf = append(firmOf, firm)
	})
	bars := make(map[string][]market.Bar, len(codes))
	for firm, own := range groupBars(all, firmOf, len(codes)) {
		bars[codes[firm]] = evidence.SettleBars(own)
	}
	return bars, len(all), err
}

// groupBars is a counting sort in place, which keeps each firm's bars in their order. It overwrites firmOf.
func groupBars(bars []market.Bar, firmOf []int32, firms int) [][]market.Bar {
	counts := make([]int32, firms)
	for _, firm := range firmOf {
		counts[firm]++
	}
	groups := make([][]market.Bar, firms)
	next := make([]int32, firms) // where each firm's next bar belongs
	start := int32(0)
	for firm, count := range counts {
		next[firm] = start
		groups[firm] = bars[start : start+count : start+count]
		start += count
	}
	places := firmOf
	for i, firm := range firmOf {
		places[i] = next[firm]
		next[firm]++
	}
	// Each swap puts one bar in its place. Taking them in turn, round after round, lets the processor
	// wait for several of them at once, which following each cycle to its end does not.
	for moved := true; moved; {
		moved = false
		for i, place := range places {
			if int(place) != i {
				bars[i], bars[place] = bars[place], bars[i]
				places[i], places[place] = places[place], place
				moved = true
			}
		}
	}
	return groups
}

// dateOf is a faster market.DateOf, for a midnight in UTC.
func dateOf(t time.Time) market.Date { return market.UnixEpoch + market.Date(t.Unix()/(24*60*60)) }
