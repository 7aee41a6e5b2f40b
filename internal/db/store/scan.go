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
	return func(visit func(*evidence.Records)) error {
		if len(batches) == 0 {
			return nil
		}
		if err := s.ensureConnection(ctx); err != nil {
			return err
		}
		if kind == evidence.Prices {
			return s.scanPrices(ctx, batches, visit)
		}
		return s.scanRows(ctx, kind, batches, visit)
	}
}

func (s *Store) scanRows(ctx context.Context, kind evidence.Kind, batches []int, visit func(*evidence.Records)) error {
	var part evidence.Records
	f := part.FrameAt(kind, s.schema)
	query := "SELECT " + strings.Join(f.Names(), ", ") + " FROM gamma." + kind.Definition().Table +
		" WHERE batch = ANY($1) ORDER BY batch"
	rows, _ := s.conn.Query(ctx, query, batches)
	_, err := pgx.ForEachRow(rows, fieldPointers(f), func() error {
		f.Append()
		if f.Len() == rowsPerScan {
			visit(&part)
			part = evidence.Records{}
		}
		return nil
	})
	visit(&part)
	return err
}

func (s *Store) scanPrices(ctx context.Context, batches []int, visit func(*evidence.Records)) error {
	var part evidence.Records
	codes := codePool{}
	err := eachBar(ctx, s.conn, allBlocks(batches), true, func(at evidence.Origin, code []byte, bar market.Bar) {
		part.Prices = append(part.Prices, evidence.Price{Origin: at, Code: codes.of(code), Bar: bar})
		if len(part.Prices) == rowsPerScan {
			visit(&part)
			part.Prices = part.Prices[:0]
		}
	})
	visit(&part)
	return err
}

// CopyBatches copies the records of batch from[i] to the new batch to[i], for each i.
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
