package datacheck

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/gamma/internal/support/lists"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

// A figure is an outlier only if two things hold: it is far from the firm's nearest other figures, and the tax payment
// that it implies is abnormal too. A special dividend or a dividend cut moves the balance the other way, and leaves the
// implied tax as it was. A mistyped figure does not.

// materialShare is the share of all firms' tax at which an error could move F by about 0.01. An error that large is
// reported on weaker evidence.
const materialShare = 0.01

// withOpenings fills each missing opening balance from the previous year's closing balance.
func withOpenings(firm []utilisation.Account) []utilisation.Account {
	filled := slices.Clone(firm)
	for i := 1; i < len(filled); i++ {
		if math.IsNaN(filled[i].Opening) && filled[i-1].Year == filled[i].Year-1 {
			filled[i].Opening = filled[i-1].Closing
		}
	}
	return filled
}

// impliedTax is the credits that a year created. It is NaN if the year lacks a figure.
func impliedTax(a utilisation.Account) float64 { return a.Distributed + a.Closing - a.Opening }

// usualTax is a firm's median implied tax, leaving out the years in doubt, or its median credits if they are larger.
func usualTax(firm []utilisation.Account, suspectYears []market.IncomeYear) float64 {
	var taxes, credits []float64
	for _, a := range firm {
		if tax := impliedTax(a); !math.IsNaN(tax) && !slices.Contains(suspectYears, a.Year) {
			taxes = append(taxes, tax)
		}
		if a.Distributed > 0 {
			credits = append(credits, a.Distributed)
		}
	}
	return max(medianOrZero(taxes), medianOrZero(credits))
}

// isSteady reports whether the firm has two or more years besides those in doubt, and all imply about the usual tax.
func isSteady(firm []utilisation.Account, suspectYears []market.IncomeYear, usual float64) bool {
	const tolerance = 0.15
	others := slices.DeleteFunc(slices.Clone(firm), func(a utilisation.Account) bool {
		return slices.Contains(suspectYears, a.Year) || math.IsNaN(impliedTax(a))
	})
	isUnusual := func(a utilisation.Account) bool { return math.Abs(impliedTax(a)/usual-1) > tolerance }
	return len(others) >= 2 && !slices.ContainsFunc(others, isUnusual)
}

func medianOrZero(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return lists.Median(values)
}

// neighbours returns the range of the two values nearest to one in a series: those on either side of it, or at
// either end the next two. In a series of two, it is the other value.
func neighbours(values []float64, i int) (low, high float64) {
	first := max(0, min(i-1, len(values)-3))
	near := slices.Delete(slices.Clone(values[first:min(first+3, len(values))]), i-first, i-first+1)
	return slices.Min(near), slices.Max(near)
}

// balance is a firm's balance at one 30 June, with the years whose implied tax depends on it.
type balance struct {
	amount float64
	closes *utilisation.Account
	opens  *utilisation.Account // nil if the next year reports a different opening balance, which is a break
}

// balancesOf returns each closing balance, and each opening balance that no closing balance comes before.
func balancesOf(firm []utilisation.Account) (balances []balance) {
	for i := range firm {
		a := &firm[i]
		isConsecutive := i > 0 && firm[i-1].Year == a.Year-1
		switch {
		case isConsecutive && math.Abs(a.Opening-firm[i-1].Closing) <= roundingAllowance(firm[i-1], *a):
			balances[len(balances)-1].opens = a
		case !isConsecutive && !math.IsNaN(a.Opening) && a.Year > firstComparableYear:
			balances = append(balances, balance{amount: a.Opening, opens: a})
		}
		balances = append(balances, balance{amount: a.Closing, closes: a})
	}
	return balances
}

func (b balance) years() (years []market.IncomeYear) {
	for _, a := range []*utilisation.Account{b.closes, b.opens} {
		if a != nil {
			years = append(years, a.Year)
		}
	}
	return years
}

// abnormality scores a year's implied tax, in the direction in which an error would have pushed it. A score of 1 is
// rare in correct accounts: a payment of 3.5 times the usual tax, or a refund of half of it.
func abnormality(a utilisation.Account, usual float64, isPushedUp bool) float64 {
	excess := impliedTax(a)/usual - 1
	if isPushedUp {
		return excess / 2.5
	}
	return -excess / 1.5
}

// abnormality is the mean score of the years that depend on the balance, or NaN if none has all its figures.
func (b balance) abnormality(usual float64, isTooHigh bool) float64 {
	var scores []float64
	if b.closes != nil {
		scores = append(scores, abnormality(*b.closes, usual, isTooHigh))
	}
	if b.opens != nil {
		scores = append(scores, abnormality(*b.opens, usual, !isTooHigh))
	}
	scores = slices.DeleteFunc(scores, math.IsNaN)
	if len(scores) == 0 {
		return math.NaN()
	}
	return (scores[0] + scores[len(scores)-1]) / 2
}

