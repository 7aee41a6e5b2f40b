package source

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/layout"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

var (
	barMeanings = means(vocabulary.Close, vocabulary.Open, vocabulary.High, vocabulary.Low, vocabulary.Volume,
		vocabulary.Adjusted)

	priceSchema = schema{
		allowsUnread:  true,
		needsCode:     true,
		series:        layout.Series{Name: "close", Meanings: barMeanings},
		mayLackHeader: true,
		fields: []field{
			codeField,
			dateField,
			moneyField("close", ofPrices, vocabulary.Close).asRequired(),
			currencyField,
			moneyField("open", ofPrices, vocabulary.Open),
			moneyField("high", ofPrices, vocabulary.High),
			moneyField("low", ofPrices, vocabulary.Low),
			numberField("volume", vocabulary.Volume),
		},
	}
)

// bar is one row's prices. One that is not given is NaN.
type bar struct {
	date                   market.Date
	open, high, low, close float64
}

// readPrices looks its columns up once, since a file of prices has millions of rows.
func readPrices(s *scan) error {
	code := s.column("code")
	date := s.column("date")
	open := s.column("open")
	high := s.column("high")
	low := s.column("low")
	closing := s.column("close")
	volume := s.column("volume")
	if !volume.present() {
		s.warnOfVolume()
	}
	s.warnOfAdjustedTitle()
	s.warnOfConversion(closing)
	listings := s.listingColumns()
	order := orderCheck{last: map[string]bar{}}
	err := s.each(func(r *cursor) bool {
		if r.hasVendorError(closing) {
			return false
		}
		p := evidence.Price{Origin: r.origin(), Code: r.code(code)}
		r.checkListings(listings)
		b := bar{date: r.date(date), close: r.notNegative(closing, r.dollars(closing))}
		if closing.index >= len(r.row.Cells) && r.book.Separator != 0 { // only a line of text can be cut short
			r.fail(closing, "the row ends before this column")
		}
		if !r.hasValue(b.close) {
			return false
		}
		b.open = r.notNegative(open, r.dollars(open))
		b.high = r.dollars(high)
		b.low = r.dollars(low)
		p.Bar = market.Bar{Date: b.date, Close: b.close, Traded: r.traded(volume)}
		if b.open > 0 {
			p.Open = b.open
		}
		traded := 0.0
		if p.Traded {
			traded = 1
		}
		isNew := r.recordIfNew(closing, p.Code, p.Date, p.Open, p.Close, traded)
		if !isNew {
			return false
		}
		if r.assumedOrder {
			order.add(p.Code, b)
		}
		isAboveHigh := b.high > 0 && b.close > b.high
		if isAboveHigh || b.close < b.low {
			r.remark(warning.CloseOutside, "")
		}
		s.out.Prices = append(s.out.Prices, p)
		return true
	})
	return cmp.Or(err, order.result(s.sourceFile))
}

func (r *cursor) traded(volume *column) bool {
	if !volume.present() {
		return true
	}
	if block := r.row.Block; block != nil && !block.Has(volume.index) {
		r.remark(warning.SomeWithoutVolumes, block.Code)
		return true
	}
	shares := r.notNegative(volume, r.number(volume))
	if math.IsNaN(shares) && r.ok() {
		r.remark(warning.BlankVolume, "")
	}
	return shares > 0
}

// orderCheck tests the order that was assumed for a headerless file against its prices.
type orderCheck struct {
	bars    int // those whose price moved
	outside int // those with an open or close outside the high and low

	// A day opens near the last close. With open and close exchanged, it would close near the last open.
	last                    map[string]bar
	pairs                   int
	gapAsRead, gapIfSwapped float64
}

func (o *orderCheck) add(code string, b bar) {
	lowest := min(b.open, b.high, b.low, b.close)
	highest := max(b.open, b.high, b.low, b.close)
	if !(lowest > 0) || lowest == highest {
		return
	}
	o.bars++
	if b.high < highest || b.low > lowest {
		o.outside++
	}
	const longWeekend = 5
	if before := o.last[code]; b.date > before.date && b.date-before.date <= longWeekend {
		o.pairs++
		o.gapAsRead += math.Abs(math.Log(b.open / before.close))
		o.gapIfSwapped += math.Abs(math.Log(b.close / before.open))
	}
	o.last[code] = b
}

func (o *orderCheck) result(f *sourceFile) error {
	const assumed = "it has no header, so the column order was taken to be date, open, high, low, close, volume, but "
	example := f.options.use(advice.Column("code", "1"), advice.Column("date", "2"), advice.Column("open", "3"),
		advice.Column("close", "4"), advice.Column("volume", "7"))
	const remedy = "; add a header, or give the columns by number (for example, %s)"
	const enoughPairs = 20
	switch {
	case 5*o.outside > o.bars: // more than a fifth
		return f.refuse(assumed+"the open or close is then often outside the high and low"+remedy, example)
	case o.pairs >= enoughPairs && o.gapAsRead > 2*o.gapIfSwapped:
		return f.refuse(assumed+"the open and close appear to be swapped, judging by the previous day's prices"+remedy, example)
	}
	return nil
}

var (
	saysAdjusted   = regexp.MustCompile(`(?i)\badjusted\b`)
	saysUnadjusted = regexp.MustCompile(`(?i)\b(un|non|not|never)[- ]?(been )?adjusted\b|\badjusted\W+(no|n|false)\b`)
)

// warnOfAdjustedTitle passes on a title that calls the prices adjusted, unless a column of its own explains that.
func (t *dataTable) warnOfAdjustedTitle() {
	if slices.ContainsFunc(t.shape.Header.Cells, isAdjusted) {
		return
	}
	for _, title := range t.shape.Titles {
		text := strings.Join(title.Filled(), " ")
		if saysAdjusted.MatchString(text) && !saysUnadjusted.MatchString(text) {
			t.warn(warning.AdjustedPrices, warning.Line(title.Line), warning.Excerpt(text, 80))
			return
		}
	}
}
