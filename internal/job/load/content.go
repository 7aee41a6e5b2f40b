package load

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/outcome"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/internal/support/parallel"
)

// hashedJob is a job with the parts of its batch that are known before the file is parsed.
type hashedJob struct {
	Job
	batch evidence.Batch
}

func hashFile(job Job) (hashedJob, error) {
	sum, err := job.File.SHA256()
	return hashedJob{Job: job, batch: evidence.Batch{
		Kind:    job.Kind,
		Name:    strings.ToValidUTF8(job.File.Name, "?"),
		SHA256:  sum,
		Sheet:   job.Options.Sheet,
		Options: job.Options.String(),
	}}, err
}

func hashFiles(ctx context.Context, jobs []Job) ([]hashedJob, error) {
	hashed := make([]hashedJob, len(jobs))
	errs := make([]error, len(jobs))
	err := parallel.For(ctx, len(jobs), func(i int) { hashed[i], errs[i] = hashFile(jobs[i]) })
	return hashed, cmp.Or(err, cmp.Or(errs...))
}

// read parses the file as batch id, and passes its records to emit in chunks. convertible lists the currencies that
// have exchange rates.
func (j hashedJob) read(id int, convertible []string, emit func(*evidence.Records) error) (outcome.File, error) {
	options := j.Options
	options.Convertible = convertible
	report, err := source.Read(j.Kind, j.File, options, id, emit)
	file := outcome.File{Batch: j.batch, Reading: &report}
	file.ID = id
	file.Rows = report.Rows
	file.Rejected = len(report.Rejected)
	file.Code = report.Code
	file.Simulation = report.Simulation
	file.Warnings = []string{}
	file.Warn(report.WarningDetails...)
	return file, err
}

// content identifies a file's data by its hash, sheet and code, regardless of the file's name and reading options.
type content struct {
	kind                evidence.Kind
	sha256, sheet, code string
}

// contentIndex finds batches by their content.
type contentIndex map[content][]evidence.Batch

func indexByContent(batches []evidence.Batch) contentIndex {
	index := contentIndex{}
	for _, b := range batches {
		index.add(b)
	}
	return index
}

func contentOf(b evidence.Batch) content {
	return content{kind: b.Kind, sha256: b.SHA256, sheet: b.Sheet, code: b.Code}
}

func (index contentIndex) add(b evidence.Batch) {
	key := contentOf(b)
	index[key] = append(index[key], b)
}

// withSameContent returns the batches that were loaded from the job's file. A code in the file's name matters only if
// the batch took its code from that name.
func (index contentIndex) withSameContent(job hashedJob) []evidence.Batch {
	key := content{kind: job.Kind, sha256: job.batch.SHA256, sheet: job.batch.Sheet}
	key.code = vocabulary.IndexName(job.Options.Code)
	found := slices.Clone(index[key])
	if named, _ := vocabulary.CodeInName(job.File.Name); key.code == "" && named != "" {
		key.code = named
		found = append(found, index[key]...)
	}
	return found
}

// withSameContentAndOptions returns the batches that hold the job's file, read with the same options, latest first.
func (index contentIndex) withSameContentAndOptions(job hashedJob) []evidence.Batch {
	found := slices.DeleteFunc(index.withSameContent(job), func(b evidence.Batch) bool { return b.Options != job.batch.Options })
	slices.SortFunc(found, func(a, b evidence.Batch) int { return cmp.Compare(b.ID, a.ID) })
	return found
}

// byLastPosition removes duplicates, keeping the last occurrence of each value. So a file that occurs twice in a load
// becomes one batch, with the precedence of its later copy.
func byLastPosition(values []int) (order []int) {
	last := map[int]int{}
	for position, value := range values {
		last[value] = position
	}
	for position, value := range values {
		if last[value] == position {
			order = append(order, value)
		}
	}
	return order
}
