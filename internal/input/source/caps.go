package source

import (
	"math"
	"slices"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/layout"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

var capSchema = schema{
	allowsUnread: true,
	needsCode:    true,
	mayBeOneDay:  true,
	series:       layout.Series{Name: "market_cap", Meanings: slices.Concat(barMeanings, means(vocabulary.Cap))},
	fields: []field{
		codeField,
		dateField,
		currencyField,
		moneyField("market_cap", ofTotals, vocabulary.Cap).asRequired(),
	},
}

// A file's largest market cap should be between these, in dollars. A file in millions falls below the minimum, since
// no ASX firm has been worth a million million dollars.
const (
	minLargestCap = 1e6
	maxLargestCap = 5e12
)

func readCaps(s *scan) error {
	code := s.column("code")
	date := s.column("date")
	value := s.column("market_cap")
	s.warnOfConversion(value)
	listings := s.listingColumns()
	largest := 0.0
	err := s.each(func(r *cursor) bool {
		if r.hasVendorError(value) {
			return false
		}
		c := market.Cap{Code: r.code(code), Date: s.day.date}
		if date.present() {
			c.Date = r.date(date)
		}
		c.Value = r.notNegative(value, r.dollars(value))
		r.checkListings(listings)
		isKept := r.hasValue(c.Value) && r.recordIfNew(value, c.Code, c.Date, c.Value)
		if !isKept {
			return false
		}
		largest = max(largest, c.Value)
		s.out.Caps = append(s.out.Caps, evidence.MarketCap{Origin: r.origin(), Cap: c})
		return true
	})
	isUnstated := value.unit == "" || (value.unit == "dollars" && s.options.Unit == "")
	switch {
	case largest > 0 && largest < minLargestCap && isUnstated:
		s.warn(warning.SmallCaps, wholeDollars(math.Trunc(largest)), warning.Column(value.header),
			s.options.remedy(advice.Unit.To("millions")))
	case largest > maxLargestCap && value.power > 0:
		s.warn(warning.HugeCaps, warning.Column(value.header), warning.Text("unit", value.unit),
			warning.Digits("cap", largest/1e12, 3), s.options.remedy(advice.Unit.To("dollars")))
	}
	return err
}

// largestInSample returns the largest figure in a column's first rows, as it is written.
func (t *dataTable) largestInSample(c *column) float64 {
	largest := 0.0
	for _, row := range t.shape.Sample {
		if n, err := table.ParseNumber(row.Cell(c.index), c.decimalMark); err == nil {
			largest = max(largest, n.Times10(0))
		}
	}
	return largest
}
