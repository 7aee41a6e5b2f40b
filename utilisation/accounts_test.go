package utilisation_test

import (
	"fmt"
	"math"
	"testing"

	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

func TestAccountsArePooledOverTheWindow(t *testing.T) {
	nan := math.NaN()
	accounts := []utilisation.Account{
		{Code: "BBB", Year: 2011, Opening: 50, Closing: 50, Distributed: 20},
		{Code: "AAA", Year: 2012, Opening: nan, Closing: 900, Distributed: 1},
		{Code: "AAA", Year: 2011, Opening: nan, Closing: 150, Distributed: 70},
		{Code: "AAA", Year: 2010, Opening: nan, Closing: 120, Distributed: 80},
		{Code: "AAA", Year: 2009, Opening: 0, Closing: 100, Distributed: 1},
	}
	before := fmt.Sprint(accounts)
	r := utilisation.FromAccounts(accounts, 2010, 2011)
	Contains(t, asJSON(r.Firms[0]), `"from":"2010-11","to":"2011-12","years":2,"distributed":150,"rise_in_balance":50`)
	Near(t, "AAA", *r.Firms[0].Rate, 0.75, 1e-12)
	Near(t, "pooled", *r.Pooled.Rate, 170.0/220, 1e-12)
	Contains(t, asJSON(r.Firms[1]), asJSON(utilisation.FromAccounts(accounts[:1], 2010, 2011).Firms[0]))
	if len(r.Warnings) != 0 || fmt.Sprint(accounts) != before {
		t.Errorf("warnings %q; the accounts are now %v", r.Warnings, accounts)
	}
}

func TestAnAccountThatCannotBeUsedIsWarnedOf(t *testing.T) {
	nan := math.NaN()
	for want, a := range map[string]utilisation.Account{
		"[]":                              {Year: 2003, Opening: nan, Closing: 10, Distributed: nan}, // it only opens the next year
		"lacks an opening balance":        {Year: 2003, Opening: nan, Closing: 10, Distributed: 5},
		"were not kept in tax paid":       {Year: 2002, Closing: 10, Distributed: 5},
		"own rates are above 1":           {Year: 2003, Opening: 11, Closing: 10, Distributed: 5},
		"rates are above 1 or undefined]": {Year: 2003, Opening: 20, Closing: 10, Distributed: 5},
	} {
		Contains(t, fmt.Sprint(utilisation.FromAccounts([]utilisation.Account{a}, 0, 0).Warnings), want)
	}
}

func TestManyFirmsWithOneProblemGetOneWarning(t *testing.T) {
	var accounts []utilisation.Account
	for firm := range 47 {
		for year := market.IncomeYear(2000); year <= 2004; year++ {
			accounts = append(accounts, utilisation.Account{Code: fmt.Sprint("F", firm), Year: year, Opening: 1, Closing: 2, Distributed: 3})
		}
	}
	r := utilisation.FromAccounts(accounts, 0, 0)
	Equal(t, "the warnings", len(r.Warnings), 1)
	Contains(t, r.Warnings[0], "before 2003-04", "47 firms", "and 39 more")
}

func TestTheRateWithoutAFirmIsThatOfTheOthers(t *testing.T) {
	accounts := []utilisation.Account{
		{Code: "AAA", Year: 2011, Opening: 0, Closing: 50, Distributed: 50},
		{Code: "BBB", Year: 2011, Opening: 0, Closing: 10, Distributed: 90},
		{Code: "CCC", Year: 2011, Opening: 0, Closing: 30, Distributed: 70},
	}
	r := utilisation.FromAccounts(accounts, 0, 0)
	Near(t, "without one", *r.RateWithout("AAA"), 0.8, 1e-12)
	Near(t, "without two, one of them named twice", *r.RateWithout("AAA", "CCC", "AAA", "ZZZ"), 0.9, 1e-12)
	Equal(t, "without all", r.RateWithout("AAA", "BBB", "CCC"), nil)
}
