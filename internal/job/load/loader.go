package load

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/outcome"
)

// loader is one load into the database.
type loader struct {
	db       *store.Store
	tx       *store.Load // nil in a dry run
	mode     Mode
	folder   *folder // nil for files that were named one by one
	progress func()

	marketSource marketSource // of the dataset before the load
	convertible  []string     // the currencies that have exchange rates
	lastID       int          // in a dry run, the last provisional batch number
	result       outcome.Load
}

// loadAll loads each kind in turn. It visits even a kind with no file, because that kind's batches may now be out of
// date.
func (l *loader) loadAll(ctx context.Context, jobs []hashedJob) error {
	active, err := l.db.Active(ctx, evidence.Kinds())
	if err != nil {
		return err
	}
	for _, b := range active {
		l.lastID = max(l.lastID, b.ID)
	}
	if l.mode == Add { // a sync retracts whatever the folder lacks, so existing batches do not count
		l.marketSource = marketSourceOf(active)
		l.convertible, err = l.db.Currencies(ctx)
		if err != nil {
			return err
		}
	}
	for _, kind := range loadingOrder() {
		k := &kindLoad{
			loader:    l,
			kind:      kind,
			jobs:      slices.DeleteFunc(slices.Clone(jobs), func(j hashedJob) bool { return j.Kind != kind }),
			existing:  slices.DeleteFunc(slices.Clone(active), func(b evidence.Batch) bool { return b.Kind != kind }),
			overlaps:  evidence.NewOverlapFinder(kind),
			retracted: map[int]bool{},
			confirmed: map[store.Confirmation]bool{},
		}
		if err := k.run(ctx); err != nil {
			return err
		}
	}
	return nil
}

// nextID numbers a new batch.
func (l *loader) nextID(ctx context.Context) (int, error) {
	if l.tx == nil {
		l.lastID++
		return l.lastID, nil
	}
	return l.tx.NextBatch(ctx)
}

// kindLoad is the part of a load that concerns one kind.
type kindLoad struct {
	*loader
	kind     evidence.Kind
	jobs     []hashedJob
	existing []evidence.Batch // the batches that were active before the load

	files       []outcome.File              // one for each job
	comparisons []comparison                // of each job's file with its batch
	confirmed   map[store.Confirmation]bool // the batches that earlier loads found identical to their files
	overlaps    *evidence.OverlapFinder
	retracted   map[int]bool // by this load
}

func (k *kindLoad) run(ctx context.Context) error {
	if err := k.loadFiles(ctx); err != nil {
		return err
	}
	if err := k.enforcePrecedence(ctx); err != nil {
		return err
	}
	if err := k.confirmReadings(ctx); err != nil {
		return err
	}
	if k.mode != Add {
		return k.retractOthers(ctx)
	}
	k.warnOfOldReadings()
	if err := k.findSuperseding(ctx); err != nil {
		return err
	}
	k.result.Files = append(k.result.Files, k.files...)
	return k.warnOfLeftovers(ctx)
}

// loadFiles gives each job a batch: either an existing batch with the same content, or a new one.
func (k *kindLoad) loadFiles(ctx context.Context) error {
	existing := indexByContent(k.existing)
	reusable, err := k.reusableBatches(ctx, existing)
	if err != nil {
		return err
	}
	inThisLoad := contentIndex{}
	for i, job := range k.jobs {
		file := outcome.File{Status: outcome.Unchanged}
		repeats := inThisLoad.withSameContentAndOptions(job)
		switch {
		case len(repeats) > 0:
			file.Batch = repeats[0]
			if reusable[i].ID != file.ID || k.comparisons[i] != identical { // the first copy decides how both are read
				k.comparisons[i] = notCompared
			}
		case reusable[i].ID != 0:
			file.Batch = reusable[i]
			inThisLoad.add(file.Batch)
		default:
			file, err = k.loadFile(ctx, job)
			if err != nil {
				return err
			}
			k.comparisons[i] = identical
			inThisLoad.add(file.Batch)
		}
		k.files = append(k.files, file)
		k.progress()
	}
	if k.mode != Add {
		return nil
	}
	return k.retractEarlierReadings(ctx, existing)
}

