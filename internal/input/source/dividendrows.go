package source

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/internal/support/securities"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// dividendRow is a dividend as one row gives it.
type dividendRow struct {
	evidence.Dividend
	description
	cash    roundedAmount
	repeats int      // later rows that were the same, and were dropped
	cells   []string // of a row that may be rejected once the whole file is read
}

// description is what a row says of its dividend, apart from the figures.
type description struct {
	payment    string // the cells that give the type of payment
	otherCells string // the cells that are not read
	part       string // as [vocabulary.PartOf] gives it
	isEstimate bool
	isRevised  bool // it mentions another version

	isTotal     bool // it is labelled as the total of other rows
	isWholeYear bool // it is labelled "Full year", which may mean a final dividend or the year's total
	isIncluded  bool // it is labelled as a part of another row's amount
}

func (row *dividendRow) key() market.Notice { return market.Notice{Code: row.Code, Date: row.ExDate} }

func (row *dividendRow) label() string { return row.Code + " " + row.ExDate.String() }

// describe reads the row's words. They tell two parts of a dividend, such as a final and a special,
// from one part listed twice.
func describe(r *cursor) description {
	named := r.text(r.column(dividendTypeField.name))
	payment := []string{named}
	otherCells := []string{r.text(r.column("payment_date")), r.text(r.column("record_date"))}
	var d description
	if named != "" {
		d = describeWords(named)
	}
	if securityType := r.text(r.column(typeField.name)); totalLabel.MatchString(securityType) {
		d.isTotal = true
	}
	for _, u := range r.unread.columns {
		cell := r.row.Cell(u.index)
		if u.isPaymentType {
			payment = append(payment, cell)
		}
		if u.header != "" {
			otherCells = append(otherCells, cell)
		}
		if cell == "" || u.isAboutFirmOrPlan {
			continue
		}
		said := u.classify(cell).said
		isLabelledSpecial := said.part == vocabulary.SpecialPart && u.isPaymentType
		if d.part == "" || isLabelledSpecial {
			d.part = said.part
		}
		d.isEstimate = d.isEstimate || said.isEstimate || u.flagsEstimate(cell)
		d.isRevised = d.isRevised || said.isRevised
		d.isTotal = d.isTotal || said.isTotal
		d.isWholeYear = d.isWholeYear || said.isWholeYear
		d.isIncluded = d.isIncluded || said.isIncluded
	}
	d.payment = strings.ToLower(strings.Join(payment, "\x00"))
	d.otherCells = strings.ToLower(strings.Join(otherCells, "\x00"))
	return d
}

func describeWords(cell string) description {
	return description{
		part:       vocabulary.PartOf(cell),
		isEstimate: vocabulary.SaysEstimate(cell),
		isRevised:  vocabulary.SpeaksOfRevision(cell),

		isTotal:     vocabulary.LabelsTotal(cell),
		isWholeYear: vocabulary.LabelsWholeYear(cell),
		isIncluded:  vocabulary.LabelsIncludedPart(cell),
	}
}

// dividendRows are the dividends of a file, in its order and by code and ex-date.
type dividendRows struct {
	inOrder  []*dividendRow
	byDay    map[market.Notice][]*dividendRow
	remarks  *remarks
	rejected []evidence.Rejected // rows that cannot be added to the others
}

func (all *dividendRows) add(row *dividendRow) {
	all.inOrder = append(all.inOrder, row)
	all.byDay[row.key()] = append(all.byDay[row.key()], row)
}

// isRepeat reports whether an earlier row with the same code and date is the same dividend. If the two differ only in
// rounding, the more precise amount is kept.
func (all *dividendRows) isRepeat(row *dividendRow) bool {
	isEqualPart := false
	for _, other := range all.byDay[row.key()] {
		isEqual := other.Dividend.Dividend == row.Dividend.Dividend
		switch {
		case other.isEstimate != row.isEstimate || other.isTotal != row.isTotal:
		case isEqual && other.description == row.description:
			all.remarks.add(row.Line, warning.RepeatedRows, "")
			other.repeats++
			return true
		case isEqual:
			isEqualPart = true
		case other.payment == row.payment && sameApartFromRounding(other, row):
			all.remarks.add(row.Line, warning.RoundedRepeat, row.label())
			if row.cash.rounding < other.cash.rounding {
				other.Dividend = row.Dividend
				other.cash = row.cash
			}
			return true
		}
	}
	if isEqualPart {
		all.remarks.add(row.Line, warning.EqualParts, "")
	}
	return false
}

