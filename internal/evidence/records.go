// Package evidence holds the records that files give and the database keeps, and settles which of
// them are in force.
package evidence

import (
	"slices"
	"time"

	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

// Kind is a kind of data.
type Kind string

// The kinds.
const (
	Dividends      Kind = "dividends"
	Prices         Kind = "prices"
	Index          Kind = "index"
	MarketCaps     Kind = "market-caps"
	CapitalChanges Kind = "capital-changes"
	Announcements  Kind = "announcements"
	Tax            Kind = "tax"
	Ownership      Kind = "ownership"
	Accounts       Kind = "franking-accounts"
)

// EventTable marks the file behind --events where inputs are listed. It is never loaded.
const EventTable Kind = "events"

// MarketKinds returns the kinds that a drop-off study reads.
func MarketKinds() []Kind {
	return []Kind{Dividends, Prices, Index, MarketCaps, CapitalChanges, Announcements}
}

// UtilisationKinds returns the kinds behind distribution, redemption and ownership rates.
func UtilisationKinds() []Kind { return []Kind{Tax, Ownership, Accounts} }

// Kinds returns every kind.
func Kinds() []Kind { return slices.Concat(MarketKinds(), UtilisationKinds()) }

// Batch is one loaded file.
type Batch struct {
	ID       int    `json:"id"`
	Kind     Kind   `json:"kind"`
	Name     string `json:"name"`
	SHA256   string `json:"sha256"`
	Sheet    string `json:"sheet,omitempty"` // as --sheet named it
	Code     string `json:"code,omitempty"`  // from --code or the file's name
	Options  string `json:"options"`         // the other flags that it was read with
	Rows     int    `json:"rows"`
	Rejected int    `json:"rejected_rows"`
	// Simulation is empty for real data. Otherwise it is "true", or the settings of the simulation.
	Simulation string `json:"simulation,omitempty"`
	// Warnings are what the reader had to say about the file.
	Warnings    []string   `json:"warnings"`
	LoadedAt    time.Time  `json:"loaded_at,omitzero"`
	RetractedAt *time.Time `json:"retracted_at,omitempty"`
	Retraction  string     `json:"retraction_reason,omitempty"`
}

// Rejected is a row that was left out of a batch.
type Rejected struct {
	Line   int      `json:"line"`
	Reason string   `json:"reason"`
	Cells  []string `json:"cells"`
}

// Origin says where a record came from. Later batches have higher numbers.
type Origin struct{ Batch, Line int }

func (o Origin) batch() int { return o.Batch }

// The records, one type for each table.
type (
	// Dividend is a dividend, or one part of one.
	Dividend struct {
		Origin
		market.Dividend
	}
	// Price is one security's bar.
	Price struct {
		Origin
		Code string
		market.Bar
	}
	// Value is an index level or a market cap.
	Value struct {
		Origin
		market.Cap
	}
	// Notice is a capital change or an announcement.
	Notice struct {
		Origin
		market.Notice
		Matters bool // false only for an announcement that is not price-sensitive
	}
	// Figure is an amount from the tax statistics.
	Figure struct {
		Origin
		Series        utilisation.Series
		Year, Edition market.IncomeYear
		Amount        float64
	}
	// Holding is one sector's equity at the end of a quarter.
	Holding struct {
		Origin
		QuarterEnd market.Date
		Listed     bool
		Holder     string
		Amount     float64
		Blanks     int
		Edition    market.Date // the last quarter of the release; that of the row itself where unknown
	}
	// Account is one year of a company's franking account.
	Account struct {
		Origin
		utilisation.Account
	}
)

// Records is rows of any kinds.
type Records struct {
	Dividends                     []Dividend
	Prices                        []Price
	Index, Caps                   []Value
	CapitalChanges, Announcements []Notice
	Tax                           []Figure
	Ownership                     []Holding
	Accounts                      []Account
}

type columns = []frame.Column

func (o *Origin) with(rest columns) columns {
	return append(columns{{Name: "batch", Whole: &o.Batch}, {Name: "line", Whole: &o.Line}}, rest...)
}

// Frame returns one kind's rows. Its columns are those of the kind's table, and of a bundle's file.
func (r *Records) Frame(kind Kind) frame.Frame {
	values := func(rows *[]Value, name string) frame.Frame {
		return frame.Of(rows, func(v *Value) columns {
			return v.with(columns{{Name: "code", Text: &v.Code}, {Name: "date", Date: &v.Date}, {Name: name, Number: &v.Value}})
		})
	}
	notices := func(n *Notice) columns {
		return n.with(columns{{Name: "code", Text: &n.Code}, {Name: "date", Date: &n.Date}, {Name: "matters", Flag: &n.Matters}})
	}
	switch kind {
	case Dividends:
		return frame.Of(&r.Dividends, func(d *Dividend) columns {
			return d.with(columns{{Name: "code", Text: &d.Code}, {Name: "ex_date", Date: &d.ExDate}, {Name: "amount", Number: &d.Cash},
				{Name: "franking_pct", Number: &d.FrankingPct}, {Name: "tax_rate", Number: &d.TaxRate}, {Name: "security_type", Text: &d.SecurityType}})
		})
	case Prices:
		return frame.Of(&r.Prices, func(p *Price) columns {
			return p.with(columns{{Name: "code", Text: &p.Code}, {Name: "date", Date: &p.Date}, {Name: "open", Number: &p.Open},
				{Name: "close", Number: &p.Close}, {Name: "traded", Flag: &p.Traded}})
		})
	case Index:
		return values(&r.Index, "close")
	case MarketCaps:
		return values(&r.Caps, "market_cap")
	case CapitalChanges:
		return frame.Of(&r.CapitalChanges, notices)
	case Announcements:
		return frame.Of(&r.Announcements, notices)
	case Tax:
		return frame.Of(&r.Tax, func(f *Figure) columns {
			return f.with(columns{{Name: "series", Text: (*string)(&f.Series)}, {Name: "year_starting", Whole: (*int)(&f.Year)},
				{Name: "edition_starting", Whole: (*int)(&f.Edition)}, {Name: "amount", Number: &f.Amount}})
		})
	case Ownership:
		return frame.Of(&r.Ownership, func(h *Holding) columns {
			return h.with(columns{{Name: "quarter_end", Date: &h.QuarterEnd}, {Name: "listed", Flag: &h.Listed}, {Name: "holder", Text: &h.Holder},
				{Name: "amount", Number: &h.Amount}, {Name: "blank_cells", Whole: &h.Blanks}, {Name: "edition", Date: &h.Edition}})
		})
	}
	return frame.Of(&r.Accounts, func(a *Account) columns {
		return a.with(columns{{Name: "code", Text: &a.Code}, {Name: "year_starting", Whole: (*int)(&a.Year)}, {Name: "opening", Number: &a.Opening},
			{Name: "closing", Number: &a.Closing}, {Name: "distributed", Number: &a.Distributed}})
	})
}
