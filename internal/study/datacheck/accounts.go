package datacheck

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"golang.org/x/text/number"

	"example.com/gamma/internal/support/lists"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

// firstComparableYear is the first whose closing balance is in tax paid. Earlier balances are on another basis.
const firstComparableYear market.IncomeYear = 2002

// Accounts checks company franking accounts, each firm under one code. A finding is dated at the end of its income year.
func Accounts(accounts []utilisation.Account) (findings []Finding) {
	accounts = slices.DeleteFunc(slices.Clone(accounts), func(a utilisation.Account) bool { return a.Year < firstComparableYear })
	slices.SortFunc(accounts, func(a, b utilisation.Account) int {
		return cmp.Or(cmp.Compare(a.Code, b.Code), cmp.Compare(a.Year, b.Year))
	})
	pooled := utilisation.FromAccounts(accounts, 0, 0)
	material := materialShare * math.Abs(pooled.Pooled.Distributed+pooled.Pooled.Rise)
	for _, firm := range lists.GroupBy(accounts, func(a utilisation.Account) string { return a.Code }) {
		findings = slices.Concat(findings, balanceBreaks(firm), balanceOutliers(firm, material), creditOutliers(firm, material))
	}
	findings = append(findings, oversizedFirm(accounts, pooled.Firms)...)
	sortFindings(findings)
	return findings
}

// AffectsYear reports whether a firm's distribution rate for that year would read the suspect figure.
func (f Finding) AffectsYear(a utilisation.Account) bool {
	return f.Code == a.Code && slices.Contains(f.years, a.Year)
}

func accountFinding(kind Kind, a utilisation.Account, text string, years ...market.IncomeYear) Finding {
	return Finding{Check: kind, Code: a.Code, Date: a.Year.End(), Message: text, years: years}
}

// dollars writes an amount to four significant digits, which show any difference that is more than rounding.
func dollars(amount float64) string {
	sign := ""
	if amount < 0 {
		sign = "−"
	}
	size := math.Abs(amount)
	unit := ""
	if size >= 1e6 {
		size /= 1e6
		unit = "m"
	}
	return sign + "$" + message.NewPrinter(language.English).Sprint(number.Decimal(size, number.Precision(4))) + unit
}

// balanceBreaks finds the opening balances that differ from the previous year's closing balance.
func balanceBreaks(firm []utilisation.Account) (findings []Finding) {
	for i := 1; i < len(firm); i++ {
		previous := firm[i-1]
		a := firm[i]
		if previous.Year != a.Year-1 || math.IsNaN(a.Opening) {
			continue
		}
		if math.Abs(a.Opening-previous.Closing) > roundingAllowance(previous, a) {
			text := fmt.Sprintf("%s opens with a balance of %s, but %s closed with %s",
				a.Year, dollars(a.Opening), previous.Year, dollars(previous.Closing))
			findings = append(findings, accountFinding(AccountBreak, a, text, previous.Year, a.Year))
		}
	}
	return findings
}

// roundingAllowance is how far two reports of one balance can differ by rounding: one unit of the coarser report,
// or half a unit where the balance is only a few units. It is at least 0.1%, since converted figures show no unit.
func roundingAllowance(previous, a utilisation.Account) float64 {
	size := max(math.Abs(previous.Closing), math.Abs(a.Opening))
	unit := max(reportingUnit(previous), reportingUnit(a))
	if size < 20*unit {
		unit /= 2
	}
	return max(unit, 0.001*size)
}

// reportingUnit is the coarsest usual unit of an annual report that a year's balances are multiples of.
func reportingUnit(a utilisation.Account) float64 {
	for _, unit := range []float64{1e6, 1e5, 1e3, 1} {
		isMultiple := func(balance float64) bool { return math.Abs(math.Remainder(balance, unit)) < 1e-3 }
		if a.Closing != 0 && isMultiple(a.Closing) && (math.IsNaN(a.Opening) || isMultiple(a.Opening)) {
			return unit
		}
	}
	return 0
}
