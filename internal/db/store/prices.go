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

var priceBlockColumns = []string{"batch", "lines", "codes", "dates", "opens", "closes", "traded"}

func (l *Load) copyPrices(ctx context.Context, prices []evidence.Price) error {
	blocks := slices.Collect(slices.Chunk(prices, barsPerBlock))
	var b priceBlock
	return l.copyRows(ctx, "price_blocks", priceBlockColumns, len(blocks), func(i int) ([]any, error) {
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
	})
}

// arrayReader walks a one-dimensional array in Postgres's binary form: a header, and then each element
// after its length. Reading it in place is several times as fast as decoding it into a slice.
type arrayReader []byte

const arrayHeader = 20 // bytes

func newArrayReader(raw []byte) arrayReader { return raw[min(arrayHeader, len(raw)):] }

// next returns the next element, or nil for one that is null or missing.
func (e *arrayReader) next() []byte {
	const lengthBytes = 4
	if len(*e) < lengthBytes {
		return nil
	}
	end := lengthBytes + int(binary.BigEndian.Uint32(*e))
	if end > len(*e) {
		*e = nil
		return nil
	}
	element := (*e)[lengthBytes:end]
	*e = (*e)[end:]
	return element
}

// nextInt returns the next integer, or zero where there is none.
func (e *arrayReader) nextInt() int {
	element := e.next()
	if element == nil {
		return 0
	}
	return int(binary.BigEndian.Uint32(element))
}

// postgresEpoch is the day from which the server counts dates.
var postgresEpoch = market.NewDate(2000, time.January, 1)

// blockKey orders blocks: by batch, and then by the line of their first bar.
type blockKey struct{ batch, line int32 }

var (
	beforeEveryBlock = blockKey{batch: math.MinInt32}
	afterEveryBlock  = blockKey{batch: math.MaxInt32}
)

// blockRange is the blocks of some batches from one key up to, and not including, another.
type blockRange struct {
	batches     []int
	from, until blockKey
}

func allBlocks(batches []int) blockRange {
	return blockRange{batches: batches, from: beforeEveryBlock, until: afterEveryBlock}
}

// eachBar calls visit with every bar of the blocks. code is valid only during the call, and the line is zero unless
// wantLines is set. The server's time grows with the number of array elements sent, so the query lists the positions of
// the bars with no trade, in place of a flag for every bar.
func eachBar(
	ctx context.Context,
	conn *pgx.Conn,
	blocks blockRange,
	wantLines bool,
	visit func(at evidence.Origin, code []byte, bar market.Bar),
) error {
	rows, _ := conn.Query(ctx, `
		SELECT batch, CASE WHEN $2 THEN lines END, codes, dates, opens, closes,
			array_positions(traded, false), array_position(traded, NULL)
		FROM gamma.price_blocks
		WHERE batch = ANY($1) AND (batch, lines[1]) >= ($3, $4) AND (batch, lines[1]) < ($5, $6)
		ORDER BY batch`,
		pgx.QueryResultFormats{pgx.BinaryFormatCode}, blocks.batches, wantLines,
		blocks.from.batch, blocks.from.line, blocks.until.batch, blocks.until.line)
	defer rows.Close()
	for rows.Next() {
		raw := rows.RawValues()
		at := evidence.Origin{Batch: int(binary.BigEndian.Uint32(raw[0]))}
		lines := newArrayReader(raw[1])
		codes := newArrayReader(raw[2])
		dates := newArrayReader(raw[3])
		opens := newArrayReader(raw[4])
		closes := newArrayReader(raw[5])
		untraded := newArrayReader(raw[6])
		hasNullTrade := raw[7] != nil
		nextUntraded := untraded.nextInt()
		for position := 1; len(codes) > 0; position++ {
			at.Line = lines.nextInt()
			code := codes.next()
			date := dates.next()
			open := opens.next()
			closing := closes.next()
			if code == nil || date == nil || open == nil || closing == nil || hasNullTrade {
				return fmt.Errorf("a price of batch %d is null; the database has been changed outside Gamma", at.Batch)
			}
			traded := position != nextUntraded
			if !traded {
				nextUntraded = untraded.nextInt()
			}
			visit(at, code, market.Bar{
				Date:   postgresEpoch + market.Date(binary.BigEndian.Uint32(date)),
				Open:   math.Float64frombits(binary.BigEndian.Uint64(open)),
				Close:  math.Float64frombits(binary.BigEndian.Uint64(closing)),
				Traded: traded,
			})
		}
	}
	return rows.Err()
}

func (s *Store) readPrices(ctx context.Context, batches []int) (prices []evidence.Price, err error) {
	err = s.scanPrices(ctx, batches, func(part *evidence.Records) { prices = append(prices, part.Prices...) })
	return prices, err
}

// codePool interns codes, so that a million bars share a thousand strings.
type codePool map[string]string

func (known codePool) of(code []byte) string {
	shared, isKnown := known[string(code)]
	if !isKnown {
		shared = string(code)
		known[shared] = shared
	}
	return shared
}

// dateOf is a faster market.DateOf, for a midnight in UTC.
func dateOf(t time.Time) market.Date {
	const secondsPerDay = 24 * 60 * 60
	return market.UnixEpoch + market.Date(t.Unix()/secondsPerDay)
}
