package load

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/outcome"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/internal/support/parallel"
)

// InMemory reads the files into a set, just as loading them into an empty dataset would. They are parsed in
// parallel but numbered in order, so neither the set nor the error depends on the number of cores.
func InMemory(ctx context.Context, files *Files) (*evidence.Set, outcome.Load, error) {
	b := setBuilder{set: &evidence.Set{}}
	names := map[int]string{} // by batch, the name of the file's last copy, which sets its precedence
	var convertible []string
	isRates := func(job Job) bool { return job.Kind == evidence.ExchangeRates }
	for _, jobs := range lists.GroupBy(files.Jobs, isRates) { // the rates come first, and the other kinds wait for them
		parsed, err := parseFiles(ctx, jobs, convertible)
		if err != nil {
			return nil, outcome.Load{}, err
		}
		order, lastCopies := withoutRepeats(parsed)
		for _, i := range order {
			b.add(&parsed[i])
			names[b.lastID] = parsed[lastCopies[i]].file.Name
		}
		convertible = withCurrencies(convertible, b.set.ExchangeRates)
	}
	set := b.set
	set.UseCaps(b.caps)
	set.UsePrices(b.prices)
	if err := cmp.Or(checkOneIndex(set), checkCodeChanges(set, "keep one")); err != nil {
		return nil, outcome.Load{}, err
	}
	result := outcome.Load{Files: b.files}
	for _, kind := range loadingOrder() {
		result.Warnings = append(result.Warnings, conflictWarnings(kind, set.Conflicts(kind), names)...)
	}
	return set, result, nil
}

func checkOneIndex(set *evidence.Set) error {
	index := ""
	for _, level := range set.Index {
		index = cmp.Or(index, level.Code)
		if level.Code != "" && level.Code != index {
			return fmt.Errorf("the files mix the indices %s and %s; keep one", index, level.Code)
		}
	}
	return nil
}

// Only makes [InMemory] read just those kinds. The other files still take up batch numbers, so that the numbers are the
// same as in a full read. A file with the same bytes as another is read anyway, because only then is it known whether
// it is a duplicate, which takes no number.
func (f *Files) Only(kinds []evidence.Kind) error {
	firstIndex := map[string]int{}
	for i, job := range f.Jobs {
		if job.Kind == evidence.ExchangeRates || slices.Contains(kinds, job.Kind) { // foreign amounts need the rates
			continue
		}
		sum, err := job.File.SHA256()
		if err != nil {
			return err
		}
		if earlier, isRepeat := firstIndex[sum]; isRepeat {
			f.Jobs[earlier].isUnread = false
			continue
		}
		firstIndex[sum] = i
		f.Jobs[i].isUnread = true
	}
	return nil
}

// parsedFile is a file that has been read, but has no batch number yet.
type parsedFile struct {
	job    hashedJob
	file   outcome.File
	prices *evidence.PriceList
	caps   *evidence.CapList
	chunks []*evidence.Records // of any other kind
}

// parseFiles parses the files in parallel, and returns the error of the first that fails. Once a file has failed, no
// later file is started.
func parseFiles(ctx context.Context, jobs []Job, convertible []string) ([]parsedFile, error) {
	parsed := make([]parsedFile, len(jobs))
	errs := make([]error, len(jobs))
	var failedIndex atomic.Pointer[int]
	err := parallel.For(ctx, len(jobs), func(i int) {
		if at := failedIndex.Load(); at != nil && *at < i {
			return
		}
		parsed[i], errs[i] = parseFile(ctx, jobs[i], convertible)
		if errs[i] != nil {
			failedIndex.Store(&i)
		}
	})
	return parsed, cmp.Or(err, cmp.Or(errs...))
}

func parseFile(ctx context.Context, job Job, convertible []string) (p parsedFile, err error) {
	if job.isUnread {
		return parsedFile{job: hashedJob{Job: job}}, nil
	}
	p.job, err = hashFile(job)
	if err != nil {
		return p, err
	}
	p.prices = &evidence.PriceList{}
	p.file, err = p.job.read(0, convertible, func(records *evidence.Records) error {
		for i := range records.Prices {
			p.prices.Add(&records.Prices[i])
		}
		if job.Kind != evidence.Prices {
			p.chunks = append(p.chunks, records)
		}
		return ctx.Err()
	})
	p.file.Status = outcome.Read
	if job.Kind == evidence.MarketCaps {
		p.caps = evidence.NewCapList(p.chunks...)
		p.chunks = nil
	}
	return p, err
}

// withoutRepeats returns the positions of the files that become batches, in order of precedence. lastCopies maps each
// of those positions to that of the file's last copy.
func withoutRepeats(parsed []parsedFile) (order []int, lastCopies map[int]int) {
	inThisLoad := contentIndex{}
	firstCopies := make([]int, len(parsed))
	for i, p := range parsed {
		firstCopies[i] = i
		if p.job.isUnread {
			continue
		}
		if repeats := inThisLoad.withSameContentAndOptions(p.job); len(repeats) > 0 {
			firstCopies[i] = repeats[0].ID
			continue
		}
		b := p.file.Batch
		b.ID = i
		inThisLoad.add(b)
	}
	lastCopies = map[int]int{}
	for i, firstIndex := range firstCopies {
		lastCopies[firstIndex] = i
	}
	return byLastPosition(firstCopies), lastCopies
}

// setBuilder gathers parsed files into a set.
type setBuilder struct {
	set    *evidence.Set
	prices []*evidence.PriceList
	caps   []*evidence.CapList
	files  []outcome.File
	lastID int // counts the unread files too
}

// add gives a file the next batch number, and moves its records into the set.
func (b *setBuilder) add(p *parsedFile) {
	b.lastID++
	if p.job.isUnread {
		return
	}
	kind := p.job.Kind
	p.file.ID = b.lastID
	p.prices.Renumber(b.lastID)
	b.prices = append(b.prices, p.prices)
	if p.caps != nil {
		p.caps.Renumber(b.lastID)
		b.caps = append(b.caps, p.caps)
	}
	b.set.Frame(kind).Reserve(p.rowsInChunks())
	for _, chunk := range p.chunks {
		b.set.Copy(chunk, kind, func(at evidence.Origin) (evidence.Origin, bool) {
			return evidence.Origin{Batch: b.lastID, Line: at.Line}, true
		})
	}
	p.chunks = nil
	b.set.Batches = append(b.set.Batches, p.file.Batch)
	b.files = append(b.files, p.file)
}

func (p *parsedFile) rowsInChunks() (rows int) {
	for _, chunk := range p.chunks {
		rows += chunk.Frame(p.job.Kind).Len()
	}
	return rows
}
