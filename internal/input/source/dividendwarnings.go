package source

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// frankingTally summarises a file's franked dividends, for the checks that need the whole file.
type frankingTally struct {
	rates       []float64 // the distinct tax rates at which they were franked
	unconfirmed int       // dividends with no credit column to confirm that the amount excludes the credit

	// Of the credits beside a franked percentage, where the tax rate was not flatRate:
	atOwnRate  int
	atFlatRate int
	firstFlat  int // its line
}

// flatRate is the general rate since 2001-02, at which some vendors work out every year's credit.
const flatRate = 0.30

func creditAtRate(d market.Dividend, rate float64) float64 {
	d.TaxRate = rate
	return d.Credit()
}

func (t *frankingTally) add(d market.Dividend, isConfirmedCash bool) {
	if !(d.FrankingPct > 0) {
		return
	}
	const maxRates = 100
	if len(t.rates) < maxRates && !slices.Contains(t.rates, d.FrankingRate()) {
		t.rates = append(t.rates, d.FrankingRate())
	}
	if !isConfirmedCash {
		t.unconfirmed++
	}
}

// addCredit counts whether a credit was worked out at flatRate or at the dividend's own rate, where the two differ.
func (t *frankingTally) addCredit(d market.Dividend, credit roundedAmount, isAccepted bool, line int) {
	isFlat := credit.agrees(creditAtRate(d, flatRate))
	switch {
	case d.FrankingRate() == flatRate:
	case isFlat && !isAccepted:
		t.atFlatRate++
		t.firstFlat = cmp.Or(t.firstFlat, line)
	case !isFlat && isAccepted && d.FrankingRate() > flatRate:
		t.atOwnRate++
	}
}

// readFranked is [scan.each] for a table of dividends. It then makes the checks of franking that need the whole table.
func (s *scan) readFranked(read func(frankingReader) bool) error {
	var tally frankingTally
	notes := slices.Clone(s.shape.Titles)
	err := s.each(func(r *cursor) bool {
		const maxNotes = 200
		isRecord := read(frankingReader{cursor: r, tally: &tally})
		if !isRecord && len(notes) < maxNotes && s.isNote() {
			notes = append(notes, table.Row{Line: r.row.Line, Cells: slices.Clone(r.row.Cells)})
		}
		return isRecord
	})
	if tally.atFlatRate > tally.atOwnRate {
		credits := s.column("credit").header
		figures := append(warning.Rows(tally.atFlatRate, tally.firstFlat),
			warning.Column(credits), s.options.remedy(advice.Ignore.To(credits)))
		if !s.options.SkipBadRows || err != nil {
			return fmt.Errorf("%s, %w", s.where(), warning.New(warning.FlatRateCredits, figures...))
		}
		s.warn(warning.FlatRateCredits, figures...)
	}
	if err != nil {
		return err
	}
	s.warnOfGross(notes, tally)
	s.warnOfStatedRates(notes, tally)
	return nil
}

// warnOfGross warns where a heading, title or footnote says that the amounts include their credits.
func (t *dataTable) warnOfGross(notes []table.Row, tally frankingTally) {
	if tally.unconfirmed == 0 {
		return
	}
	amount := cashColumn(t)
	if vocabulary.SaysGross(amount.header) {
		t.warn(warning.GrossHeading, warning.Column(amount.header))
		return
	}
	// A note on gross amounts is then about that other column.
	hasGrossColumn := slices.ContainsFunc(t.unread.columns, func(u *unreadColumn) bool {
		return u.numbers > 0 && strings.Contains(vocabulary.Lower(u.header), "gross") &&
			!saysPercent(u.header) && !strings.Contains(vocabulary.Lower(u.header), "yield")
	})
	for _, note := range notes {
		text := strings.Join(note.Filled(), " ")
		if !hasGrossColumn && vocabulary.SaysGross(text) {
			t.warn(warning.GrossTitle, warning.Line(note.Line), warning.Excerpt(text, 100))
			return
		}
	}
}

// warnOfStatedRates warns where a heading, title or footnote gives a tax rate that was not used throughout.
func (t *dataTable) warnOfStatedRates(notes []table.Row, tally frankingTally) {
	if t.column("tax_rate").present() {
		return
	}
	heading := table.Row{Line: t.shape.Header.Line, Cells: []string{t.column("franking_pct").header}}
	for _, note := range append(notes, heading) {
		text := strings.Join(note.Filled(), " ")
		for _, stated := range companyRatesIn(text, math.NaN()) {
			isUnused := len(tally.rates) > 0 && !slices.Contains(tally.rates, stated)
			if isUnused {
				t.warn(warning.StatedRateUnused, warning.Line(note.Line), warning.Excerpt(text, 100),
					warning.Digits("rate", 100*stated, 3))
				return
			}
		}
	}
}

