package source

import "example.com/gamma/internal/input/table"

// The most that one file may hold. Each is far above real use: the whole ASX pays about 1,200
// dividends a year, and a national table has a few hundred figures.
const (
	mostEvents     = 500_000 // dividends, or rows of an event table
	mostStatistics = 200_000 // rows of tax figures, holdings or franking accounts
	mostNotices    = 5_000_000
	mostLevels     = 5_000_000  // of indices, of which one is kept
	mostCaps       = 20_000_000 // daily, for 2,000 firms over 40 years
	mostCodes      = 100_000
	mostPages      = 1_000_000 // see fingerprints
)

func (s *scan) tooManyRows(limit int) error {
	return s.refuse("it is over the limit of %s rows a file for this kind of data", table.Grouped(limit))
}
