package verify

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"example.com/gamma/internal/run/records"
)

func ledgerDifference(key, recorded, again string) Difference {
	change := records.Change{Key: excerpt(key), From: excerpt(recorded), To: excerpt(again)}
	return Difference{File: LedgerFile, Change: change, field: LedgerFile}
}

// ledger compares two copies of events.csv. The order of rows and of columns does not count.
func (c *comparison) ledger(recorded, again []byte) {
	if bytes.Equal(recorded, again) {
		return
	}
	wanted, _ := csv.NewReader(bytes.NewReader(again)).ReadAll() // it has just been written
	header := wanted[0]
	unmatched := map[string][][]string{}
	for _, row := range wanted[1:] {
		name := eventName(header, row)
		unmatched[name] = append(unmatched[name], row)
	}

	reader := csv.NewReader(bytes.NewReader(recorded))
	found, err := reader.Read()
	if err != nil {
		c.differ(ledgerDifference("header", err.Error(), strings.Join(header, ",")))
		return
	}
	if !c.hasColumns(found, header) {
		return
	}
	for {
		row, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			c.differ(ledgerDifference("rows", err.Error(), "one cell for each column"))
			return
		}
		name := eventName(found, row)
		if len(unmatched[name]) == 0 {
			c.differ(ledgerDifference(name+" status", cellOf(found, row, "status"), ""))
			continue
		}
		for i, column := range found {
			c.cell(name, column, row[i], cellOf(header, unmatched[name][0], column))
		}
		unmatched[name] = unmatched[name][1:]
	}
	for _, row := range wanted[1:] {
		if name := eventName(header, row); len(unmatched[name]) > 0 {
			c.differ(ledgerDifference(name+" status", "", cellOf(header, row, "status")))
		}
	}
}

// hasColumns reports whether the recorded header has each column that its method wrote, once, and no other.
func (c *comparison) hasColumns(found, wanted []string) bool {
	sound := true
	for i, column := range found {
		if !slices.Contains(wanted, column) || slices.Index(found, column) != i {
			c.differ(ledgerDifference("a column", `"`+column+`"`, ""))
			return false
		}
	}
	for _, column := range wanted {
		if !slices.Contains(found, column) && c.released.has(LedgerFile, column) {
			c.differ(ledgerDifference("a column", "", `"`+column+`"`))
			sound = false
		}
	}
	return sound
}

func cellOf(header, row []string, column string) string { return row[slices.Index(header, column)] }

func eventName(header, row []string) string {
	return cellOf(header, row, "code") + " " + cellOf(header, row, "ex_date")
}

func (c *comparison) cell(event, column, recorded, again string) {
	recorded = strings.TrimSpace(recorded)
	again = strings.TrimSpace(again)
	if recorded == again || c.sameNumber(recorded, again, 0) {
		return
	}
	d := ledgerDifference(event+" "+column, recorded, again)
	if column == "reason" && recorded != "" && again != "" {
		c.reword(d)
		return
	}
	c.differ(d)
}
