// Package load takes files into a dataset, as batches.
package load

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// Job is one file to load.
type Job struct {
	Kind evidence.Kind
	File table.File
	// Routine marks a file of a folder that is loaded again and again, as by cron. It is no news that
	// some other file has since revised it.
	Routine bool

	isPassedOver bool // see Only
}

// Jobs returns a job for each file under the paths of each kind, in the order of loading. Call done
// once they have been read.
func Jobs(paths map[evidence.Kind][]string, stdin io.Reader, routine bool) (jobs []Job, done func(), err error) {
	opened := new(table.Files)
	for _, kind := range loadingOrder() {
		files, err := opened.Expand(paths[kind], stdin)
		if err != nil {
			opened.Close()
			return nil, nil, err
		}
		for _, file := range files {
			jobs = append(jobs, Job{Kind: kind, File: file, Routine: routine})
		}
	}
	return jobs, opened.Close, nil
}

// Outcome is what became of one file.
type Outcome struct {
	evidence.Batch

	Status   string `json:"status"`             // "loaded", "unchanged", "dry run" or "read"
	Replaces int    `json:"replaces,omitempty"` // the batch of the same content, read otherwise, that was retracted
	// SupersededBy lists the later batches that keep some rows of an unchanged file out of force.
	SupersededBy []int `json:"superseded_by,omitempty"`

	Reading *source.Report `json:"reading,omitempty"`
	Sample  [][]string     `json:"first_records,omitempty"` // of a dry run: column names, then rows

	routine string // the base name of its file, if that is a [Job.Routine] one
}

// AllWarnings returns those of the file's reading, and then those of rows that are not in force.
func (o Outcome) AllWarnings() []warning.Warning {
	var said []warning.Warning
	if o.Reading != nil {
		said = o.Said()
	}
	if o.Replaces != 0 && o.Sample == nil {
		said = append(said, warning.New(warning.BatchReplaced, warning.Count("batch", o.Replaces)))
	}
	if o.Rejected > 0 && o.Status == readInMemory { // so no database keeps them
		said = append(said, warning.New(warning.RowsSkipped, warning.Rows(o.Rejected, o.Reading.Rejected[0].Line)...))
	} else if o.Rejected > 0 && o.Sample == nil {
		said = append(said, warning.New(warning.RowsRejected, warning.Count("batch", o.ID)))
	}
	if len(o.SupersededBy) > 0 {
		later := strings.Trim(fmt.Sprint(o.SupersededBy), "[]")
		said = append(said, warning.New(warning.BatchSuperseded, warning.Text("batches", later)))
	}
	return said
}

// KindOf returns the kind that a file or folder is named after, or "".
func KindOf(name string) evidence.Kind {
	name = strings.NewReplacer("_", "-", " ", "-", ".", "-").Replace(strings.ToLower(name)) + "-"
	for _, kind := range evidence.Kinds() {
		if strings.HasPrefix(name, string(kind)+"-") {
			return kind
		}
	}
	return ""
}

// Named finds the files and folders in dir that are named after a kind, as prices/,
// market-caps.csv.gz or dividends-2024.csv. It also returns the names that it passed over.
func Named(dir string) (paths map[evidence.Kind][]string, others []string, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, nil, err
	}
	paths = map[evidence.Kind][]string{}
	for _, entry := range entries {
		kind := KindOf(entry.Name())
		switch {
		case table.Clutter(entry.Name()):
		case kind == "":
			others = append(others, entry.Name())
		default:
			paths[kind] = append(paths[kind], filepath.Join(dir, entry.Name()))
		}
	}
	if len(paths) == 0 {
		return nil, nil, fmt.Errorf("nothing in %s is named after a kind of data, as dividends.csv or prices/; "+
			"the kinds are %v", dir, evidence.Kinds())
	}
	return paths, others, nil
}

func describe(job Job, o source.Options) (Outcome, error) {
	sum, err := job.File.SHA256()
	out := Outcome{Batch: evidence.Batch{
		Kind:    job.Kind,
		Name:    strings.ToValidUTF8(job.File.Name, "?"),
		SHA256:  sum,
		Sheet:   o.Sheet,
		Options: o.String(),
	}}
	if job.Routine {
		out.routine = filepath.Base(job.File.Name)
	}
	return out, err
}

func (o *Outcome) finish(status string, r source.Report) {
	o.Status = status
	o.Reading = &r
	o.Rows = r.Rows
	o.Rejected = len(r.Rejected)
	o.Code = r.Code
	o.Simulation = r.Simulation
	o.Warnings = []string{}
	o.Warn(r.WarningDetails...)
}

// Run loads the files in one transaction: all of them, or after an error none.
func Run(ctx context.Context, db *store.Store, jobs []Job, o source.Options, progress func()) ([]Outcome, error) {
	return together(ctx, db, len(jobs), func(tx *transaction, i int) (out Outcome, err error) {
		if i == 0 || jobs[i-1].Kind != jobs[i].Kind {
			o.Convertible, err = tx.Currencies(ctx)
			if err != nil {
				return out, err
			}
		}
		defer progress()
		return tx.loadFile(ctx, jobs[i], o)
	})
}

// transaction is one load, with the dataset's active batches as they were and as they are.
type transaction struct {
	*store.Load
	before, active []evidence.Batch
	outcomes       []Outcome
}

// loadOne loads the ith of some files or batches.
type loadOne func(tx *transaction, i int) (Outcome, error)

