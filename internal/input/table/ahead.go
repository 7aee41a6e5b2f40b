package table

import (
	"iter"
	"slices"
	"sync"
)

// rowBatch is some rows passed from one goroutine to another, with any error that followed them.
type rowBatch struct {
	rows  []Row
	cells []string
	bytes int
	err   error
}

// add copies a row, and reports whether there is room for more.
func (p *rowBatch) add(row Row) bool {
	const maxBytes = 256 << 10
	start := len(p.cells)
	p.cells = append(p.cells, row.Cells...)
	p.rows = append(p.rows, Row{Line: row.Line, Cells: slices.Clip(p.cells[start:])})
	p.bytes += row.size()
	return p.bytes < maxBytes
}

// readAhead gives the same rows, but reads the next on another core while the caller works on the last.
func readAhead(rows iter.Seq2[Row, error]) iter.Seq2[Row, error] {
	const batches = 4
	return func(yield func(Row, error) bool) {
		empty := make(chan *rowBatch, batches)
		full := make(chan *rowBatch, batches)
		for range batches {
			empty <- &rowBatch{}
		}
		var reader sync.WaitGroup
		defer reader.Wait()
		defer close(empty)
		reader.Go(func() { fillBatches(rows, empty, full) })
		for p := range full {
			for _, row := range p.rows {
				if !yield(row, nil) {
					return
				}
			}
			if p.err != nil {
				yield(Row{}, p.err)
				return
			}
			*p = rowBatch{rows: p.rows[:0], cells: p.cells[:0]}
			empty <- p
		}
	}
}

// fillBatches fills batches until the rows end, or no more batches come.
func fillBatches(rows iter.Seq2[Row, error], empty <-chan *rowBatch, full chan<- *rowBatch) {
	defer close(full)
	p := <-empty
	for row, err := range rows {
		if err != nil {
			p.err = err
			break
		}
		hasRoom := p.add(row)
		if hasRoom {
			continue
		}
		full <- p
		p = <-empty
		if p == nil {
			return
		}
	}
	full <- p
}