// companyRatesIn returns the company tax rates that a note gives, as fractions.
func companyRatesIn(note string, frankingPct float64) []float64 {
	const longest = 400
	if !strings.ContainsAny(note, "%cC") || !strings.ContainsAny(note, "234") {
		return nil
	}
	var rates []float64
	for _, percent := range vocabulary.TaxRatesIn(note[:min(longest, len(note))], frankingPct) {
		if slices.Contains(companyRates, percent) {
			rates = append(rates, percent/100)
		}
	}
	return rates
}

// applyNotedRate franks the dividend at a tax rate that a note in its row gives. It reports whether there is one.
func (r frankingReader) applyNotedRate(d *market.Dividend, rateIsGiven bool) bool {
	if d.FrankingPct == 0 {
		return false
	}
	var rates []float64
	var note string
	for _, n := range r.notes() {
		if found := companyRatesIn(n.text, d.FrankingPct); found != nil {
			rates = append(rates, found...)
			note = d.Code + " " + n.text
			if n.column != nil {
				n.column.wasUsed = true
			}
		}
	}
	slices.Sort(rates)
	rates = slices.Compact(rates)
	switch {
	case len(rates) == 0:
		return false
	case len(rates) > 1:
		r.remark(warning.NotedRates, note)
		return false
	case math.Abs(rates[0]-d.FrankingRate()) < 1e-9:
	case rateIsGiven:
		r.remark(warning.NotedRateOther, note)
	default:
		d.TaxRate = rates[0]
		r.remark(warning.NotedRateTaken, note)
	}
	return true
}

// rowNote is words in a row that may give its tax rate.
type rowNote struct {
	text   string
	column *unreadColumn // nil for a column that is read
}

// notes returns the row's unread words. A bare percentage comes after its heading, which says what it is.
func (r *cursor) notes() []rowNote {
	var notes []rowNote
	if _, rate := splitTaxRate(r.text(r.column("franking_pct"))); rate != "" {
		notes = append(notes, rowNote{text: rate})
	}
	if named := r.text(r.column(dividendTypeField.name)); named != "" {
		notes = append(notes, rowNote{text: named})
	}
	for _, u := range r.unread.columns {
		cell := r.row.Cell(u.index)
		switch {
		case cell == "" || u.isAboutFirmOrPlan:
		case !u.classify(cell).number:
			notes = append(notes, rowNote{text: cell, column: u})
		case strings.HasSuffix(cell, "%"):
			notes = append(notes, rowNote{text: u.header + " " + cell, column: u})
		case saysPercent(u.header):
			notes = append(notes, rowNote{text: strings.ReplaceAll(u.header, "%", "") + " " + cell + "%", column: u})
		}
	}
	return notes
}

// remarkOnGross warns where a note in the row says that its amount includes the credit.
func (r frankingReader) remarkOnGross(d market.Dividend) {
	for _, u := range r.unread.columns {
		cell := r.row.Cell(u.index)
		if cell != "" && !u.isAboutFirmOrPlan && u.saysGross(cell) {
			r.remark(warning.GrossNote, d.Code+" "+u.name()+": "+cell)
			return
		}
	}
}

// remarkOnEarlierRate warns of a franked dividend whose tax rate its date cannot settle.
func (r frankingReader) remarkOnEarlierRate(d market.Dividend) {
	paid, isKnown := r.optionalDate("payment_date")
	if !isKnown {
		paid = d.ExDate
	}
	if year := paid.IncomeYear(); year >= firstOfMixedRates && year <= lastOfMixedRates {
		r.remark(warning.MixedRateYears, "")
	}
}

func (r *cursor) optionalDate(name string) (market.Date, bool) {
	c := r.column(name)
	if table.Missing(r.text(c)) {
		return 0, false
	}
	date, err := c.dates.Parse(r.text(c))
	return date, err == nil
}

// remarkOnDates warns where the row's other dates show that its ex-date may be wrong.
func (r frankingReader) remarkOnDates(d market.Dividend) {
	remark := func(fault, what string, date market.Date) {
		example := fmt.Sprintf("%s ex %s, %s %s", d.Code, d.ExDate, what, date)
		r.remark(warning.DatesDisagree, example, warning.Text("fault", fault))
	}
	if paid, isKnown := r.optionalDate("payment_date"); isKnown && paid < d.ExDate {
		remark("payment date earlier than", "paid", paid)
	}
	const longestToRecord = 21 // seven trading days over Christmas, with some to spare
	record, isKnown := r.optionalDate("record_date")
	switch {
	case !isKnown:
	case record < d.ExDate:
		remark("record date earlier than", "record date", record)
	case record > d.ExDate+longestToRecord:
		remark("record date over three weeks after", "record date", record)
	}
}
