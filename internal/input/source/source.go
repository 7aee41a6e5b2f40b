// Package source turns the rows of a file into records of each kind.
//
// It finds the header, decides the date order, decimal mark and unit of each column, and only then reads rows. If the
// file leaves one of these ambiguous, the error names the option that would decide it.
//
// A sourceFile is the open file, and a dataTable the table found in it, whose survey decides how each
// column is read. A cursor reads the cells of one row. A scan joins these for the reader of a kind.
package source

import (
	"fmt"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/table"
)

// reader takes the records of one kind from a file.
type reader func(*scan) error

// readers holds the reader of each kind. All else that is known of a kind is in its [evidence.Definition].
var readers = map[evidence.Kind]reader{
	evidence.Dividends:      inTable(dividendSchema, readDividends),
	evidence.Prices:         inTable(priceSchema, readPrices),
	evidence.Index:          inTable(indexSchema, readIndex),
	evidence.MarketCaps:     inTable(capSchema, readCaps),
	evidence.CapitalChanges: inTable(capitalChangeSchema, readCapitalChanges),
	evidence.Announcements:  inTable(announcementSchema, readAnnouncements),
	evidence.Tax:            readTax,
	evidence.Ownership:      readOwnership,
	evidence.Accounts:       inTable(accountSchema, readAccounts),
	evidence.Futures:        inTable(futuresSchema, readFutures),
	evidence.Rates:          inTable(rateSchema, readRates),
	evidence.ExchangeRates:  readExchangeRates,
	evidence.CodeChanges:    inTable(codeChangeSchema, readCodeChanges),
	evidence.Firms:          inTable(firmSchema, readFirms),
}

// inTable is the reader of a kind that has one schema: it finds that table, and then reads it.
func inTable(kind schema, read reader) reader {
	return func(s *scan) error {
		if err := s.open(kind); err != nil {
			return err
		}
		return read(s)
	}
}

// chunkSize bounds the memory that a large file takes.
const chunkSize = 1 << 14

// Read passes the file's records to emit, some at a time, marked as those of batch. emit owns what it
// is given. After an error, whatever was emitted must be discarded.
func Read(
	kind evidence.Kind,
	file table.File,
	o Options,
	batch int,
	emit func(*evidence.Records) error,
) (Report, error) {
	read, isKnown := readers[kind]
	if !isKnown {
		return Report{}, fmt.Errorf("there is no kind of data called %q", kind)
	}
	return scanFile(file, o, kind.Definition().MaxRowsInFile, func(s *scan) error {
		s.batch = batch
		s.emit = emit
		isFromBundle, err := readBundleInput(s, kind)
		if isFromBundle || err != nil {
			return err
		}
		err = read(s)
		s.warnOfUnusedOptions()
		return err
	}, (*scan).flush)
}
