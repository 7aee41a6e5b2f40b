// Package evidence defines the records that are read from files and stored in the database. Where batches overlap, it
// decides which records are in force, meaning not replaced by a later batch.
package evidence

import (
	"time"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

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
	// Warnings are the texts of the warnings from reading the file.
	Warnings []string `json:"warnings"`
	// WarningDetails are the same, with their codes. A batch from an earlier release has none.
	WarningDetails []warning.Warning `json:"warning_details,omitempty"`

	LoadedAt    time.Time  `json:"loaded_at,omitzero"`
	RetractedAt *time.Time `json:"retracted_at,omitempty"`
	Retraction  string     `json:"retraction_reason,omitempty"`
}

// Warn adds warnings.
func (b *Batch) Warn(warnings ...warning.Warning) {
	for _, w := range warnings {
		w.Says = w.ForReader()
		warning.Add(&b.Warnings, &b.WarningDetails, w)
	}
}

// LacksWarningCodes reports whether the batch's warnings are plain text with no codes, as an earlier release stored them.
func (b Batch) LacksWarningCodes() bool { return len(b.WarningDetails) != len(b.Warnings) }

// CodedWarnings returns the batch's warnings. One that was stored without a code gets the code TableAsRead.
func (b Batch) CodedWarnings() (warnings []warning.Warning) {
	for i, text := range b.Warnings {
		if b.LacksWarningCodes() {
			warnings = append(warnings, warning.New(warning.TableAsRead, warning.Text("note", text)))
		} else {
			warnings = append(warnings, b.WarningDetails[i].Restored(text))
		}
	}
	return warnings
}

// Rejected is a row that was left out of a batch.
type Rejected struct {
	Line   int      `json:"line"`
	Reason string   `json:"reason"`
	Cells  []string `json:"cells"`
}

// Origin says where a record came from. Later batches have higher numbers.
type Origin struct{ Batch, Line int }

func (o Origin) origin() Origin { return o }

type record interface{ origin() Origin }

// The records, one type for each table.
type (
	// Dividend is a dividend, or one part of one.
	Dividend struct {
		Origin
		market.Dividend
	}
	// Price is one security's opening and closing price on one day, which is called a bar.
	Price struct {
		Origin
		Code string
		market.Bar
	}
	// Level is the index on one day.
	Level struct {
		Origin
		Code string // empty where the file names no index
		market.Level
		Accumulation float64 // NaN where not given
	}
	// Trade is one day's price of a futures contract.
	Trade struct {
		Origin
		futures.Trade
	}
	// Rate is one day's interest rate.
	Rate struct {
		Origin
		futures.Rate
	}
	// ExchangeRate is one day's rate of one currency.
	ExchangeRate struct {
		Origin
		market.ExchangeRate
	}
	// CodeChange is one change of code.
	CodeChange struct {
		Origin
		market.CodeChange
	}
	// Firm is one file's description of a firm. Country is set only if the file states it, and not from the ISIN.
	Firm struct {
		Origin
		market.Firm
	}
	// MarketCap is one firm's market capitalisation on one day.
	MarketCap struct {
		Origin
		market.Cap
	}
	// Notice is a capital change or an announcement.
	Notice struct {
		Origin
		market.Notice
		AffectsPrice bool // false only for an announcement that is not price-sensitive
		// AfterClose marks an announcement that was made after trading ended on its date.
		AfterClose bool
	}
	// Figure is an amount from the tax statistics.
	Figure struct {
		Origin
		Series  utilisation.Series
		Year    market.IncomeYear
		Edition market.IncomeYear // the last year of the publication that gave the amount
		Amount  float64
	}
	// Holding is one sector's equity at the end of a quarter.
	Holding struct {
		Origin
		QuarterEnd market.Date
		Listed     bool
		Holder     string
		Amount     float64
		Blanks     int         // the number of cells that were blank in the source
		Edition    market.Date // the last quarter of the release; that of the row itself where unknown
	}
	// Account is one year of a company's franking account.
	Account struct {
		Origin
		utilisation.Account
		Currency string // of the amounts; empty for Australian dollars
	}
)

// Records holds the rows of every kind of data.
type Records struct {
	Dividends      []Dividend
	Prices         []Price
	Index          []Level
	Caps           []MarketCap
	CapitalChanges []Notice
	Announcements  []Notice
	Tax            []Figure
	Ownership      []Holding
	Accounts       []Account
	Futures        []Trade
	Rates          []Rate
	ExchangeRates  []ExchangeRate
	CodeChanges    []CodeChange
	Firms          []Firm
}

// Inputs is the data of a [Set] after later batches have superseded earlier ones.
type Inputs struct {
	Batches    []Batch
	Simulation string // see [Simulation]
	Market     market.Data
	Events     []dropoff.Event // a ready-made table, or nil
	Tax        []utilisation.Figure
	Holdings   []utilisation.Holding
	Accounts   []utilisation.Account // in Australian dollars
	Futures    []futures.Trade
	Rates      []futures.Rate
	// Revised lists the dividends that a later batch replaced with another amount, currency or franking.
	Revised []market.Notice
	// DeclaredAccounts are the accounts in the currencies of their files, and AccountWarnings are about converting them.
	DeclaredAccounts []Account
	AccountWarnings  []warning.Warning
}
