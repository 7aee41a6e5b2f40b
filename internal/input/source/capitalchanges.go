package source

import (
	"fmt"
	"regexp"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

var capitalChangeSchema = schema{
	needsCode: true,
	harmless:  vocabulary.HarmlessBesideCapitalChanges,
	fields:    []field{codeField, datesField("date", vocabulary.ChangeDate).asRequired()},
}

// readCapitalChanges skips the rows of a list of corporate actions that change no capital, such as its dividends.
// Loading those would exclude each dividend from the sample, as being near a capital change.
func readCapitalChanges(s *scan) error {
	code := s.column("code")
	date := s.column("date")
	actions := findActionColumns(s.unread.columns)
	return collect(s, &s.out.CapitalChanges, func(r *cursor) (evidence.Notice, bool) {
		n := evidence.Notice{
			Origin:       r.origin(),
			Notice:       market.Notice{Code: r.code(code), Date: r.date(date)},
			AffectsPrice: true,
		}
		if r.ok() && actions.showNoChange(r.row.Row) {
			r.remark(warning.NoCapitalChange, fmt.Sprintf("%s on line %d", n.Code, r.row.Line))
			return n, false
		}
		return n, r.ok()
	})
}

// actionColumns are the unread columns that say what kind of corporate action a row is.
type actionColumns struct {
	splits    []*unreadColumn // the ratio of a split, which vendors write as 0 or 1 where there is none
	ratios    []*unreadColumn // any other ratio or factor
	dividends []*unreadColumn // the cash paid
	types     []*unreadColumn
}

var (
	splitHeading    = regexp.MustCompile(`split`)
	ratioHeading    = regexp.MustCompile(`ratio\b|factor`)
	dividendHeading = regexp.MustCompile(`\b(div|divs|divcash|dividends?|dps|distributions?)\b`)
	dividendAction  = regexp.MustCompile(`(?i)\b(div|dvca|dividends?|distributions?|interim|final)\b`)
	// otherAction is the rest of a company's calendar, which leaves its shares as they are.
	otherAction = regexp.MustCompile(
		`(?i)\b(agm|egm|meeting|results?|earnings|report|(name|code|ticker|symbol) change|change of (name|code|ticker))\b`,
	)
)

func findActionColumns(columns []*unreadColumn) (found actionColumns) {
	for _, u := range columns {
		heading := vocabulary.Lower(u.header)
		switch {
		case u.isPaymentType && u.numbers == 0:
			found.types = append(found.types, u)
		case splitHeading.MatchString(heading):
			found.splits = append(found.splits, u)
			u.wasUsed = true
		case ratioHeading.MatchString(heading):
			found.ratios = append(found.ratios, u)
			u.wasUsed = true
		case dividendHeading.MatchString(heading):
			found.dividends = append(found.dividends, u)
		}
	}
	for _, u := range found.dividends {
		u.wasUsed = len(found.splits)+len(found.ratios)+len(found.types) > 0
	}
	return found
}

// showNoChange is true of a row that is called a dividend or a meeting, has a split of 0 or 1, or has cash and no ratio.
// Any sign of a real change outranks those.
func (a actionColumns) showNoChange(row table.Row) bool {
	isNoChange := false
	for _, u := range a.types {
		cell := row.Cell(u.index)
		if cell != "" && u.classify(cell).notCash {
			return false
		}
		isNoChange = isNoChange || dividendAction.MatchString(cell) || otherAction.MatchString(cell)
	}
	for _, u := range a.splits {
		cell := row.Cell(u.index)
		if isRatio(cell) {
			return false
		}
		isNoChange = isNoChange || table.IsNumber(cell)
	}
	for _, u := range a.ratios {
		if isRatio(row.Cell(u.index)) {
			return isNoChange && len(a.types) > 0 // a dividend has an adjustment factor too
		}
	}
	for _, u := range a.dividends {
		cell := row.Cell(u.index)
		hasRatioColumn := len(a.splits)+len(a.ratios) > 0
		hasCash := table.IsNumber(cell) && !isZero(cell)
		isNoChange = isNoChange || (hasRatioColumn && hasCash)
	}
	return isNoChange
}

// isRatio reports whether a cell gives a ratio that changes the number of shares.
func isRatio(cell string) bool {
	if table.IsNumber(cell) {
		value := parseWithEitherMark(cell).Times10(0)
		return value != 0 && value != 1
	}
	return !table.Missing(cell) && !table.Dash(cell)
}
