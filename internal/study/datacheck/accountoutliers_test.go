package datacheck_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/gamma/internal/study/datacheck"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

// lumpyAccounts are correct accounts of 50 firms, whose sizes span three orders of magnitude. A third of the firms are
// cyclical. Only the first year
// gives an opening balance, so no break can reveal a slip. Firms make losses, get refunds of tax,
// cut or suspend their dividends, and pay special ones.
func lumpyAccounts(seed uint64, years int) (accounts []utilisation.Account) {
	random := rand.New(rand.NewPCG(seed, 33))
	thousands := func(dollars float64) float64 { return 1000 * math.Round(dollars/1000) }
	for firm := range 50 {
		usualTax := 1e8 * math.Exp(1.3*random.NormFloat64())
		volatility := []float64{0.1, 0.2, 0.5}[firm%3]
		payout := 0.6 + 0.4*random.Float64()
		balance := thousands(usualTax * 4 * math.Pow(random.Float64(), 2))
		cycle := 0.0
		for year := range years {
			cycle = 0.6*cycle + volatility*random.NormFloat64()
			tax := usualTax * math.Exp(cycle)
			credits := payout * tax * math.Exp(0.1*random.NormFloat64())
			switch event := random.Float64(); {
			case event < 0.03: // a loss, and a refund of tax
				tax = -0.2 * usualTax
			case event < 0.06: // a dividend is cut
				credits *= 0.15 + 0.4*random.Float64()
			case event < 0.08: // dividends are suspended
				credits = 0
			case event < 0.12: // a special dividend or a buy-back
				credits += balance * random.Float64()
			}
			tax = max(tax, -balance)
			credits = thousands(min(credits, balance+tax))
			a := utilisation.Account{
				Code:        fmt.Sprintf("F%02d", firm),
				Year:        2015 + market.IncomeYear(year),
				Opening:     balance,
				Closing:     max(0, thousands(balance+tax-credits)),
				Distributed: credits,
			}
			if year > 0 {
				a.Opening = math.NaN()
			}
			accounts = append(accounts, a)
			balance = a.Closing
		}
	}
	return accounts
}

func TestLumpyButCorrectAccountsAreRarelySuspected(t *testing.T) {
	const sets = 30
	found := 0
	for seed := range uint64(sets) {
		found += len(datacheck.Accounts(lumpyAccounts(seed, 5)))
	}
	t.Logf("%d findings in %d correct firms", found, 50*sets)
	if found > 50*sets/100 {
		t.Errorf("%d findings is more than one for every 100 correct firms", found)
	}
}

func TestASlippedDigitThatMovesFIsFoundInAnyFigureAndYear(t *testing.T) {
	rate := func(accounts []utilisation.Account) float64 {
		pooled := utilisation.FromAccounts(accounts, 0, 0).Pooled
		return pooled.Distributed / (pooled.Distributed + pooled.Rise)
	}
	random := rand.New(rand.NewPCG(33, 1))
	material, caught := 0, 0
	for trial := range uint64(900) {
		clean := lumpyAccounts(trial, []int{2, 5, 5}[trial%3])
		slipped := slices.Clone(clean)
		a := &slipped[random.IntN(len(slipped))]
		figure := []*float64{&a.Opening, &a.Closing, &a.Distributed}[random.IntN(3)]
		*figure *= []float64{10, 0.1}[random.IntN(2)]
		if math.Abs(rate(slipped)-rate(clean)) < 0.01 {
			continue
		}
		material++
		if slices.ContainsFunc(datacheck.Accounts(slipped), func(f datacheck.Finding) bool { return f.AffectsYear(*a) }) {
			caught++
		}
	}
	t.Logf("%d of %d slips that move F by 0.01 are found", caught, material)
	if material < 50 || caught < material*90/100 {
		t.Errorf("only %d of %d slips that move F by 0.01 are found", caught, material)
	}
}

func TestAFirmWhoseFiguresAreAllInTheWrongUnitIsFound(t *testing.T) {
	var accounts []utilisation.Account
	for firm := range 10 {
		for _, a := range firmWith(100*float64(1+firm), 1000, 1050, 1100) {
			a.Code = fmt.Sprint("F", firm)
			accounts = append(accounts, a)
		}
	}
	Equal(t, "in one unit", accountLabels(accounts), nil)
	for i := range accounts[:3] {
		accounts[i].Closing *= 1000
		accounts[i].Distributed *= 1000
	}
	Equal(t, "with one firm in another", accountLabels(accounts), []string{"account_outlier F0 2013-06-30"})
}
