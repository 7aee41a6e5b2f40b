package load

import (
	"context"
	"slices"

	"golang.org/x/text/currency"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
)

// Opener opens the database.
type Opener = func(context.Context) (*store.Store, error)

// DryRun reads the files and keeps nothing. It opens the database only for a foreign dividend that has
// no rates among the files, to see whether the dataset has some.
func DryRun(ctx context.Context, jobs []Job, o source.Options, open Opener) (outcomes []Outcome, err error) {
	var convertible []string
	hopeful := o
	hopeful.Convertible = everyCurrency()
	for _, job := range jobs {
		trial, err := try(ctx, job, hopeful)
		if err != nil {
			return nil, err
		}
		convertible = append(convertible, trial.rated...)
		if slices.ContainsFunc(trial.paid, func(code string) bool { return !slices.Contains(convertible, code) }) {
			held, err := heldCurrencies(ctx, open)
			if err != nil {
				return nil, err
			}
			convertible = append(convertible, held...)
			o.Convertible = convertible
			trial, err = try(ctx, job, o)
			if err != nil {
				return nil, err
			}
		}
		outcomes = append(outcomes, trial.Outcome)
	}
	return outcomes, nil
}

// trial is one reading of a file, with the currencies of its exchange rates and of its foreign dividends.
type trial struct {
	Outcome
	rated, paid []string
}

func try(ctx context.Context, job Job, o source.Options) (t trial, err error) {
	t.Outcome, err = describe(job, o)
	if err != nil {
		return t, err
	}
	report, err := source.Read(job.Kind, job.File, o, 0, func(records *evidence.Records) error {
		t.rated = withCurrencies(t.rated, records.ExchangeRates)
		for _, d := range records.Dividends {
			if d.Currency != "" && !slices.Contains(t.paid, d.Currency) {
				t.paid = append(t.paid, d.Currency)
			}
		}
		if t.Sample == nil {
			t.Sample = firstRecords(records, job.Kind)
		}
		return ctx.Err()
	})
	t.finish("dry run", report)
	return t, err
}

// firstRecords gives the names of the columns, then a few rows. A dividend's currency shows only if some have one.
func firstRecords(records *evidence.Records, kind evidence.Kind) [][]string {
	const shown, schemaBeforeCurrencies = 5, 2
	f := records.FrameAt(kind, max(records.Schema(kind), schemaBeforeCurrencies))
	sample := [][]string{f.Names()[1:]} // there is no batch
	for row := range min(shown, f.Len()) {
		f.Seek(row)
		sample = append(sample, f.Strings()[1:])
	}
	return sample
}

func heldCurrencies(ctx context.Context, open Opener) ([]string, error) {
	db, err := open(ctx)
	if err != nil {
		return nil, err
	}
	return db.Currencies(ctx)
}

func everyCurrency() (codes []string) {
	for query := currency.Query(currency.Historical, currency.NonTender); query.Next(); {
		codes = append(codes, query.Unit().String())
	}
	return codes
}
