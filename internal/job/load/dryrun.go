package load

import (
	"context"
	"slices"

	"golang.org/x/text/currency"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
)

// Opener opens the database, if and when it is needed.
type Opener func(context.Context) (*store.Store, error)

// DryRun reads the files and keeps nothing. It opens the database only for a foreign dividend that has
// no rates among the files, to see whether the dataset has some.
func DryRun(ctx context.Context, jobs []Job, o source.Options, open Opener) (outcomes []Outcome, err error) {
	lenient := o
	lenient.Convertible = everyCurrency()
	isUnrated := func(code string) bool { return !slices.Contains(o.Convertible, code) }
	for _, job := range jobs {
		trial, err := try(ctx, job, lenient)
		o.Convertible = slices.Concat(o.Convertible, trial.rated)
		if err == nil && slices.ContainsFunc(trial.paid, isUnrated) {
			trial, err = tryWithDataset(ctx, job, o, open)
		}
		if err != nil {
			return nil, err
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
		for _, a := range records.Accounts {
			if a.Currency != "" && !slices.Contains(t.paid, a.Currency) {
				t.paid = append(t.paid, a.Currency)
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

// tryWithDataset also converts the currencies that the dataset has rates for.
func tryWithDataset(ctx context.Context, job Job, o source.Options, open Opener) (trial, error) {
	db, err := open(ctx)
	if err != nil {
		return trial{}, err
	}
	held, err := db.Currencies(ctx)
	if err != nil {
		return trial{}, err
	}
	o.Convertible = slices.Concat(o.Convertible, held)
	return try(ctx, job, o)
}

func everyCurrency() (codes []string) {
	for query := currency.Query(currency.Historical, currency.NonTender); query.Next(); {
		codes = append(codes, query.Unit().String())
	}
	return codes
}
