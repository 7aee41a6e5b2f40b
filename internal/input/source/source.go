// Package source turns the rows of a file into records of each kind.
//
// It finds the header, decides the date order, decimal mark and unit of each column, and only then
// reads rows. What a file cannot settle is an error that names the flag which can.
//
// A sourceFile is the open file, and a dataTable the table found in it. A surveyor decides how each
// column is read, and a cursor reads the cells of one row. A scan joins these for the reader of a kind.
package source

import (
	"cmp"
	"fmt"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/table"
)

// readers holds the reader of each kind. All else that is known of a kind is in its [evidence.Definition].
var readers = map[evidence.Kind]func(*scan) error{
	evidence.Dividends:      readDividends,
	evidence.Prices:         readPrices,
	evidence.Index:          readIndex,
	evidence.MarketCaps:     readCaps,
	evidence.CapitalChanges: func(s *scan) error { return readNotices(s, capitalChangeSchema, &s.out.CapitalChanges) },
	evidence.Announcements:  func(s *scan) error { return readNotices(s, announcementSchema, &s.out.Announcements) },
	evidence.Tax:            readTax,
	evidence.Ownership:      readOwnership,
	evidence.Accounts:       readAccounts,
	evidence.Futures:        readFutures,
	evidence.Rates:          readRates,
	evidence.ExchangeRates:  readExchangeRates,
	evidence.CodeChanges:    readCodeChanges,
	evidence.Firms:          readFirms,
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
	s, err := newScan(file, o, kind.Definition().MostInFile)
	if err != nil {
		return Report{}, err
	}
	defer s.book.Close()
	s.batch = batch
	s.emit = emit
	isStored, err := readStored(s, kind)
	if err == nil && !isStored {
		err = read(s)
		s.table.warnOfIdleOptions()
	}
	err = cmp.Or(err, s.finish())
	if err == nil {
		err = s.flush()
	}
	s.report.Code = s.table.fixedCode
	return s.report, err
}
