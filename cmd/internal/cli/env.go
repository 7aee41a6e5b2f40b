package cli

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/rs/zerolog"

	"example.com/gamma/internal/db/localpg"
	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/warning"
)

// Env gives a command its global flags, its log and its database.
type Env struct {
	*Globals
	Log zerolog.Logger

	flags     []string // the flags on the command line
	terminal  bool
	hasLogged atomic.Bool // on a terminal
	output    *report.Output
	cluster   *localpg.Cluster
	db        *store.Store
	endStage  func() // ends the display of the stage that is running, if any
}

// Print sets the result, which is printed once the database has been closed.
func (e *Env) Print(o report.Output) { e.output = &o }

// Given reports whether a flag is on the command line.
func (e *Env) Given(flag string) bool { return slices.Contains(e.flags, flag) }

// WarnOfUnusedFlags warns that each of the flags has no effect, and why, if it is on the command line.
func (e *Env) WarnOfUnusedFlags(why string, flags ...string) {
	for _, flag := range flags {
		if e.Given(flag) {
			e.Warn(warning.New(warning.UnusedFlag, warning.Option(flag, "--"+flag), warning.Text("cause", why)))
		}
	}
}

// Warn logs warnings, each with its code.
func (e *Env) Warn(warnings ...warning.Warning) {
	for _, w := range warnings {
		e.Log.Warn().Str("code", string(w.Code)).Msg(w.String())
	}
}

// Store opens the database on first use, so that a command which needs none starts none.
func (e *Env) Store(ctx context.Context) (db *store.Store, err error) {
	if e.db != nil {
		return e.db, nil
	}
	url := e.DB
	if url == "" {
		home, err := localpg.Home()
		if err == nil {
			e.cluster, err = localpg.Join(ctx, home)
		}
		if err != nil {
			return nil, fmt.Errorf("%w. To work with no database, give \"estimate\" or \"ingest check\" "+
				"a folder or a bundle with --data, as in: estimate report --data DIR", err)
		}
		url = e.cluster.URL
	}
	e.db, err = store.Open(ctx, url, e.Dataset)
	return e.db, err
}

func (e *Env) closeStore() {
	if e.db != nil {
		e.db.Close()
	}
	if e.cluster != nil {
		if err := e.cluster.Leave(); err != nil {
			e.Warn(warning.New(warning.ServerLeft, warning.Because(err)))
		}
	}
}

// FormatFlags say how a file writes its dates and numbers.
type FormatFlags struct {
	DateOrder   string `path:"no" group:"Reading files" placeholder:"ORDER" help:"Order of a date such as 03/04/2012: dmy, mdy or ymd."`
	Decimal     string `path:"no" group:"Reading files" placeholder:"MARK" help:"Decimal mark: point or comma."`
	SkipBadRows bool   `group:"Reading files" help:"Skip the rows that cannot be read, instead of refusing the file."`
}

// Options returns the flags as the reader takes them.
func (f FormatFlags) Options() source.Options {
	return source.Options{DateOrder: f.DateOrder, Decimal: f.Decimal, SkipBadRows: f.SkipBadRows}
}

// ColumnFlags also say what a file's columns are.
type ColumnFlags struct {
	Map          map[string]string `group:"Reading files" mapsep:"none" placeholder:"FIELD=COLUMN" help:"Read a field from the column of that name or number. May be repeated."`
	Unit         string            `path:"no" group:"Reading files" placeholder:"UNIT" help:"Unit of the amounts: cents, dollars, thousands, millions or billions."`
	FrankingUnit string            `path:"no" group:"Reading files" placeholder:"UNIT" help:"Whether franking is a percent or a fraction."`
	RateUnit     string            `path:"no" group:"Reading files" placeholder:"UNIT" help:"Whether an interest rate is a percent or a fraction."`
	Sheet        string            `path:"no" group:"Reading files" placeholder:"NAME" help:"The sheet to read from a workbook."`
	Ignore       []string          `group:"Reading files" sep:"none" placeholder:"COLUMN" help:"Ignore the column of that name or number. May be repeated."`
	Currency     string            `path:"no" group:"Reading files" placeholder:"AUD" help:"Read the amounts as Australian dollars, even if the file names another currency."`
	FormatFlags
}

// Options returns the flags as the reader takes them.
func (f ColumnFlags) Options() source.Options {
	o := f.FormatFlags.Options()
	o.Map = f.Map
	o.Unit = f.Unit
	o.FrankingUnit = f.FrankingUnit
	o.Sheet = f.Sheet
	o.RateUnit = f.RateUnit
	o.Ignore = f.Ignore
	o.Currency = f.Currency
	return o
}