// reusableBatches returns, for each job, the existing batch that makes loading it unnecessary, or else the zero Batch.
// A sync reuses a batch only if it has the same path, and is identical to the file as now read.
func (k *kindLoad) reusableBatches(ctx context.Context, existing contentIndex) ([]evidence.Batch, error) {
	reusable := make([]evidence.Batch, len(k.jobs))
	for i, job := range k.jobs {
		found := existing.withSameContentAndOptions(job)
		isReusable := func(b evidence.Batch) bool { return k.mode == Add || hasPath(b, job.path) }
		if at := slices.IndexFunc(found, isReusable); at >= 0 {
			reusable[i] = found[at]
		}
	}
	var err error
	k.comparisons, err = k.compareReadings(ctx, reusable)
	for i, found := range k.comparisons {
		if k.mode != Add && found != identical { // so the file is loaded, which reports any error
			reusable[i] = evidence.Batch{}
		}
	}
	return reusable, err
}

func (k *kindLoad) loadFile(ctx context.Context, job hashedJob) (outcome.File, error) {
	id, err := k.nextID(ctx)
	if err != nil {
		return outcome.File{}, err
	}
	var sample [][]string
	copies, copyContext := errgroup.WithContext(ctx) // the next chunk is parsed while the server stores this one
	copies.SetLimit(1)                               // one chunk at a time, which keeps them in order
	file, err := job.read(id, k.convertible, func(records *evidence.Records) error {
		k.convertible = withCurrencies(k.convertible, records.ExchangeRates)
		if len(k.jobs) > 1 {
			k.overlaps.Add(records)
		}
		if k.tx != nil {
			copies.Go(func() error { return k.tx.Copy(ctx, k.kind, records) })
		} else if sample == nil {
			sample = firstRecords(records, k.kind)
		}
		return copyContext.Err()
	})
	if err := cmp.Or(copies.Wait(), err); err != nil {
		return file, err
	}
	if k.tx == nil {
		file.Status = outcome.WouldLoad
		file.Sample = sample
		return file, nil
	}
	if sum, err := job.File.SHA256(); err != nil || sum != file.SHA256 {
		return file, cmp.Or(err, fmt.Errorf("%s changed while it was being read; load it again", job.File.Name))
	}
	if err := k.marketSource.checkCompatible(file.Batch); err != nil {
		return file, err
	}
	file.Status = outcome.Loaded
	return file, k.tx.Add(ctx, file.Batch, file.Reading.Rejected)
}

// retractEarlierReadings withdraws the earlier batches of a file that has now been read with different options.
// Otherwise some of their rows could stay in force: a different date order, for example, gives the rows different keys.
func (k *kindLoad) retractEarlierReadings(ctx context.Context, existing contentIndex) error {
	isCurrent := k.currentIDs()
	for i, file := range k.files {
		if file.Status != outcome.Loaded {
			continue
		}
		for _, earlier := range existing.withSameContent(k.jobs[i]) {
			if isCurrent[earlier.ID] || k.retracted[earlier.ID] {
				continue
			}
			k.files[i].Replaces = earlier.ID
			if err := k.retract(ctx, earlier.ID, fmt.Sprintf("read again with other flags, as batch %d", file.ID)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (k *kindLoad) retract(ctx context.Context, id int, reason string) error {
	k.retracted[id] = true
	if k.tx == nil {
		return nil
	}
	return k.tx.Retract(ctx, id, strings.ToValidUTF8(reason, "?"))
}

// currentIDs returns the batches of the load's files.
func (k *kindLoad) currentIDs() map[int]bool {
	ids := map[int]bool{}
	for _, file := range k.files {
		ids[file.ID] = true
	}
	return ids
}

// otherBatches returns the active batches that do not belong to this load's files.
func (k *kindLoad) otherBatches() []evidence.Batch {
	isCurrent := k.currentIDs()
	return slices.DeleteFunc(slices.Clone(k.existing), func(b evidence.Batch) bool {
		return isCurrent[b.ID] || k.retracted[b.ID]
	})
}

func idsOf(batches []evidence.Batch) (ids []int) {
	for _, b := range batches {
		ids = append(ids, b.ID)
	}
	return ids
}
