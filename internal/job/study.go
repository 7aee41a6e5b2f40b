// Package job does the work that spans the database, a study and the disk: running a study on a
// dataset, publishing its report, and reproducing it.
package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/job/load"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/market"
)

// Study is a study that is ready to run, on a dataset in the database or on a [DataSource].
type Study struct {
	Settings   settings.Study // with all defaults filled in
	DataSource *DataSource    // if set, no database is used
	Open       load.Opener
	Progress   plan.Progress
}

// batches returns the batches that the sections will read. db is nil if they need no database.
func (s Study) batches(
	ctx context.Context,
	sections []plan.Section,
) (db *store.Store, batches []evidence.Batch, err error) {
	kinds := study.Reads(s.Settings, sections)
	if s.DataSource.Events() != nil {
		return nil, s.DataSource.Set.Batches, nil
	}
	if kinds == nil {
		return nil, nil, nil
	}
	if s.DataSource != nil {
		isUnused := func(b evidence.Batch) bool { return !slices.Contains(kinds, b.Kind) }
		return nil, slices.DeleteFunc(slices.Clone(s.DataSource.Set.Batches), isUnused), nil
	}
	db, err = s.Open(ctx)
	if err != nil {
		return nil, nil, err
	}
	batches, err = db.Active(ctx, kinds)
	if err != nil || len(batches) > 0 || len(s.Settings.Utilisation.Classes) > 0 {
		return db, batches, err
	}
	datasets, err := db.Datasets(ctx)
	if err != nil || slices.Contains(datasets, db.Dataset()) {
		return db, nil, err
	}
	message := fmt.Sprintf("dataset %q is empty; load it with \"ingest dir DIR\"", db.Dataset())
	if len(datasets) > 0 {
		message += ", or choose with --dataset from: " + strings.Join(datasets, ", ")
	}
	return nil, nil, errors.New(message)
}

// read returns the batches' records. withOrigins keeps the batch and line of each price from the database, at a cost in
// time and memory.
func (s Study) read(
	ctx context.Context,
	db *store.Store,
	batches []evidence.Batch,
	withOrigins bool,
) (*evidence.Set, error) {
	if db != nil {
		defer db.Close() // the connection would be idle while the study is computed
	}
	switch {
	case db != nil && withOrigins:
		return db.Read(ctx, batches)
	case db != nil:
		return db.ReadInForce(ctx, batches)
	case len(batches) == 0:
		return &evidence.Set{}, nil
	}
	set := *s.DataSource.Set
	set.Batches = batches
	return &set, nil
}

// Run computes the sections, and any others that they depend on.
func (s Study) Run(ctx context.Context, sections ...plan.Section) (*study.Result, error) {
	set, err := s.evidence(ctx, sections, false)
	if err != nil {
		return nil, err
	}
	return study.Run(ctx, s.Settings, set, sections, s.Progress)
}

func (s Study) evidence(ctx context.Context, sections []plan.Section, withOrigins bool) (*evidence.Set, error) {
	db, batches, err := s.batches(ctx, sections)
	if err != nil {
		return nil, err
	}
	return s.read(ctx, db, batches, withOrigins)
}

// Event explains a firm's dividend on one ex-date. With no date, it lists all the firm's dividends and futures trades.
func (s Study) Event(ctx context.Context, code string, exDate market.Date) (report.Output, error) {
	wanted := []plan.Section{plan.Sample}
	set, err := s.evidence(ctx, wanted, exDate != 0)
	if err != nil {
		return report.Output{}, err
	}
	result, err := study.Run(ctx, s.Settings, set, wanted, s.Progress)
	if err == nil {
		err = result.Require(plan.Sample)
	}
	if err != nil {
		return report.Output{}, err
	}
	asked := code
	code = result.Events().Firm(asked, exDate)
	dividends := result.Events().Dividends(code)
	var trades []futures.Entry
	if exDate == 0 && len(set.Futures) > 0 {
		trades, err = sections.TradesOf(code, sample.UnderLatestCodes(set.Inputs()), result.Events(), s.Settings)
	}
	if err != nil {
		return report.Output{}, err
	}
	if len(dividends) == 0 && len(trades) == 0 {
		return report.Output{}, fmt.Errorf("%s has no dividend in the data", code)
	}
	if exDate == 0 {
		return report.Firm(result, asked, code, dividends, trades), nil
	}
	distance := func(e dropoff.Event) market.Date { return max(e.ExDate-exDate, exDate-e.ExDate) }
	nearest := slices.MinFunc(dividends, func(a, b dropoff.Event) int { return cmp.Compare(distance(a), distance(b)) })
	if nearest.ExDate != exDate {
		return report.Output{}, fmt.Errorf(
			"%s has no dividend that went ex on %s; the nearest is %s",
			code,
			exDate,
			nearest.ExDate,
		)
	}
	explanation := result.Events().Explain(nearest, result.Settings.Spec(), result.Checks, set.WithAllRows())
	return report.Event(result, explanation), nil
}

// Strict fails if a finding of the data checks could affect the result, and the study has not accepted it.
func Strict(r *study.Result) error {
	open := r.OpenFindings()
	if len(open) == 0 {
		return nil
	}
	return fmt.Errorf("--strict: suspected faults in the data could change the result (%d found). The first is %s: %s. "+
		"To list them, run \"ingest check\" on the same data and study. "+
		"Then correct the data, or accept the findings under [checks] in the study file",
		len(open), open[0].Label(), open[0].Message)
}
