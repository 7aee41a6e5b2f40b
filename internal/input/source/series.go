package source

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/layout"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
)

var indexSchema = schema{
	allowsUnread: true,
	series: layout.Series{
		Name:     "close",
		Meanings: slices.Concat(barMeanings, means(vocabulary.Level, vocabulary.Accumulation)),
		Indices:  true,
	},
	mayLackHeader: true,
	fields: []field{
		codeField,
		dateField,
		numberField("close", vocabulary.Close, vocabulary.Level).asRequired(),
		numberField("accumulation", vocabulary.Accumulation),
	},
}

// readIndex reads one index. --code picks it from a file of several.
func readIndex(s *scan) error {
	s.fixedCode = vocabulary.IndexName(s.options.Code)
	code := s.column("code")
	date := s.column("date")
	closing := s.column("close")
	accumulated := s.column("accumulation")
	foreignCurrency := s.currencyOfIndex(closing)
	chosen := s.fixedCode
	otherSeries := ""
	order := orderCheck{last: map[string]bar{}}
	err := s.each(func(r *cursor) bool {
		if r.hasVendorError(closing) {
			return false
		}
		level := market.Cap{
			Code:  cmp.Or(vocabulary.IndexName(r.text(code)), chosen),
			Date:  r.date(date),
			Value: r.notNegative(closing, r.number(closing)),
		}
		accumulation := r.notNegative(accumulated, r.number(accumulated))
		if accumulation == 0 {
			accumulation = math.NaN()
		}
		if !r.ok() {
			return false
		}
		chosen = cmp.Or(chosen, level.Code)
		if level.Code != chosen {
			otherSeries = level.Code
			return false
		}
		if currency := foreignCurrency(r.row.Row); currency != "" {
			r.fail(closing, "the index is in %s; get it in Australian dollars", currency)
		}
		isKept := r.hasValue(level.Value) && r.recordIfNew(closing, level.Code, level.Date, level.Value, accumulation)
		if !isKept {
			return false
		}
		if s.assumedOrder {
			priceToLeft := func(columns int) float64 {
				return parseWithEitherMark(r.row.Cell(closing.index - columns)).Times10(0)
			}
			order.add(chosen, bar{
				date:  level.Date,
				open:  priceToLeft(3),
				high:  priceToLeft(2),
				low:   priceToLeft(1),
				close: level.Value,
			})
		}
		s.out.Index = append(s.out.Index, evidence.Level{
			Origin:       r.origin(),
			Code:         level.Code,
			Level:        market.Level{Date: level.Date, Close: level.Value},
			Accumulation: accumulation,
		})
		return true
	})
	if err == nil && otherSeries != "" && s.fixedCode == "" {
		return fmt.Errorf("%s holds more than one series, %s and %s among them; to choose the index, %s",
			s.where(), chosen, otherSeries, s.options.useOneOf(advice.Code, chosen, otherSeries))
	}
	return cmp.Or(err, order.result(s.sourceFile))
}

// currencyOfIndex returns a function that gives a row's currency if that is not Australia's. An index in
// another moves with the exchange rate, and so is not the market's return.
func (t *dataTable) currencyOfIndex(closing *column) func(table.Row) string {
	headed := ""
	if len(closing.header) > 1 { // a lone P is not pence
		headed = table.ForeignCurrency(closing.header)
	}
	index := slices.IndexFunc(t.shape.Header.Cells, func(heading string) bool {
		_, known := currencyField.lookup(heading, vocabulary.Key(heading))
		return known
	})
	if !t.isFree(index) {
		index = -1
	}
	return func(row table.Row) string { return cmp.Or(headed, table.ForeignCurrency(row.Cell(index))) }
}
