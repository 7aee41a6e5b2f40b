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
	payment    string // its cells that give the kind of payment
	others     string // its cells that are not read
	part       string // as [vocabulary.PartOf] gives it
	isEstimate bool
	isRevised  bool // it mentions another version

	isTotal     bool // it is labelled as the total of other rows
	isWholeYear bool // it is labelled "Full year", which may mean a final dividend or the year's total
	isIncluded  bool // it is labelled as a part of another row's amount
}

func (l *dividendRow) key() market.Notice { return market.Notice{Code: l.Code, Date: l.ExDate} }

func (l *dividendRow) label() string { return l.Code + " " + l.ExDate.String() }

// describe reads the row's words. They tell two parts of a dividend, such as a final and a special,
// from one part listed twice.
func describe(r *cursor) description {
	named := r.text(r.column(dividendTypeField.name))
	payment := []string{named}
	others := []string{r.text(r.column("payment_date")), r.text(r.column("record_date"))}
	var d description
	if named != "" {
		d = classOfWords(named)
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
			others = append(others, cell)
		}
		if cell == "" || u.isAboutFirmOrPlan {
			continue
		}
		said := u.classify(cell).said
		if d.part == "" || said.part == vocabulary.SpecialPart && u.isPaymentType {
			d.part = said.part
		}
		d.isEstimate = d.isEstimate || said.isEstimate || u.flagsEstimate(cell)
		d.isRevised = d.isRevised || said.isRevised
		d.isTotal = d.isTotal || said.isTotal
		d.isWholeYear = d.isWholeYear || said.isWholeYear
		d.isIncluded = d.isIncluded || said.isIncluded
	}
	d.payment = strings.ToLower(strings.Join(payment, "\x00"))
	d.others = strings.ToLower(strings.Join(others, "\x00"))
	return d
}

func classOfWords(cell string) description {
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

func (all *dividendRows) add(l *dividendRow) {
	all.inOrder = append(all.inOrder, l)
	all.byDay[l.key()] = append(all.byDay[l.key()], l)
}

// isRepeat reports whether an earlier row of that code and date is the same dividend. Of two
// roundings, the finer stands.
func (all *dividendRows) isRepeat(own *dividendRow) bool {
	isEqualPart := false
	for _, other := range all.byDay[own.key()] {
		isEqual := other.Dividend.Dividend == own.Dividend.Dividend
		switch {
		case other.isEstimate != own.isEstimate || other.isTotal != own.isTotal:
		case isEqual && other.description == own.description:
			all.remarks.add(own.Line, warning.RepeatedRows, "")
			other.repeats++
			return true
		case isEqual:
			isEqualPart = true
		case other.payment == own.payment && sameApartFromRounding(other, own):
			all.remarks.add(own.Line, warning.RoundedRepeat, own.label())
			if own.cash.rounding < other.cash.rounding {
				other.Dividend = own.Dividend
				other.cash = own.cash
			}
			return true
		}
	}
	if isEqualPart {
		all.remarks.add(own.Line, warning.EqualParts, "")
	}
	return false
}

// sameApartFromRounding allows for rounding or cutting to the coarser's last digit, if that moves it by
// under 5%: 0.1 and 0.125 are two dividends.
func sameApartFromRounding(a, b *dividendRow) bool {
	const withinDigit = 2 - 1e-6
	gap := math.Abs(a.Cash - b.Cash)
	return gap < withinDigit*max(a.cash.rounding, b.cash.rounding) && gap < 0.05*max(a.Cash, b.Cash) &&
		isFrankedAlike(a, b) && a.SecurityType == b.SecurityType && a.TaxRate == b.TaxRate && a.Currency == b.Currency
}

func isFrankedAlike(a, b *dividendRow) bool { return math.Abs(a.FrankingPct-b.FrankingPct) <= 0.5 }

// toLoad returns the dividends without totals, or estimates that a confirmed amount replaces. It warns of
// any that may still be counted twice.
func (all *dividendRows) toLoad() []evidence.Dividend {
	var candidates []*dividendRow
	parts := map[market.Notice][]*dividendRow{}
	for _, l := range all.inOrder {
		if sameDay := all.byDay[l.key()]; l == sameDay[0] {
			parts[l.key()] = all.partsAmong(sameDay)
		}
		if slices.Contains(parts[l.key()], l) {
			candidates = append(candidates, l)
		}
	}
	var dividends []evidence.Dividend
	kept := map[market.Notice][]*dividendRow{}
	for _, l := range all.withoutYearTotals(candidates) {
		if l.isEstimate {
			all.remarks.add(l.Line, warning.EstimateLoaded, l.label())
		}
		earlier := kept[l.key()]
		if i := slices.IndexFunc(earlier, l.mayRestate); i >= 0 {
			all.remarks.add(l.Line, warning.Restated, fmt.Sprintf("%s, as on line %d", l.label(), earlier[i].Line))
		}
		kept[l.key()] = append(earlier, l)
		dividends = append(dividends, l.Dividend)
	}
	return dividends
}

// partsAmong returns the rows of one code and ex-date that are to be loaded.
func (all *dividendRows) partsAmong(sameDay []*dividendRow) []*dividendRow {
	if len(sameDay) == 1 {
		return sameDay
	}
	var parts []*dividendRow
	for _, l := range sameDay {
		if slices.ContainsFunc(sameDay, l.isReplacedBy) {
			all.remarks.add(l.Line, warning.EstimateReplaced, l.label())
		} else {
			parts = append(parts, l)
		}
	}
	parts = all.withoutTotals(all.withoutIncludedParts(parts))
	all.remarkOnOtherSecurities(parts)
	return parts
}

// mayBeSamePart is false of a final and a special, or of a special and a row that does not say.
func (l *dividendRow) mayBeSamePart(other *dividendRow) bool {
	if l.part == vocabulary.SpecialPart || other.part == vocabulary.SpecialPart {
		return l.part == other.part
	}
	return l.part == other.part || l.part == "" || other.part == ""
}

func (l *dividendRow) isReplacedBy(other *dividendRow) bool {
	return l.isEstimate && !other.isEstimate && l.mayBeSamePart(other)
}

// isSumOfCopies reports whether a row may be the total of equal parts that were taken for one row repeated.
func (l *dividendRow) isSumOfCopies(other *dividendRow) bool {
	return other.repeats > 0 && l.isSumOf(slices.Repeat([]*dividendRow{other}, 1+other.repeats))
}

// mayRestate reports whether two rows of one date look more like versions of a dividend than parts of one.
func (l *dividendRow) mayRestate(other *dividendRow) bool {
	const nearby = 0.1 // as far as an exchange rate may move before it is fixed
	isNear := math.Abs(l.Cash-other.Cash) < nearby*max(l.Cash, other.Cash)
	isSplitByFranking := math.Abs(l.FrankingPct-other.FrankingPct) == 100
	switch {
	case l.isSumOfCopies(other) || other.isSumOfCopies(l):
		return true
	case !l.mayBeSamePart(other) || l.Dividend.Dividend == other.Dividend.Dividend:
		return false
	case securities.IsOther(l.SecurityType, other.SecurityType) && other.SecurityType != evidence.UnknownType:
		return false
	case l.isRevised || other.isRevised:
		return true
	case isSplitByFranking || l.TaxRate != other.TaxRate:
		return false
	case l.part != "" && l.part == other.part:
		return true
	}
	return isFrankedAlike(l, other) && (isNear || l.Currency != other.Currency)
}
