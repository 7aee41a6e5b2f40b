package verify

import (
	"bytes"
	"slices"

	"example.com/gamma/internal/run/compare"
)

func ledgerDifference(change compare.Change) Difference {
	return Difference{File: LedgerFile, Change: shortened(change), field: LedgerFile}
}

// ledger compares two copies of events.csv.
func (c *comparison) ledger(recorded, again []byte) {
	if bytes.Equal(recorded, again) {
		return
	}
	ledgers, err := compare.OpenLedgers(recorded, again)
	if err != nil {
		c.Differ(LedgerFile, "header", err.Error(), "a row of column names")
		return
	}
	if !c.hasColumns(ledgers.FromColumns, ledgers.ToColumns) {
		return
	}
	err = ledgers.Walk(func(event compare.Event) {
		if event.From == nil || event.To == nil {
			c.differ(ledgerDifference(event.Change("status")))
			return
		}
		for _, column := range ledgers.FromColumns {
			c.cell(column, event.Change(column))
		}
	})
	if err != nil {
		c.Differ(LedgerFile, "rows", err.Error(), "one cell for each column")
	}
}

// hasColumns reports whether the recorded header has each column that its method wrote, once, and no other.
func (c *comparison) hasColumns(found, wanted []string) bool {
	sound := true
	for i, column := range found {
		if !slices.Contains(wanted, column) || slices.Index(found, column) != i {
			c.Differ(LedgerFile, "a column", `"`+column+`"`, "")
			return false
		}
	}
	for _, column := range wanted {
		if !slices.Contains(found, column) && c.keys.HasColumn(column) {
			c.Differ(LedgerFile, "a column", "", `"`+column+`"`)
			sound = false
		}
	}
	return sound
}

func (c *comparison) cell(column string, change compare.Change) {
	isReason := column == "reason" && change.To != ""
	switch {
	case change.From == change.To || c.sameNumber(change, 0):
	case isReason && change.From == "" && c.isEarlier(): // an earlier release explained fewer of the statuses
	case isReason && change.From != "":
		c.reword(ledgerDifference(change))
	default:
		c.differ(ledgerDifference(change))
	}
}