// sameApartFromRounding reports whether two amounts differ by less than the last digit of the less precise one, as
// after rounding or truncation. They must also be within 5%, so 0.1 and 0.125 are two dividends.
func sameApartFromRounding(a, b *dividendRow) bool {
	const (
		withinDigit = 2 - 1e-6 // times the rounding, which is half a digit
		maxShare    = 0.05
	)
	gap := math.Abs(a.Cash - b.Cash)
	isSameAmount := gap < withinDigit*max(a.cash.rounding, b.cash.rounding) && gap < maxShare*max(a.Cash, b.Cash)
	hasSameTerms := a.SecurityType == b.SecurityType && a.TaxRate == b.TaxRate && a.Currency == b.Currency
	return isSameAmount && hasSameTerms && isFrankedAlike(a, b)
}

func isFrankedAlike(a, b *dividendRow) bool { return math.Abs(a.FrankingPct-b.FrankingPct) <= 0.5 }

// toLoad returns the dividends to load. It omits totals, and estimates that a confirmed amount replaces, and warns of
// any dividend that may still be counted twice.
func (all *dividendRows) toLoad() []evidence.Dividend {
	var candidates []*dividendRow
	parts := map[market.Notice][]*dividendRow{}
	for _, row := range all.inOrder {
		if sameDay := all.byDay[row.key()]; row == sameDay[0] {
			parts[row.key()] = all.partsAmong(sameDay)
		}
		if slices.Contains(parts[row.key()], row) {
			candidates = append(candidates, row)
		}
	}
	var dividends []evidence.Dividend
	kept := map[market.Notice][]*dividendRow{}
	for _, row := range all.withoutYearTotals(candidates) {
		if row.isEstimate {
			all.remarks.add(row.Line, warning.EstimateLoaded, row.label())
		}
		earlier := kept[row.key()]
		if i := slices.IndexFunc(earlier, row.mayRestate); i >= 0 {
			all.remarks.add(row.Line, warning.Restated, fmt.Sprintf("%s, as on line %d", row.label(), earlier[i].Line))
		}
		kept[row.key()] = append(earlier, row)
		dividends = append(dividends, row.Dividend)
	}
	return dividends
}

// partsAmong returns the rows of one code and ex-date that are to be loaded.
func (all *dividendRows) partsAmong(sameDay []*dividendRow) []*dividendRow {
	if len(sameDay) == 1 {
		return sameDay
	}
	var parts []*dividendRow
	for _, row := range sameDay {
		if slices.ContainsFunc(sameDay, row.isReplacedBy) {
			all.remarks.add(row.Line, warning.EstimateReplaced, row.label())
		} else {
			parts = append(parts, row)
		}
	}
	parts = all.withoutTotals(all.withoutIncludedParts(parts))
	all.remarkOnOtherSecurities(parts)
	return parts
}

// mayBeSamePart reports whether two rows could be the same payment. A special dividend can match only another special.
func (row *dividendRow) mayBeSamePart(other *dividendRow) bool {
	if row.part == vocabulary.SpecialPart || other.part == vocabulary.SpecialPart {
		return row.part == other.part
	}
	return row.part == other.part || row.part == "" || other.part == ""
}

func (row *dividendRow) isReplacedBy(other *dividendRow) bool {
	return row.isEstimate && !other.isEstimate && row.mayBeSamePart(other)
}

// isSumOfCopies reports whether a row may be the total of equal parts that were taken for one row repeated.
func (row *dividendRow) isSumOfCopies(other *dividendRow) bool {
	return other.repeats > 0 && row.isSumOf(slices.Repeat([]*dividendRow{other}, 1+other.repeats))
}

// mayRestate reports whether two rows of one date look more like versions of a dividend than parts of one.
func (row *dividendRow) mayRestate(other *dividendRow) bool {
	const nearby = 0.1 // as far as an exchange rate may move before it is fixed
	isNear := math.Abs(row.Cash-other.Cash) < nearby*max(row.Cash, other.Cash)
	isSplitByFranking := math.Abs(row.FrankingPct-other.FrankingPct) == 100
	switch {
	case row.isSumOfCopies(other) || other.isSumOfCopies(row):
		return true
	case !row.mayBeSamePart(other) || row.Dividend.Dividend == other.Dividend.Dividend:
		return false
	case securities.IsOther(row.SecurityType, other.SecurityType) && other.SecurityType != evidence.UnknownType:
		return false
	case row.isRevised || other.isRevised:
		return true
	case isSplitByFranking || row.TaxRate != other.TaxRate:
		return false
	case row.part != "" && row.part == other.part:
		return true
	}
	return isFrankedAlike(row, other) && (isNear || row.Currency != other.Currency)
}
