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

// DryRun reads the files and stores nothing. It opens the database only if a foreign amount has no exchange rates among
// the files, to look for them in the dataset.
func DryRun(ctx context.Context, files *Files, open Opener) (result outcome.Load, err error) {
	jobs, err := hashFiles(ctx, files.Jobs)
	if err != nil {
		return result, err
	}
	d := dryRun{open: open, allCurrencies: allCurrencies()}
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
	allCurrencies []string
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
		versions, err := overlaps.Versions(scanUnloaded(ctx, jobs, result.Files, d.allCurrencies))
		if err != nil {
			return result, err
		}
		result.Warnings = conflictWarnings(kind, versions.Conflicts(order), names)
	}
	for i := range result.Files {
		result.Files[i].ID = 0 // the number was only provisional
	}
	return result, nil
}

// readFile first reads a file as if every currency had exchange rates, to learn which currencies it needs. If any is
// missing, it reads the file again with the rates that are really available.
func (d *dryRun) readFile(ctx context.Context, job hashedJob, id int, overlaps *evidence.OverlapFinder) (outcome.File, error) {
	var sample [][]string
	lacksRates := false
	visit := func(records *evidence.Records) error {
		d.convertible = withCurrencies(d.convertible, records.ExchangeRates)
		lacksRates = lacksRates || d.lacksRates(records)
		overlaps.Add(records)
		if sample == nil {
			sample = firstRecords(records, job.Kind)
		}
		return ctx.Err()
	}
	file, err := job.read(id, d.allCurrencies, visit)
	if err == nil && lacksRates {
		if err := d.addDatasetCurrencies(ctx); err != nil {
			return file, err
		}
		sample = nil
		file, err = job.read(id, d.convertible, visit)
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
	existing, err := db.Currencies(ctx)
	d.convertible = slices.Concat(d.convertible, existing)
	return err
}

// scanUnloaded parses again the files that a dry run would load. Each job has its outcome at the same position.
func scanUnloaded(ctx context.Context, jobs []hashedJob, files []outcome.File, convertible []string) evidence.Scan {
	return func(visit func(*evidence.Records)) error {
		for i, file := range files {
			if file.Status != outcome.WouldLoad {
				continue
			}
			_, err := jobs[i].read(file.ID, convertible, func(records *evidence.Records) error {
				visit(records)
				return ctx.Err()
			})
			if err != nil {
				return err
			}
		}
		return nil
	}
}

// firstRecords returns a preview: the column names, then the first few rows. It has a currency column only if some row
// has a currency.
func firstRecords(records *evidence.Records, kind evidence.Kind) [][]string {
	const (
		previewRows            = 5
		schemaBeforeCurrencies = 2
	)
	f := records.FrameAt(kind, max(records.Schema(kind), schemaBeforeCurrencies))
	sample := [][]string{f.Names()[1:]} // without the batch column
	for row := range min(previewRows, f.Len()) {
		f.Seek(row)
		sample = append(sample, f.Strings()[1:])
	}
	return sample
}

func allCurrencies() (codes []string) {
	for query := currency.Query(currency.Historical, currency.NonTender); query.Next(); {
		codes = append(codes, query.Unit().String())
	}
	return codes
}
