package datacheck_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/internal/study/simulate"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

// firmWith has a year from 2010-11 for each closing balance, in $m, with the same credits in each.
func firmWith(credits float64, closings ...float64) (accounts []utilisation.Account) {
	for i, closing := range closings {
		accounts = append(accounts, utilisation.Account{
			Code:        "AAA",
			Year:        2010 + market.IncomeYear(i),
			Opening:     math.NaN(),
			Closing:     closing * 1e6,
			Distributed: credits * 1e6,
		})
	}
	return accounts
}

func accountLabels(accounts []utilisation.Account) (labels []string) {
	for _, f := range datacheck.Accounts(accounts) {
		labels = append(labels, f.Label())
	}
	return labels
}

func TestAnOpeningBalanceMayDifferFromTheLastClosingOnlyByRounding(t *testing.T) {
	for _, c := range []struct {
		closing, opening float64
		isBreak          bool
	}{
		{closing: 1200, opening: 5200, isBreak: true},
		{closing: 1200e6, opening: 1210e6, isBreak: true},
		{closing: 1200e6, opening: 1201e6},
		{closing: 3_412_000, opening: 3e6}, // the later report is in millions
		{closing: 3e6, opening: 4e6, isBreak: true},
		{closing: 1234567.891, opening: 1234890.12}, // converted from another currency
		{closing: 0, opening: 5e6, isBreak: true},
	} {
		accounts := firmWith(1, c.closing/1e6, math.Round(c.opening/1e6))
		accounts[0].Closing = c.closing
		accounts[1].Opening = c.opening
		if got := slices.Contains(accountLabels(accounts), "account_break AAA 2012-06-30"); got != c.isBreak {
			t.Errorf("closing %g and opening %g: a break is %v", c.closing, c.opening, got)
		}
	}
	across2002 := []utilisation.Account{{Code: "AAA", Year: 2001, Closing: 700}, {Code: "AAA", Year: 2002, Opening: 300, Closing: 310}}
	Equal(t, "across the change of basis", accountLabels(across2002), nil)
}

func TestAnOutlierIsAMistakeAndNotAFirmsOwnHistory(t *testing.T) {
	special := firmWith(100, 1000, 1050, 500, 550, 600)
	special[2].Distributed = 700e6
	suspended := firmWith(100, 1000, 1050, 1200, 1250, 1300)
	suspended[2].Distributed = 0
	paidOut := firmWith(100, 1000, 1050, 1100, 50)
	paidOut[3].Distributed = 1200e6
	for name, c := range map[string]struct {
		accounts []utilisation.Account
		want     []string
	}{
		"ten times, in the last year": {firmWith(300, 1000, 1100, 12000), []string{"account_outlier AAA 2013-06-30"}},
		"a tenth, in the middle":      {firmWith(300, 1000, 1100, 120, 1300, 1400), []string{"account_outlier AAA 2013-06-30"}},
		"a wrong first digit":         {firmWith(300, 2000, 2100, 6200, 2300), []string{"account_outlier AAA 2013-06-30"}},
		"a small, noisy balance":      {accounts: firmWith(300, 2, 40, 1, 25)},
		"a new taxpayer":              {accounts: firmWith(20, 5, 100, 195, 290)},
		"a special dividend":          {accounts: special},
		"a suspended dividend":        {accounts: suspended},
		"a balance that is paid out":  {accounts: paidOut},
		"two years":                   {firmWith(300, 1000, 11000), []string{"account_outlier AAA 2011-06-30"}},
	} {
		Equal(t, name, accountLabels(c.accounts), c.want)
	}
}

func TestSimulatedAccountsAreSoundUntilOneFigureSlipsADigit(t *testing.T) {
	s := simulate.Settings{A: 0.9, Theta: 0.4, Firms: 100, Years: 6, Seed: 3}
	clean := simulate.Accounts(simulate.Market(s), s)
	Equal(t, "the findings in sound accounts", accountLabels(clean), nil)
	Near(t, "F", *utilisation.FromAccounts(clean, 0, 0).Pooled.Rate, 0.85, 0.05)

	const trials = 400
	random := rand.New(rand.NewPCG(33, 0))
	caught := 0
	for trial := range trials {
		accounts := slices.Clone(clean)
		a := &accounts[random.IntN(len(accounts))]
		figure := []*float64{&a.Closing, &a.Distributed}[trial%2]
		*figure *= []float64{10, 0.1}[trial/2%2]
		found := datacheck.Accounts(accounts)
		if slices.ContainsFunc(found, func(f datacheck.Finding) bool { return f.Code != a.Code }) {
			t.Fatalf("a slip in %s is blamed on another firm", a.Code)
		}
		if slices.ContainsFunc(found, func(f datacheck.Finding) bool { return f.AffectsYear(*a) }) {
			caught++
		}
	}
	t.Logf("%d of %d slips are found", caught, trials)
	if caught < trials*95/100 {
		t.Errorf("only %d of %d slips are found", caught, trials)
	}
}
