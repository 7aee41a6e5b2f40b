package bundle

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/market"
)

// A bundle comes from another party, so its cost is checked before its content is read. The limits are
// far above real use, and docs/rerun.md states them.
const (
	kib = 1 << 10
	mib = 1 << 20

	mostFiles         = 1000
	largestWhole      = 1024 * mib
	largestManifest   = mib
	largestRecord     = 128 * mib // of results.json or events.csv, whatever their settings
	largestSettings   = 4 * mib
	largestAttachment = 32 * mib // of a file for people
	largestInput      = 512 * mib
	largestBlock      = 32 * mib // of an input, as it is unpacked
	mostBatches       = 50_000
	mostFirmDays      = 60_000_000 // firms times trading days, or times the dates of caps
)

func overLimit(name string, limit int) error {
	return fmt.Errorf("%.100s is over its limit of %.0f MiB", name, float64(limit)/mib)
}

// largestResult allows for the grid and the list of inputs, which alone can make an honest result large.
func largestResult(r records.Contents) int {
	return min(largestRecord, 16*mib+2*kib*(r.Settings.GridCells()+len(r.Inputs)))
}

func largestLedger(r records.Contents) int {
	events := listedRows(r.Inputs, evidence.Dividends) + listedRows(r.Inputs, evidence.EventTable)
	return min(largestRecord, 4*mib+kib*events)
}

func largestInputOf(rows int) int { return min(largestInput, 4*mib+kib*rows) }

// listedRows adds up what the batches say that they hold. checkRows has bounded each.
func listedRows(batches []evidence.Batch, kind evidence.Kind) (rows int) {
	for _, b := range batches {
		if b.Kind == kind {
			rows += b.Rows
		}
	}
	return rows
}

// checkRows refuses a list of inputs that is impossible, or past the limit on rows of some kind.
func checkRows(batches []evidence.Batch) error {
	seen := map[int]bool{}
	for _, b := range batches {
		switch {
		case !slices.Contains(inputKinds(), b.Kind):
			return fmt.Errorf("%s lists a kind of input called %.60q, which this version of Gamma lacks", resultFile, b.Kind)
		case seen[b.ID]:
			return fmt.Errorf("%s lists batch %d twice", resultFile, b.ID)
		case b.Rows < 0 || b.Rejected < 0:
			return fmt.Errorf("%s gives batch %d a negative count of rows", resultFile, b.ID)
		case b.Rows > evidence.MaxRowsInBundle(b.Kind):
			return tooManyRows(b.Kind, b.Rows)
		}
		seen[b.ID] = true
	}
	for _, kind := range inputKinds() {
		if rows := listedRows(batches, kind); rows > evidence.MaxRowsInBundle(kind) {
			return tooManyRows(kind, rows)
		}
	}
	return nil
}

func tooManyRows(kind evidence.Kind, rows int) error {
	return fmt.Errorf("it has %d rows of %s, over the limit of %d", rows, kind, evidence.MaxRowsInBundle(kind))
}

// checkLayout refuses a market of few rows that would still fill memory once laid out by firm and day.
func checkLayout(set *evidence.Set) error {
	firms := map[string]bool{}
	for _, d := range set.Dividends {
		firms[d.Code] = true
	}
	payers := len(firms)
	days := map[market.Date]bool{}
	for _, level := range set.Index {
		days[level.Date] = true
	}
	capDates := map[market.Date]bool{}
	for _, c := range set.InForce(evidence.MarketCaps).Caps {
		firms[c.Code] = true
		capDates[c.Date] = true
	}
	if cells := max(payers*len(days), len(firms)*len(capDates)); cells > mostFirmDays {
		return fmt.Errorf("its firms times its days come to %d, over the limit of %d", cells, mostFirmDays)
	}
	return nil
}

// checkWritable applies the reader's limits, so that no bundle is made which cannot be read.
func (b *Bundle) checkWritable() error {
	recorded, err := parseRecord(b.Result)
	if err != nil {
		return err
	}
	if limit := largestLedger(recorded); len(b.Events) > limit {
		return overLimit(ledgerFile, limit)
	}
	return cmp.Or(checkRows(recorded.Inputs), checkLayout(b.Set))
}
