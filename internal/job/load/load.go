// Package load reads files into a dataset, or into memory, as batches. Both give the same evidence: of two files
// in one load, the later takes precedence.
package load

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/outcome"
	"example.com/gamma/market"
)

// Mode is what a load does with the batches that the dataset already has.
type Mode int

// The modes.
const (
	Add        Mode = iota // keep them
	Sync                   // retract those that are not current files of the folder
	SyncDryRun             // report what Sync would do, and write nothing
)

// Run loads the files in one transaction, so an error loads none of them. It calls progress after each file.
func Run(ctx context.Context, db *store.Store, files *Files, mode Mode, progress func()) (outcome.Load, error) {
	jobs, err := hashFiles(ctx, files.Jobs)
	if err != nil {
		return outcome.Load{}, err
	}
	l := &loader{db: db, mode: mode, folder: newFolder(files.dir), progress: progress}
	if mode == SyncDryRun {
		err = l.loadAll(ctx, jobs)
		return l.result, err
	}
	err = db.Load(ctx, func(tx *store.Load) error {
		l.tx = tx
		if err := l.loadAll(ctx, jobs); err != nil {
			return err
		}
		return checkDataset(ctx, tx)
	})
	return l.result, err
}

// checkDataset refuses a load after which the dataset's batches would contradict each other.
func checkDataset(ctx context.Context, tx *store.Load) error {
	codes, err := tx.IndexCodes(ctx)
	if err != nil {
		return err
	}
	if len(codes) > 1 {
		return fmt.Errorf("the dataset would mix the indices %s; retract the earlier one, or use another --dataset",
			strings.Join(codes, " and "))
	}
	codeChangeBatches, err := tx.Active(ctx, []evidence.Kind{evidence.CodeChanges})
	if err != nil {
		return err
	}
	set, err := tx.Read(ctx, codeChangeBatches)
	if err != nil {
		return err
	}
	return checkCodeChanges(set, "correct the one that is wrong, and retract its batch if it is loaded")
}

// checkCodeChanges refuses two new codes for one code on one day.
func checkCodeChanges(set *evidence.Set, remedy string) error {
	where := func(c evidence.CodeChange) string {
		i := slices.IndexFunc(set.Batches, func(b evidence.Batch) bool { return b.ID == c.Batch })
		return fmt.Sprintf("%s line %d", set.Batches[i].Name, c.Line)
	}
	seen := map[market.Notice]evidence.CodeChange{}
	for _, c := range set.CodeChanges {
		from := market.Notice{Code: c.OldCode, Date: c.Date}
		if earlier, isSeen := seen[from]; isSeen && earlier.NewCode != c.NewCode {
			return fmt.Errorf("%s says that %s became %s on %s, but %s says that it became %s; %s",
				where(c), c.OldCode, c.NewCode, c.Date, where(earlier), earlier.NewCode, remedy)
		}
		seen[from] = c
	}
	return nil
}

// marketSource says whether a dataset's market data is real or simulated.
type marketSource struct {
	simulation string // see [evidence.Simulation]
	hasMarket  bool
}

func marketSourceOf(batches []evidence.Batch) marketSource {
	isMarket := func(b evidence.Batch) bool { return b.Kind == evidence.Dividends || b.Kind == evidence.Prices }
	return marketSource{simulation: evidence.Simulation(batches), hasMarket: slices.ContainsFunc(batches, isMarket)}
}

// checkCompatible refuses to add a simulated batch to a real market, or to a different simulation.
func (p marketSource) checkCompatible(b evidence.Batch) error {
	hasSettings := func(simulation string) bool { return simulation != "" && simulation != evidence.Simulated }
	switch {
	case b.Simulation != "" && p.simulation == "" && p.hasMarket:
		return fmt.Errorf("%s is simulated, and the dataset holds a real market; use another --dataset", b.Name)
	case b.Simulation != p.simulation && hasSettings(p.simulation) && hasSettings(b.Simulation):
		return fmt.Errorf("%s is from another simulation (%s) than the dataset's (%s); "+
			"retract that one's batches, or use another --dataset", b.Name, b.Simulation, p.simulation)
	}
	return nil
}

// Retract withdraws the batches in one transaction, and returns them.
func Retract(ctx context.Context, db *store.Store, ids []int, reason string) (batches []evidence.Batch, err error) {
	err = db.Load(ctx, func(tx *store.Load) error {
		for _, id := range ids {
			if err := tx.Retract(ctx, id, strings.ToValidUTF8(reason, "?")); err != nil {
				return err
			}
		}
		batches, err = tx.Batches(ctx)
		return err
	})
	return slices.DeleteFunc(batches, func(b evidence.Batch) bool { return !slices.Contains(ids, b.ID) }), err
}