// balanceOutliers finds the balances that are out of line. A small balance can change many times over without a mistake.
func balanceOutliers(firm []utilisation.Account, material float64) (findings []Finding) {
	const (
		farMultiple = 4   // of the nearest balances
		extreme     = 2   // an abnormality that is enough at any multiple
		slight      = 0.4 // an abnormality that is enough for a far balance, if the firm is steady or F could move
	)
	firm = withOpenings(firm)
	balances := balancesOf(firm)
	if len(balances) < 2 {
		return nil
	}
	amounts := make([]float64, len(balances))
	for i, b := range balances {
		amounts[i] = b.amount
	}
	for i, b := range balances {
		low, high := neighbours(amounts, i)
		distance := max(b.amount-high, low-b.amount)
		usual := cmp.Or(usualTax(firm, b.years()), material) // the fallback is for a firm with no other tax or credits
		if distance <= 0 {
			continue
		}
		score := b.abnormality(usual, b.amount > high)
		differsBy := func(multiple float64) bool { // a balance of zero is not a mistyped digit
			return b.amount > multiple*high || (b.amount < low/multiple && b.amount != 0)
		}
		isExtreme := score > extreme && distance > 2*usual
		isAboutTenfold := differsBy(6) && !differsBy(12)
		isFarAndAbnormal := score > 1 && differsBy(farMultiple)
		isMisplacedDigit := score > slight && isAboutTenfold && isSteady(firm, b.years(), usual)
		hasWeakerEvidence := (score > slight && differsBy(farMultiple)) || (score > 1 && differsBy(2))
		isMaterial := distance > material && hasWeakerEvidence
		isSecondOfPair := len(balances) == 2 && len(findings) > 0
		if (isExtreme || isFarAndAbnormal || isMisplacedDigit || isMaterial) && !isSecondOfPair {
			findings = append(findings, b.finding(low, high))
		}
	}
	return findings
}

func (b balance) finding(low, high float64) Finding {
	which := "closing"
	if b.closes == nil {
		which = "opening"
	}
	year := cmp.Or(b.closes, b.opens)
	text := fmt.Sprintf("the %s balance of %s is %s, against %s",
		which, year.Year, dollars(b.amount), nearest("balance", low, high))
	return accountFinding(AccountOutlier, *year, text, b.years()...)
}

// creditOutliers finds the years whose credits are several times more, or less, than in the nearest years, where the
// balance does not account for the difference. A year with no dividend is no outlier.
func creditOutliers(firm []utilisation.Account, material float64) (findings []Finding) {
	const (
		timesMore     = 4
		timesLess     = 6
		timesUsualTax = 6 // enough for an excess that could move F, since a neighbour may itself be a special dividend
	)
	firm = withOpenings(firm)
	paying := slices.DeleteFunc(slices.Clone(firm), func(a utilisation.Account) bool { return !(a.Distributed > 0) })
	if len(paying) < 2 {
		return nil
	}
	credits := make([]float64, len(paying))
	for i, a := range paying {
		credits[i] = a.Distributed
	}
	for i, a := range paying {
		low, high := neighbours(credits, i)
		others := slices.DeleteFunc(slices.Clone(firm), func(other utilisation.Account) bool { return other.Year == a.Year })
		usual := usualTax(others, nil)
		tax := impliedTax(a)
		isMaterial := a.Distributed-high > material && a.Distributed > timesUsualTax*usual
		isHigh := a.Distributed > timesMore*high || isMaterial
		isLow := a.Distributed < low/timesLess && len(paying) > 2 // of two, the larger is reported
		stayedInBalance := tax > usual-(low-a.Distributed)/2
		ranOut := a.Closing < a.Distributed && a.Opening < low // the firm had no more credits to distribute
		isTaxOrdinary := tax < 3*usual
		isExplained := (isHigh && isTaxOrdinary) || (isLow && (stayedInBalance || ranOut))
		isOutOfLine := isHigh || isLow
		if !isOutOfLine || isExplained {
			continue
		}
		years := []market.IncomeYear{a.Year}
		if len(paying) == 2 { // either could be the wrong one
			years = append(years, paying[1-i].Year)
		}
		text := fmt.Sprintf("the credits distributed in %s are %s, against %s",
			a.Year, dollars(a.Distributed), nearest("year", low, high))
		findings = append(findings, accountFinding(AccountOutlier, a, text, years...))
	}
	return findings
}

func nearest(noun string, low, high float64) string {
	if dollars(low) == dollars(high) {
		return fmt.Sprintf("%s for the nearest other %s", dollars(low), noun)
	}
	return fmt.Sprintf("%s and %s for the nearest other %ss", dollars(low), dollars(high), noun)
}

// oversizedFirm finds a firm that dwarfs every other, as it would if all its figures were in the wrong unit.
func oversizedFirm(accounts []utilisation.Account, firms []utilisation.Payout) []Finding {
	const (
		fewestFirms = 10
		multiple    = 20
	)
	if len(firms) < fewestFirms {
		return nil
	}
	yearly := func(p utilisation.Payout) float64 { return p.Distributed / float64(p.Years) }
	firms = slices.SortedFunc(slices.Values(firms), func(a, b utilisation.Payout) int { return cmp.Compare(yearly(b), yearly(a)) })
	largest := firms[0]
	next := firms[1]
	if yearly(largest) <= multiple*yearly(next) {
		return nil
	}
	own := slices.DeleteFunc(slices.Clone(accounts), func(a utilisation.Account) bool { return a.Code != largest.Code })
	var years []market.IncomeYear
	for _, a := range own {
		years = append(years, a.Year)
	}
	if slices.ContainsFunc(own, func(a utilisation.Account) bool { return a.Distributed > 0 && a.Distributed < yearly(next) }) {
		return nil // only some years are too large, and those have findings of their own
	}
	const format = "the firm distributes %s of credits a year, against %s for the next largest, so the unit may be wrong"
	text := fmt.Sprintf(format, dollars(yearly(largest)), dollars(yearly(next)))
	return []Finding{accountFinding(AccountOutlier, own[len(own)-1], text, years...)}
}
