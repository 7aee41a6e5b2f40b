package load

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/internal/support/parallel"
)

// readInMemory is the status of a file that is read, and not loaded.
const readInMemory = "read"

// InMemory reads the files into a set, just as loading them into an empty dataset would. They are read
// side by side but taken in order, so neither the set nor the error depends on the number of cores.
func InMemory(ctx context.Context, jobs []Job, o source.Options) (*evidence.Set, []Outcome, error) {
	g := gathering{set: &evidence.Set{}}
	isRates := func(job Job) bool { return job.Kind == evidence.ExchangeRates }
	for _, together := range lists.GroupBy(jobs, isRates) { // Jobs puts the rates first, and dividends wait for them
		if err := g.read(ctx, together, o); err != nil {
			return nil, nil, err
		}
		o.Convertible = withCurrencies(o.Convertible, g.set.ExchangeRates)
	}
	set := g.set
	set.UseCaps(g.caps)
	set.UsePrices(g.prices)
	index := ""
	for _, level := range set.Index {
		index = cmp.Or(index, level.Code)
		if level.Code != "" && level.Code != index {
			return nil, nil, fmt.Errorf("the files mix the indices %s and %s; keep one", index, level.Code)
		}
	}
	return set, g.outcomes, checkCodeChanges(set, "keep one")
}

// Only marks the jobs so that [InMemory] reads just those kinds, under the batch numbers that they have among all.
// A file that has the same bytes as another is still read, since only its reading tells whether it takes a number.
func Only(jobs []Job, kinds []evidence.Kind) error {
	first := map[string]int{}
	for i, job := range jobs {
		if job.Kind == evidence.ExchangeRates || slices.Contains(kinds, job.Kind) { // dividends are read against rates
			continue
		}
		sum, err := job.File.SHA256()
		if err != nil {
			return err
		}
		if earlier, isRepeat := first[sum]; isRepeat {
			jobs[earlier].isPassedOver = false
			continue
		}
		first[sum] = i
		jobs[i].isPassedOver = true
	}
	return nil
}

// gathering is the files that have been taken so far.
type gathering struct {
	set      *evidence.Set
	prices   []*evidence.PriceList
	caps     []*evidence.CapList
	outcomes []Outcome
	last     int // the batch number, which a file that is passed over takes too
}

// read takes each file as soon as those before it have been taken, and stops at the first that fails.
func (g *gathering) read(ctx context.Context, jobs []Job, o source.Options) error {
	readings := make([]chan reading, len(jobs))
	for i := range readings {
		readings[i] = make(chan reading, 1)
	}
	var readers sync.WaitGroup
	defer readers.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	readers.Go(func() {
		// It fails only once ctx has ended, which the loop below sees.
		_ = parallel.For(ctx, len(jobs), func(i int) { readings[i] <- readFile(ctx, jobs[i], o) })
	})
	for i, job := range jobs {
		select {
		case r := <-readings[i]:
			if err := g.take(r, job, o); err != nil {
				return err
			}
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}

// take gives a file the next batch, unless it repeats an earlier one.
func (g *gathering) take(r reading, job Job, o source.Options) error {
	if job.isPassedOver {
		g.last++
		return nil
	}
	if slices.ContainsFunc(g.set.Batches, func(b evidence.Batch) bool { return sameContent(b, r.Outcome, job, o) }) {
		return nil
	}
	if r.err != nil {
		return r.err
	}
	g.last++
	r.ID = g.last
	r.prices.Renumber(r.ID)
	g.prices = append(g.prices, r.prices)
	if r.caps != nil {
		r.caps.Renumber(r.ID)
		g.caps = append(g.caps, r.caps)
	}
	rows := 0
	for _, chunk := range r.chunks {
		rows += chunk.Frame(job.Kind).Len()
	}
	g.set.Frame(job.Kind).Reserve(rows)
	for _, chunk := range r.chunks {
		g.set.Copy(chunk, job.Kind, func(at evidence.Origin) (evidence.Origin, bool) {
			return evidence.Origin{Batch: r.ID, Line: at.Line}, true
		})
	}
	g.set.Batches = append(g.set.Batches, r.Batch)
	g.outcomes = append(g.outcomes, r.Outcome)
	return nil
}

// reading is a file that has been read, but has no batch yet.
type reading struct {
	Outcome
	prices *evidence.PriceList
	caps   *evidence.CapList
	chunks []*evidence.Records // of any other kind
	err    error
}

func readFile(ctx context.Context, job Job, o source.Options) reading {
	if job.isPassedOver {
		return reading{}
	}
	r := reading{prices: &evidence.PriceList{}}
	r.Outcome, r.err = describe(job, o)
	if r.err != nil {
		return r
	}
	report, err := source.Read(job.Kind, job.File, o, 0, func(records *evidence.Records) error {
		for i := range records.Prices {
			r.prices.Add(&records.Prices[i])
		}
		if job.Kind != evidence.Prices {
			r.chunks = append(r.chunks, records)
		}
		return ctx.Err()
	})
	if job.Kind == evidence.MarketCaps {
		r.caps = evidence.NewCapList(r.chunks...)
		r.chunks = nil
	}
	r.err = err
	r.finish(readInMemory, report)
	return r
}
