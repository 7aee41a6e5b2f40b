package datacheck

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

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
	for _, firm := range lists.GroupBy(accounts, func(a utilisation.Account) string { return a.Code }) {
		findings = slices.Concat(findings, balanceBreaks(firm), balanceOutliers(firm), creditOutliers(firm))
	}
	sortFindings(findings)
	return findings
}

// AffectsYear reports whether a firm's distribution rate for that year would read the suspect figure.
func (f Finding) AffectsYear(a utilisation.Account) bool {
	return f.Code == a.Code && slices.Contains(f.years, a.Year)
}

func accountFinding(kind Kind, a utilisation.Account, message string, years ...market.IncomeYear) Finding {
	return Finding{Check: kind, Code: a.Code, Date: a.Year.End(), Message: message, years: years}
}

// dollars writes an amount with enough digits to show a difference that is more than rounding.
func dollars(amount float64) string {
	sign := ""
	if amount < 0 {
		sign = "−"
	}
	size, unit := math.Abs(amount), ""
	if size >= 1e6 {
		size, unit = size/1e6, "m"
	}
	return sign + "$" + strconv.FormatFloat(math.Round(size*1000)/1000, 'f', -1, 64) + unit
}

// balanceBreaks finds the opening balances that differ from the previous year's closing balance.
func balanceBreaks(firm []utilisation.Account) (findings []Finding) {
	for i := 1; i < len(firm); i++ {
		previous, a := firm[i-1], firm[i]
		if previous.Year != a.Year-1 || math.IsNaN(a.Opening) {
			continue
		}
		if math.Abs(a.Opening-previous.Closing) > roundingAllowance(previous, a) {
			message := fmt.Sprintf("%s opens with a balance of %s, but %s closed with %s",
				a.Year, dollars(a.Opening), previous.Year, dollars(previous.Closing))
			findings = append(findings, accountFinding(AccountBreak, a, message, previous.Year, a.Year))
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

// neighbours returns the range of the two values nearest to one in a series: those on either side of it, or at
// either end the next two. The series must have at least three values.
func neighbours(values []float64, i int) (low, high float64) {
	first := min(max(i-1, 0), len(values)-3)
	near := slices.Delete(slices.Clone(values[first:first+3]), i-first, i-first+1)
	return slices.Min(near), slices.Max(near)
}

// fewestValues is how many figures a firm needs before one can be out of line with the others.
const fewestValues = 3

// balance is a firm's balance at one 30 June.
type balance struct {
	account   utilisation.Account // the year that reports it
	isOpening bool
	amount    float64
	years     []market.IncomeYear // that read it
}

// balancesOf returns each closing balance, and each opening balance that no closing balance comes before.
func balancesOf(firm []utilisation.Account) (balances []balance) {
	for i, a := range firm {
		followsOn := i > 0 && firm[i-1].Year == a.Year-1
		switch {
		case followsOn && math.IsNaN(a.Opening):
			last := &balances[len(balances)-1]
			last.years = append(last.years, a.Year)
		case !followsOn && !math.IsNaN(a.Opening) && a.Year > firstComparableYear:
			balances = append(balances, balance{account: a, isOpening: true, amount: a.Opening, years: []market.IncomeYear{a.Year}})
		}
		balances = append(balances, balance{account: a, amount: a.Closing, years: []market.IncomeYear{a.Year}})
	}
	return balances
}

// yearlyFlow is the size of a firm's usual movement in a year: its median credits distributed, plus the median change
// between its balances other than the one being judged.
func yearlyFlow(firm []utilisation.Account, amounts []float64, judged int) float64 {
	others := slices.Delete(slices.Clone(amounts), judged, judged+1)
	var changes, credits []float64
	for i := 1; i < len(others); i++ {
		changes = append(changes, math.Abs(others[i]-others[i-1]))
	}
	for _, a := range firm {
		if !math.IsNaN(a.Distributed) {
			credits = append(credits, a.Distributed)
		}
	}
	slices.Sort(changes)
	change := changes[(len(changes)-1)/2] // the lower median, so that one other outlier cannot set it
	if credits == nil {
		return change
	}
	return change + lists.Median(credits)
}

// balanceOutliers finds the balances that are far from their neighbours, compared with what the firm pays and
// distributes in a year. A small balance can change many times over without any mistake.
func balanceOutliers(firm []utilisation.Account) (findings []Finding) {
	const (
		multiple  = 3 // of its neighbours, for a balance that is also a year or two of flows away from them
		manyYears = 6 // of flows, for any balance
	)
	balances := balancesOf(firm)
	if len(balances) < fewestValues {
		return nil
	}
	amounts := make([]float64, len(balances))
	for i, b := range balances {
		amounts[i] = b.amount
	}
	for i, b := range balances {
		low, high := neighbours(amounts, i)
		flow := yearlyFlow(firm, amounts, i)
		above, below := b.amount-high, low-b.amount
		isHigh := above > manyYears*flow || above > 2*flow && b.amount > multiple*high
		isLow := below > manyYears*flow || below > flow && b.amount < low/multiple
		wasPaidOut := !b.isOpening && below <= b.account.Distributed
		if flow == 0 || !isHigh && (!isLow || wasPaidOut) {
			continue
		}
		which := "closing"
		if b.isOpening {
			which = "opening"
		}
		message := fmt.Sprintf("the %s balance of %s is %s, against %s in the nearest other years",
			which, b.account.Year, dollars(b.amount), dollarRange(low, high))
		findings = append(findings, accountFinding(AccountOutlier, b.account, message, b.years...))
	}
	return findings
}

// creditOutliers finds the years whose credits are several times more, or less, than their neighbours'. A year with no
// dividend is no outlier, and nor is a special distribution that the balance paid for.
func creditOutliers(firm []utilisation.Account) (findings []Finding) {
	const timesMore, timesLess = 4, 5
	var paying []utilisation.Account
	var credits []float64
	for i, a := range firm {
		if math.IsNaN(a.Opening) && i > 0 {
			a.Opening = firm[i-1].Closing
		}
		if a.Distributed > 0 {
			paying = append(paying, a)
			credits = append(credits, a.Distributed)
		}
	}
	if len(credits) < fewestValues {
		return nil
	}
	for i, a := range paying {
		low, high := neighbours(credits, i)
		cameFromBalance := a.Opening-a.Closing >= (a.Distributed-high)/2
		if a.Distributed > timesMore*high && !cameFromBalance || a.Distributed < low/timesLess {
			message := fmt.Sprintf("the credits distributed in %s are %s, against %s in the nearest other years",
				a.Year, dollars(a.Distributed), dollarRange(low, high))
			findings = append(findings, accountFinding(AccountOutlier, a, message, a.Year))
		}
	}
	return findings
}

func dollarRange(low, high float64) string {
	if dollars(low) == dollars(high) {
		return dollars(low)
	}
	return dollars(low) + " and " + dollars(high)
}
