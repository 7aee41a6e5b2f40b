package formulas

import (
	"fmt"
	"math"
	"strings"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

// lastYearOnOldBasis is the last whose opening balance was kept in frankable dividends, and not in tax paid.
const lastYearOnOldBasis market.IncomeYear = 2002

const accountsID = "accounts"

// accountSheets writes company accounts as utilisation.FromAccounts adds them up.
type accountSheets struct {
	result       *sections.AccountsResult
	years, firms *dataSheet
	first, last  string // the cells of the window, as another sheet refers to them

	counted map[firmYear]bool
	payouts map[string]utilisation.Payout
	reasons map[string][]string // why a firm is excluded
}

type firmYear struct {
	code string
	year market.IncomeYear
}

func newAccountSheets(d *derivation, a *sections.AccountsResult) *accountSheets {
	s := &accountSheets{
		result:  a,
		counted: map[firmYear]bool{},
		payouts: map[string]utilisation.Payout{},
		reasons: map[string][]string{},
	}
	for _, year := range a.Years {
		s.counted[firmYear{code: year.Code, year: year.Year}] = true
	}
	for _, firm := range a.Firms {
		s.payouts[firm.Code] = firm
	}
	for _, x := range a.Exclusions {
		for _, firm := range x.Firms {
			s.reasons[firm] = append(s.reasons[firm], "Excluded: "+x.Reason)
		}
	}
	s.firms = d.newDataSheet(firmsName, "The distribution rate of each firm, over the years that count",
		narrow("Firm"), narrow("Included (1 or 0)"), narrow("Years counted"), wide("Credits distributed"),
		wide("Rise in the balance"), narrow("F"), wide("Notes"))
	s.years = d.newDataSheet(accountsName, "Franking accounts by firm and year, in Australian dollars of tax paid",
		narrow("Firm"), narrow("Year to 30 June"), wide("Opening balance, if given"), wide("Closing balance"),
		wide("Credits distributed"), wide("Opening balance, or else last year's closing"), narrow("Counted (1 or 0)"),
		wide("Credits counted"), wide("Rise counted"))
	return s
}

// payoutRate is the formula of credits distributed over credits created, which are those plus the rise in the balance.
func payoutRate(distributed, rise string) string {
	return onlyIf(distributed+"+"+rise+">0", fmt.Sprintf("%[1]s/(%[1]s+%[2]s)", distributed, rise))
}

func (d *derivation) accounts(a *sections.AccountsResult) {
	s := newAccountSheets(d, a)
	d.title("F from company accounts")
	first, last := d.yearWindow(a.Window.From, a.Window.To)
	s.first = onSheet(derivationName, first)
	s.last = onSheet(derivationName, last)
	for _, years := range lists.GroupBy(a.Sample.All, func(year utilisation.Account) string { return year.Code }) {
		s.firm(years)
	}
	isClean := d.textCount(first, last, s.firms.column("B"), s.years.columns("C", "E"))
	p := a.Pooled
	d.labelled("Years of accounts counted", computed(document.Count, "SUM("+s.firms.column("C")+")", float64(p.Years)))
	distributed := d.labelled("Credits distributed, D", computed(dollars, "SUM("+s.firms.column("D")+")", p.Distributed))
	rise := d.labelled("Rise in the franking balances, ΔB", computed(dollars, "SUM("+s.firms.column("E")+")", p.Rise))
	rate := optional(ratio, onlyIf(isClean, payoutRate(distributed, rise)), p.Rate)
	d.provide(accountsID, d.labelled("F from company accounts: D/(D + ΔB)", rate))
	d.say(fmt.Sprintf("The data are on the sheet “%s”, and “%s” includes or excludes each firm. A year counts if it is "+
		"after %s, and has both balances and its credits.", accountsName, firmsName, lastYearOnOldBasis))
	d.say("The accounts are as loaded, with each firm under its latest code. " +
		"Any franked dividends became credits at t/(1 − t). " +
		"Any foreign balance was converted at the rate of its 30 June, and foreign credits at the year's mean rate.")
}

// firm writes a firm's years, and its row of totals.
func (s *accountSheets) firm(years []utilisation.Account) {
	code := years[0].Code
	included := onSheet(firmsName, fmt.Sprint("$B$", s.firms.row()+1))
	top := s.years.row() + 1
	for i, year := range years {
		var before *utilisation.Account
		if i > 0 && years[i-1].Year == year.Year-1 {
			before = &years[i-1]
		}
		s.year(year, before, included)
	}
	sum := func(column string) string {
		return "SUM(" + onSheet(accountsName, fmt.Sprintf("%[1]s%[2]d:%[1]s%[3]d", column, top, s.years.row())) + ")"
	}
	notes := s.reasons[code]
	isIncluded := notes == nil
	if old := s.result.Sample.OldCodes(code); len(old) > 0 {
		notes = append([]string{"Formerly " + strings.Join(old, ", ") + "."}, notes...)
	}
	p := s.payouts[code]
	s.firms.add(
		text(code),
		input(identifier, oneIf(isIncluded)),
		computed(document.Count, sum("G"), float64(p.Years)),
		computed(dollars, sum("H"), p.Distributed),
		computed(dollars, sum("I"), p.Rise),
		optional(ratio, payoutRate("D#", "E#"), p.Rate),
		text(strings.Join(notes, " ")),
	)
}

// year writes one year of a firm. before is its accounts of the year before, or nil.
func (s *accountSheets) year(a utilisation.Account, before *utilisation.Account, included string) {
	opening := a.Opening
	openingFormula := ifNumber("C#", "C#")
	if before != nil {
		closing := fmt.Sprint("D", s.years.row())
		openingFormula = "IF(ISNUMBER(C#),C#," + ifNumber(closing, closing) + ")"
		if math.IsNaN(opening) {
			opening = before.Closing
		}
	}
	isCounted := s.counted[firmYear{code: a.Code, year: a.Year}]
	var distributed, rise float64
	if isCounted {
		distributed = a.Distributed
		rise = a.Closing - opening
	}
	counts := fmt.Sprintf("IF(AND(%s=1,B#>=%s,B#<=%s,B#>%v,COUNT(D#:F#)=3),1,0)",
		included, s.first, s.last, yearToJune(lastYearOnOldBasis))
	s.years.add(
		text(a.Code),
		identifier.Of(yearToJune(a.Year)),
		input(dollars, a.Opening),
		input(dollars, a.Closing),
		input(dollars, a.Distributed),
		optional(dollars, openingFormula, known(opening)),
		computed(identifier, counts, oneIf(isCounted)),
		computed(dollars, "IF(G#=1,E#,0)", distributed),
		computed(dollars, "IF(G#=1,D#-F#,0)", rise),
	)
}

func oneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
