package evidence

import (
	"bytes"
	"crypto/sha256"
	"slices"

	"example.com/gamma/internal/evidence/frame"
)

type columns = []frame.Column

func (o *Origin) with(rest columns) columns {
	return append(columns{{Name: "batch", Whole: &o.Batch}, {Name: "line", Whole: &o.Line}}, rest...)
}

// Frame returns one kind's rows. Its columns are those of the kind's table, and of a bundle's file.
func (r *Records) Frame(kind Kind) frame.Frame {
	notices := func(n *Notice) columns {
		return n.with(columns{
			{Name: "code", Text: &n.Code},
			{Name: "date", Date: &n.Date},
			{Name: "matters", Flag: &n.Matters},
		})
	}
	switch kind {
	case Dividends:
		return frame.Of(&r.Dividends, func(d *Dividend) columns {
			return d.with(columns{
				{Name: "code", Text: &d.Code},
				{Name: "ex_date", Date: &d.ExDate},
				{Name: "amount", Number: &d.Cash},
				{Name: "franking_pct", Number: &d.FrankingPct},
				{Name: "tax_rate", Number: &d.TaxRate},
				{Name: "security_type", Text: &d.SecurityType},
			})
		})
	case Prices:
		return frame.Of(&r.Prices, func(p *Price) columns {
			return p.with(columns{
				{Name: "code", Text: &p.Code},
				{Name: "date", Date: &p.Date},
				{Name: "open", Number: &p.Open},
				{Name: "close", Number: &p.Close},
				{Name: "traded", Flag: &p.Traded},
			})
		})
	case Index:
		return frame.Of(&r.Index, func(l *Level) columns {
			return l.with(columns{
				{Name: "code", Text: &l.Code},
				{Name: "date", Date: &l.Date},
				{Name: "close", Number: &l.Close},
				{Name: "accumulation", Number: &l.Accumulation},
			})
		})
	case Futures:
		return frame.Of(&r.Futures, func(t *Trade) columns {
			return t.with(columns{
				{Name: "code", Text: &t.Code},
				{Name: "underlying", Text: (*string)(&t.Underlying)},
				{Name: "date", Date: &t.Date},
				{Name: "expiry", Date: &t.Expiry},
				{Name: "price", Number: &t.Price},
				{Name: "strike", Number: &t.Strike},
				{Name: "spot", Number: &t.Spot},
			})
		})
	case Rates:
		return frame.Of(&r.Rates, func(r *Rate) columns {
			return r.with(columns{{Name: "date", Date: &r.Date}, {Name: "rate", Number: &r.Value}})
		})
	case MarketCaps:
		return frame.Of(&r.Caps, func(v *Value) columns {
			return v.with(columns{
				{Name: "code", Text: &v.Code},
				{Name: "date", Date: &v.Date},
				{Name: "market_cap", Number: &v.Value},
			})
		})
	case CapitalChanges:
		return frame.Of(&r.CapitalChanges, notices)
	case Announcements:
		return frame.Of(&r.Announcements, notices)
	case Tax:
		return frame.Of(&r.Tax, func(f *Figure) columns {
			return f.with(columns{
				{Name: "series", Text: (*string)(&f.Series)},
				{Name: "year_starting", Whole: (*int)(&f.Year)},
				{Name: "edition_starting", Whole: (*int)(&f.Edition)},
				{Name: "amount", Number: &f.Amount},
			})
		})
	case Ownership:
		return frame.Of(&r.Ownership, func(h *Holding) columns {
			return h.with(columns{
				{Name: "quarter_end", Date: &h.QuarterEnd},
				{Name: "listed", Flag: &h.Listed},
				{Name: "holder", Text: &h.Holder},
				{Name: "amount", Number: &h.Amount},
				{Name: "blank_cells", Whole: &h.Blanks},
				{Name: "edition", Date: &h.Edition},
			})
		})
	}
	return frame.Of(&r.Accounts, func(a *Account) columns {
		return a.with(columns{
			{Name: "code", Text: &a.Code},
			{Name: "year_starting", Whole: (*int)(&a.Year)},
			{Name: "opening", Number: &a.Opening},
			{Name: "closing", Number: &a.Closing},
			{Name: "distributed", Number: &a.Distributed},
		})
	})
}

// Copy adds another's records of one kind. place may move each to another origin, or pass it over.
func (r *Records) Copy(from *Records, kind Kind, place func(Origin) (Origin, bool)) {
	source := from.Frame(kind)
	target := r.Frame(kind)
	for row := range source.Len() {
		source.Seek(row)
		origin, wanted := place(Origin{Batch: *source.Columns[0].Whole, Line: *source.Columns[1].Whole})
		if !wanted {
			continue
		}
		for i, c := range source.Columns {
			target.Columns[i].Take(c)
		}
		*target.Columns[0].Whole = origin.Batch
		*target.Columns[1].Whole = origin.Line
		target.Append()
	}
}

// Digest sums up the values of one kind's records, whatever their order and origins.
func (r *Records) Digest(kind Kind) [sha256.Size]byte {
	f := r.Frame(kind)
	hashes := make([][sha256.Size]byte, f.Len())
	var line []byte
	for row := range hashes {
		f.Seek(row)
		line = line[:0]
		for _, c := range f.Columns[2:] {
			line = append(append(line, c.String()...), 0)
		}
		hashes[row] = sha256.Sum256(line)
	}
	slices.SortFunc(hashes, func(a, b [sha256.Size]byte) int { return bytes.Compare(a[:], b[:]) })
	all := sha256.New()
	for i := range hashes {
		_, _ = all.Write(hashes[i][:]) // a hash takes every write
	}
	return [sha256.Size]byte(all.Sum(nil))
}