// together has so many batches loaded in one transaction, and then checks the dataset that they leave.
func together(ctx context.Context, db *store.Store, n int, load loadOne) ([]Outcome, error) {
	var tx transaction
	err := db.Load(ctx, func(begun *store.Load) error {
		before, err := begun.Active(ctx, evidence.Kinds())
		if err != nil {
			return err
		}
		tx = transaction{Load: begun, before: before, active: slices.Clone(before)}
		for i := range n {
			out, err := load(&tx, i)
			if err != nil {
				return err
			}
			tx.outcomes = append(tx.outcomes, out)
		}
		for i, out := range tx.outcomes {
			tx.outcomes[i].SupersededBy, err = tx.superseding(ctx, out)
			if err != nil {
				return err
			}
		}
		return tx.checkDataset(ctx)
	})
	return tx.outcomes, err
}

// superseding finds the batches, other than those of this load, that revise a file which is loaded again.
func (tx *transaction) superseding(ctx context.Context, own Outcome) ([]int, error) {
	if own.Status != "unchanged" {
		return nil, nil
	}
	batches := []evidence.Batch{own.Batch}
	for _, b := range tx.active {
		inThisLoad := slices.ContainsFunc(tx.outcomes, func(o Outcome) bool { return o.ID == b.ID })
		isNews := own.routine == "" || filepath.Base(b.Name) == own.routine
		if b.Kind == own.Kind && b.ID > own.ID && !inThisLoad && isNews {
			batches = append(batches, b)
		}
	}
	if len(batches) == 1 {
		return nil, nil
	}
	set, err := tx.Read(ctx, batches)
	if err != nil {
		return nil, err
	}
	return set.Superseding(own.Batch), nil
}

// checkDataset refuses a load after which the dataset's batches would contradict each other.
func (tx *transaction) checkDataset(ctx context.Context) error {
	codes, err := tx.IndexCodes(ctx)
	if err != nil {
		return err
	}
	if len(codes) > 1 {
		return fmt.Errorf("the dataset would mix the indices %s; retract the earlier one, or use another --dataset",
			strings.Join(codes, " and "))
	}
	lists, err := tx.Active(ctx, []evidence.Kind{evidence.CodeChanges})
	if err != nil {
		return err
	}
	set, err := tx.Read(ctx, lists)
	if err != nil {
		return err
	}
	return checkCodeChanges(set, "mend the one that is wrong, and retract its batch if it is loaded")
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
			return fmt.Errorf("%s has %s become %s on %s, but %s has it become %s; %s",
				where(c), c.OldCode, c.NewCode, c.Date, where(earlier), earlier.NewCode, remedy)
		}
		seen[from] = c
	}
	return nil
}

// sameContent reports whether a batch is that part of that file, however it was read.
func sameContent(b evidence.Batch, file Outcome, job Job, o source.Options) bool {
	if b.Kind != job.Kind || b.SHA256 != file.SHA256 || b.Sheet != o.Sheet {
		return false
	}
	code := vocabulary.IndexName(o.Code)
	named, _ := vocabulary.CodeInName(job.File.Name)
	return b.Code == code || b.Code == cmp.Or(code, named)
}

func checkMixing(before []evidence.Batch, b evidence.Batch) error {
	mark := evidence.Simulation(before)
	noSettings := []string{"", evidence.Simulated}
	hasMarket := slices.ContainsFunc(before, func(b evidence.Batch) bool {
		return b.Kind == evidence.Dividends || b.Kind == evidence.Prices
	})
	switch {
	case b.Simulation != "" && mark == "" && hasMarket:
		return fmt.Errorf("%s is simulated, and the dataset holds a real market; use another --dataset", b.Name)
	case b.Simulation != mark && !slices.Contains(noSettings, mark) && !slices.Contains(noSettings, b.Simulation):
		return fmt.Errorf("%s is from another simulation (%s) than the dataset's (%s); "+
			"retract that one's batches, or use another --dataset", b.Name, b.Simulation, mark)
	}
	return nil
}

func (tx *transaction) loadFile(ctx context.Context, job Job, o source.Options) (Outcome, error) {
	out, err := describe(job, o)
	if err != nil {
		return out, err
	}
	for _, b := range tx.active {
		if !sameContent(b, out, job, o) {
			continue
		}
		if b.Options == out.Options {
			return Outcome{Batch: b, Status: "unchanged", routine: out.routine}, nil
		}
		out.Replaces = b.ID // under another date order, say, its rows would not be superseded
	}
	out.ID, err = tx.NextBatch(ctx)
	if err != nil {
		return out, err
	}
	report, err := tx.copyFile(ctx, job, o, out.ID)
	if err != nil {
		return out, err
	}
	if sum, err := job.File.SHA256(); err != nil || sum != out.SHA256 {
		return out, cmp.Or(err, fmt.Errorf("%s changed while it was being read; load it again", job.File.Name))
	}
	out.finish("loaded", report)
	err = tx.Add(ctx, out.Batch, report.Rejected)
	if err == nil && out.Replaces != 0 {
		err = tx.Retract(ctx, out.Replaces, fmt.Sprintf("read again with other flags, as batch %d", out.ID))
	}
	isReplaced := func(b evidence.Batch) bool { return b.ID == out.Replaces }
	tx.active = append(slices.DeleteFunc(tx.active, isReplaced), out.Batch)
	return out, cmp.Or(err, checkMixing(tx.before, out.Batch))
}

// copyFile parses the next rows while the server takes the last.
func (tx *transaction) copyFile(ctx context.Context, job Job, o source.Options, batch int) (source.Report, error) {
	copying, stopped := errgroup.WithContext(ctx)
	copying.SetLimit(1) // so the chunks go in order, and each waits for the one before
	report, err := source.Read(job.Kind, job.File, o, batch, func(records *evidence.Records) error {
		copying.Go(func() error { return tx.Copy(ctx, job.Kind, records) })
		return stopped.Err()
	})
	return report, cmp.Or(copying.Wait(), err)
}

// Retract withdraws all of the batches or none, and returns them.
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
