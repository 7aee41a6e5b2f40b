package load

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/outcome"
	"example.com/gamma/warning"
)

// enforcePrecedence warns of files that disagree, and makes sure that the later one wins.
//
// In a dataset the higher batch number wins. So when an earlier file is revised, an unchanged later file that shares
// keys with it is copied to a new batch. Recorded runs and bundles then need no other rule.
func (k *kindLoad) enforcePrecedence(ctx context.Context) error {
	var ids []int
	names := map[int]string{}
	isNew := map[int]bool{}
	for i, file := range k.files {
		ids = append(ids, file.ID)
		names[file.ID] = k.jobs[i].batch.Name // a file that was renamed or copied has a batch of another name
		isNew[file.ID] = isNew[file.ID] || file.Status != outcome.Unchanged
	}
	order := byLastPosition(ids)
	unchanged := slices.DeleteFunc(slices.Clone(order), func(id int) bool { return isNew[id] })
	versions := &evidence.Versions{}
	if len(order) > 1 {
		err := k.db.Scan(ctx, k.kind, unchanged)(k.overlaps.Add)
		if err != nil {
			return err
		}
		versions, err = k.overlaps.Versions(k.scanFiles(ctx, order, unchanged))
		if err != nil {
			return err
		}
	}
	if k.folder == nil && len(unchanged) == len(order) { // loading the same files again changes nothing
		slices.Sort(order)
	}
	k.result.Warnings = append(k.result.Warnings, conflictWarnings(k.kind, versions.Conflicts(order), names)...)
	return k.renumber(ctx, versions.OutOfOrder(order, k.revertedFiles()), isNew)
}

// scanFiles scans the batches of the load's files. A dry run has stored none of the new ones, and parses them again.
func (k *kindLoad) scanFiles(ctx context.Context, all, unchanged []int) evidence.Scan {
	if k.tx != nil {
		return k.db.Scan(ctx, k.kind, all)
	}
	return func(visit func(*evidence.Records)) error {
		if err := k.db.Scan(ctx, k.kind, unchanged)(visit); err != nil {
			return err
		}
		return scanUnloaded(ctx, k.jobs, k.files, k.convertible)(visit)
	}
}

// revertedFiles finds the files of a folder that have been restored to earlier content. Such a file's batch has a lower
// number than the outdated version that it should replace.
func (k *kindLoad) revertedFiles() map[int]bool {
	if k.folder == nil || k.mode != Add {
		return nil
	}
	versions := map[string][]evidence.Batch{}
	for _, b := range k.otherBatches() {
		path := k.folder.pathOf(b)
		versions[path] = append(versions[path], b)
	}
	reverted := map[int]bool{}
	for i, file := range k.files {
		isLaterVersion := func(b evidence.Batch) bool { return b.ID > file.ID && b.SHA256 != file.SHA256 }
		if slices.ContainsFunc(versions[k.jobs[i].path], isLaterVersion) {
			reverted[file.ID] = true
		}
	}
	return reverted
}

// renumber copies some of the load's batches to new ones, in that order, and retracts the originals.
func (k *kindLoad) renumber(ctx context.Context, oldIDs []int, isNew map[int]bool) error {
	if len(oldIDs) == 0 {
		return nil
	}
	batches := map[int]evidence.Batch{}
	for _, file := range k.files {
		batches[file.ID] = file.Batch
	}
	var newIDs []int
	newID := map[int]int{}
	for _, old := range oldIDs {
		id, err := k.copyBatch(ctx, batches[old])
		if err != nil {
			return err
		}
		newIDs = append(newIDs, id)
		newID[old] = id
	}
	for i, file := range k.files {
		if newID[file.ID] == 0 {
			continue
		}
		k.files[i].ID = newID[file.ID]
		if !isNew[file.ID] {
			k.files[i].Replaces = file.ID
			k.files[i].Status = k.status(outcome.Reloaded, outcome.WouldReload)
		}
	}
	if k.tx == nil {
		return nil
	}
	return k.tx.CopyBatches(ctx, k.kind, oldIDs, newIDs)
}

// copyBatch stores a batch's description and rejected rows under a new number, and retracts the batch.
func (k *kindLoad) copyBatch(ctx context.Context, b evidence.Batch) (int, error) {
	old := b.ID
	if k.tx == nil {
		return old, k.retract(ctx, old, "")
	}
	rejected, err := k.db.Rejected(ctx, old)
	if err != nil {
		return 0, err
	}
	b.ID, err = k.nextID(ctx)
	if err != nil {
		return 0, err
	}
	if err := k.tx.Add(ctx, b, rejected); err != nil {
		return 0, err
	}
	return b.ID, k.retract(ctx, old, fmt.Sprintf("reloaded as batch %d, to keep the files in their order of precedence", b.ID))
}

// status chooses between the statuses of a real load and of a dry run.
func (l *loader) status(done, inDryRun outcome.Status) outcome.Status {
	if l.tx == nil {
		return inDryRun
	}
	return done
}

// maxWarnings limits the warnings with one code about one kind of data.
const maxWarnings = 5

func conflictWarnings(kind evidence.Kind, conflicts []evidence.Conflict, names map[int]string) (warnings []warning.Warning) {
	code := warning.FilesDisagree
	if kind == evidence.Prices {
		code = warning.PricesRevised
	}
	for _, c := range conflicts[:min(len(conflicts), maxWarnings)] {
		warnings = append(warnings, warning.New(code,
			warning.Text("used", names[c.Used.Batch]),
			warning.Text("overridden", names[c.Overridden.Batch]),
			countOfRows("keys", c.Values),
			warning.Text("first", c.Example),
			warning.Count("used_line", c.Used.Line),
			warning.Count("overridden_line", c.Overridden.Line),
		))
	}
	if rest := len(conflicts) - maxWarnings; rest > 0 {
		warnings = append(warnings, warning.New(warning.MoreConflicts, warning.Count("pairs", rest), warning.Text("kind", kind)))
	}
	return warnings
}

func countOfRows(name string, n int) warning.Figure {
	if n == 1 {
		return warning.NumberAs(name, 1, "1 row")
	}
	return warning.NumberAs(name, float64(n), fmt.Sprint(n, " rows"))
}

// findSuperseding finds, for each file that was already loaded, the later batches from other loads that revise it. A
// folder is reloaded routinely, so for a folder only a later file of the same name is reported.
func (k *kindLoad) findSuperseding(ctx context.Context) error {
	unchanged := map[int]bool{}
	isFileName := map[string]bool{}
	for i, file := range k.files {
		if file.Status == outcome.Unchanged {
			unchanged[file.ID] = true
			isFileName[filepath.Base(k.jobs[i].File.Name)] = true
		}
	}
	if len(unchanged) == 0 {
		return nil
	}
	ids := slices.Sorted(maps.Keys(unchanged))
	later := map[int]string{}
	for _, b := range k.otherBatches() {
		name := filepath.Base(b.Name)
		if b.ID > ids[0] && (k.folder == nil || isFileName[name]) {
			later[b.ID] = name
		}
	}
	if len(later) == 0 {
		return nil
	}
	versions, err := evidence.FindOverlaps(k.kind, k.db.Scan(ctx, k.kind, slices.AppendSeq(ids, maps.Keys(later))))
	if err != nil {
		return err
	}
	superseding := versions.Superseding()
	for i, file := range k.files {
		for _, id := range superseding[file.ID] {
			name, isLater := later[id]
			if isLater && (k.folder == nil || name == filepath.Base(k.jobs[i].File.Name)) {
				k.files[i].SupersededBy = append(k.files[i].SupersededBy, id)
			}
		}
	}
	return nil
}
