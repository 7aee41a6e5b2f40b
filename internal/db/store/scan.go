package store

import (
	"context"
	"strings"

	"github.com/jackc/pgx/v5"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/market"
)

// rowsPerScan bounds the memory that a scan takes.
const rowsPerScan = 1 << 12

// Scan returns a scan of some batches of one kind, which never holds all their records at once.
func (s *Store) Scan(ctx context.Context, kind evidence.Kind, batches []int) evidence.Scan {
	return func(take func(*evidence.Records)) error {
		if len(batches) == 0 {
			return nil
		}
		if err := s.ensureConnection(ctx); err != nil {
			return err
		}
		if kind == evidence.Prices {
			return s.scanPrices(ctx, batches, take)
		}
		return s.scanRows(ctx, kind, batches, take)
	}
}

func (s *Store) scanRows(ctx context.Context, kind evidence.Kind, batches []int, take func(*evidence.Records)) error {
	var part evidence.Records
	f := part.FrameAt(kind, s.schema)
	query := "SELECT " + strings.Join(f.Names(), ", ") + " FROM gamma." + kind.Definition().Table +
		" WHERE batch = ANY($1) ORDER BY batch"
	rows, _ := s.conn.Query(ctx, query, batches)
	_, err := pgx.ForEachRow(rows, pointers(f), func() error {
		f.Append()
		if f.Len() == rowsPerScan {
			take(&part)
			part = evidence.Records{}
		}
		return nil
	})
	take(&part)
	return err
}

func (s *Store) scanPrices(ctx context.Context, batches []int, take func(*evidence.Records)) error {
	var part evidence.Records
	codes := sharedCodes{}
	err := eachBar(ctx, s.conn, allBlocks(batches), true, func(at evidence.Origin, code []byte, bar market.Bar) {
		part.Prices = append(part.Prices, evidence.Price{Origin: at, Code: codes.of(code), Bar: bar})
		if len(part.Prices) == rowsPerScan {
			take(&part)
			part.Prices = part.Prices[:0]
		}
	})
	take(&part)
	return err
}

// CopyBatches stores the records of each batch in from again, under the number at the same position in to.
func (l *Load) CopyBatches(ctx context.Context, kind evidence.Kind, from, to []int) error {
	names := priceBlockColumns
	if kind != evidence.Prices {
		names = new(evidence.Records).FrameAt(kind, l.schema).Names()
	}
	table := "gamma." + kind.Definition().Table
	columns := strings.Join(names[1:], ", ") // after the batch
	_, err := l.conn.Exec(ctx, `
		INSERT INTO `+table+` (batch, `+columns+`)
		SELECT copied_to, `+columns+`
		FROM `+table+` JOIN unnest($1::integer[], $2::integer[]) AS copies (copied_from, copied_to) ON batch = copied_from`,
		from, to)
	return err
}
