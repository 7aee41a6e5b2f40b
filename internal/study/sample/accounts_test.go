package sample

import (
	"fmt"
	"math"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/study/settings"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

// account has no opening balance, and distributes 50.
func account(code string, year market.IncomeYear, closing float64) utilisation.Account {
	return utilisation.Account{Code: code, Year: year, Opening: math.NaN(), Closing: closing, Distributed: 50}
}

func describe(accounts []utilisation.Account) (rows []string) {
	for _, a := range accounts {
		rows = append(rows, fmt.Sprint(a.Code, " ", a.Year, " ", a.Opening, "→", a.Closing))
	}
	return rows
}

func warningCodes(warnings []warning.Warning) (codes []warning.Code) {
	for _, w := range warnings {
		codes = append(codes, w.Code)
	}
	return codes
}

func TestARenamedFirmHasOneSetOfAccountsHoweverTheyAreFiled(t *testing.T) {
	want := []string{"NEW 2010-11 100→110", "NEW 2011-12 110→120"}
	for name, codes := range map[string][3][]string{
		"under the code of the time":   {{"OLD"}, {"NEW"}, {"NEW"}},
		"late in changing":             {{"OLD"}, {"OLD"}, {"NEW"}},
		"all under the old code":       {{"OLD"}, {"OLD"}, {"OLD"}},
		"all under the new code":       {{"NEW"}, {"NEW"}, {"NEW"}},
		"with every year filed twice":  {{"OLD", "NEW"}, {"OLD", "NEW"}, {"NEW", "OLD"}},
		"with one year filed twice":    {{"OLD"}, {"OLD", "NEW"}, {"NEW"}},
		"with the earlier year copied": {{"NEW", "OLD"}, {"NEW"}, {"NEW"}},
	} {
		var in evidence.Inputs
		in.Market.CodeChanges = []market.CodeChange{{OldCode: "OLD", NewCode: "NEW", Date: market.NewDate(2011, 1, 10)}}
		for i, filedAs := range codes {
			for _, code := range filedAs {
				in.Accounts = append(in.Accounts, account(code, 2009+market.IncomeYear(i), 100+10*float64(i)))
			}
		}
		a := Must(ChooseAccounts(in, settings.UtilisationSettings{}))
		Equal(t, name, describe(a.Counted()), want)
		Equal(t, name+": warnings", a.Warnings, nil)

		byOldCode := settings.UtilisationSettings{Exclusions: []settings.FirmExclusion{{Code: "OLD", Reason: "a bank"}}}
		Equal(t, name+": excluded by its old code", len(Must(ChooseAccounts(in, byOldCode)).Counted()), 0)
	}
}

func TestCopiesOfAYearThatDisagreeAreWarnedOf(t *testing.T) {
	in := evidence.Inputs{Accounts: []utilisation.Account{account("NEW", 2009, 999), account("OLD", 2009, 100), account("NEW", 2010, 110)}}
	in.Market.CodeChanges = []market.CodeChange{{OldCode: "OLD", NewCode: "NEW", Date: market.NewDate(2011, 1, 10)}}
	a := Must(ChooseAccounts(in, settings.UtilisationSettings{}))
	Equal(t, "the years", describe(a.Counted()), []string{"NEW 2010-11 100→110"})
	Contains(t, a.Warnings[0].String(), "OLD and NEW in 2009-10")
}

func TestACodeThatPassedToAnotherFirmIsTwoFirms(t *testing.T) {
	in := evidence.Inputs{Accounts: []utilisation.Account{
		account("ABC", 2009, 100), account("XYZ", 2010, 110),
		account("DEF", 2011, 7), account("ABC", 2012, 8),
	}}
	in.Market.CodeChanges = []market.CodeChange{
		{OldCode: "ABC", NewCode: "XYZ", Date: market.NewDate(2010, 9, 1)},
		{OldCode: "DEF", NewCode: "ABC", Date: market.NewDate(2012, 9, 1)},
	}
	a := Must(ChooseAccounts(in, settings.UtilisationSettings{}))
	Equal(t, "the years", describe(a.Counted()), []string{"ABC 2012-13 7→8", "XYZ 2010-11 100→110"})
}

func threeFirms() (in evidence.Inputs) {
	for _, code := range []string{"AAA", "BBB", "CCC"} {
		for year := market.IncomeYear(2009); year <= 2013; year++ {
			in.Accounts = append(in.Accounts, account(code, year, 100))
		}
	}
	in.Market.Firms = []market.Firm{{Code: "AAA", Sector: "Banks"}, {Code: "BBB", Sector: "Energy"}}
	return in
}

func TestTheAccountsTakeTheirOwnWindowOrElseSayThatTheTaxWindowApplies(t *testing.T) {
	for name, c := range map[string]struct {
		u     settings.UtilisationSettings
		years int
		want  []warning.Code
	}{
		"no window":    {years: 4},
		"a tax window": {settings.UtilisationSettings{From: 2012}, 2, []warning.Code{warning.AccountsFollowTaxWindow}},
		"last years":   {settings.UtilisationSettings{LastYears: 1}, 1, []warning.Code{warning.AccountsFollowTaxWindow}},
		"a wide one":   {u: settings.UtilisationSettings{From: 2003}, years: 4},
		"their own":    {u: settings.UtilisationSettings{To: 2010, AccountsFrom: 2011}, years: 3},
		"too long":     {settings.UtilisationSettings{AccountsTo: 2020}, 4, []warning.Code{warning.ShortAccounts}},
	} {
		a := Must(ChooseAccounts(threeFirms(), c.u))
		Equal(t, name, len(a.Counted()), 3*c.years)
		Equal(t, name, warningCodes(a.Warnings), c.want)
	}
}

func TestAnExclusionFromTheAccountsSaysWhatItMissed(t *testing.T) {
	u := settings.UtilisationSettings{Exclusions: []settings.FirmExclusion{
		{Sectors: []string{"banks", "Bakers"}, Reason: "not like a network"},
		{Codes: []string{"bbb", "ZZZ"}, Reason: "foreign income"},
	}}
	a := Must(ChooseAccounts(threeFirms(), u))
	Equal(t, "by sector", a.Exclusions[0].Firms, []string{"AAA"})
	Equal(t, "by code", a.Exclusions[1].Firms, []string{"BBB"})
	Equal(t, "the firms left", len(a.Rates().Firms), 1)
	Contains(t, fmt.Sprint(warning.Strings(a.Warnings)), "Bakers", "ZZZ matches no firm", "no sector", "CCC")

	in := threeFirms()
	in.Market.Firms = nil
	_, err := ChooseAccounts(in, u)
	Refused(t, err, "needs a list of firms")
}
