package load

import (
	"context"
	"slices"

	"golang.org/x/text/currency"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/outcome"
	"example.com/gamma/internal/support/lists"
)

// Opener opens the database, if and when it is needed.
type Opener func(context.Context) (*store.Store, error)

// DryRun reads the files and keeps nothing. It opens the database only for foreign amounts that have
// no rates among the files, to see whether the dataset has some.
func DryRun(ctx context.Context, files *Files, open Opener) (result outcome.Load, err error) {
	jobs, err := hashFiles(ctx, files.Jobs)
	if err != nil {
		return result, err
	}
	d := dryRun{open: open, everyCurrency: everyCurrency()}
	for _, ofKind := range lists.GroupBy(jobs, func(j hashedJob) evidence.Kind { return j.Kind }) {
		read, err := d.readKind(ctx, ofKind)
		if err != nil {
			return result, err
		}
		result.Files = append(result.Files, read.Files...)
		result.Warnings = append(result.Warnings, read.Warnings...)
	}
	return result, nil
}

type dryRun struct {
	open          Opener
	everyCurrency []string
	convertible   []string // the currencies that are known to have exchange rates
}

func (d *dryRun) readKind(ctx context.Context, jobs []hashedJob) (result outcome.Load, err error) {
	kind := jobs[0].Kind
	overlaps := evidence.NewOverlapFinder(kind)
	var order []int
	names := map[int]string{}
	for i, job := range jobs {
		file, err := d.readFile(ctx, job, i+1, overlaps)
		if err != nil {
			return result, err
		}
		result.Files = append(result.Files, file)
		order = append(order, file.ID)
		names[file.ID] = file.Name
	}
	if len(jobs) > 1 {
		versions, err := overlaps.Versions(scanUnloaded(ctx, jobs, result.Files, d.everyCurrency))
		if err != nil {
			return result, err
		}
		result.Warnings = conflictWarnings(kind, versions.Conflicts(order), names)
	}
	for i := range result.Files {
		result.Files[i].ID = 0 // the number was made up
	}
	return result, nil
}

// readFile first reads a file as if every currency had rates, to learn which it needs.
func (d *dryRun) readFile(ctx context.Context, job hashedJob, id int, overlaps *evidence.OverlapFinder) (outcome.File, error) {
	var sample [][]string
	lacksRates := false
	take := func(records *evidence.Records) error {
		d.convertible = withCurrencies(d.convertible, records.ExchangeRates)
		lacksRates = lacksRates || d.lacksRates(records)
		overlaps.Add(records)
		if sample == nil {
			sample = firstRecords(records, job.Kind)
		}
		return ctx.Err()
	}
	file, err := job.read(id, d.everyCurrency, take)
	if err == nil && lacksRates {
		if err := d.addDatasetCurrencies(ctx); err != nil {
			return file, err
		}
		sample = nil
		file, err = job.read(id, d.convertible, take)
	}
	file.Status = outcome.WouldLoad
	file.Sample = sample
	return file, err
}

func (d *dryRun) lacksRates(records *evidence.Records) bool {
	lacks := func(code string) bool { return code != "" && !slices.Contains(d.convertible, code) }
	return slices.ContainsFunc(records.Dividends, func(r evidence.Dividend) bool { return lacks(r.Currency) }) ||
		slices.ContainsFunc(records.Accounts, func(r evidence.Account) bool { return lacks(r.Currency) })
}

func (d *dryRun) addDatasetCurrencies(ctx context.Context) error {
	db, err := d.open(ctx)
	if err != nil {
		return err
	}
	held, err := db.Currencies(ctx)
	d.convertible = slices.Concat(d.convertible, held)
	return err
}

// scanUnloaded parses again the files that a dry run would load. Each job has its outcome at the same position.
func scanUnloaded(ctx context.Context, jobs []hashedJob, files []outcome.File, convertible []string) evidence.Scan {
	return func(take func(*evidence.Records)) error {
		for i, file := range files {
			if file.Status != outcome.WouldLoad {
				continue
			}
			_, err := jobs[i].read(file.ID, convertible, func(records *evidence.Records) error {
				take(records)
				return ctx.Err()
			})
			if err != nil {
				return err
			}
		}
		return nil
	}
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

func everyCurrency() (codes []string) {
	for query := currency.Query(currency.Historical, currency.NonTender); query.Next(); {
		codes = append(codes, query.Unit().String())
	}
	return codes
}
