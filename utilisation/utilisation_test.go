package utilisation_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

func year(y market.IncomeYear, balance float64) (figures []utilisation.Figure) {
	for series, amount := range map[utilisation.Series]float64{
		utilisation.NetTax: 100, utilisation.ClosingBalance: balance, utilisation.FrankedDividends: 140, utilisation.CreditsReceived: 10,
		utilisation.RedeemedIndividuals: 15, utilisation.RedeemedViaTrusts: 5, utilisation.RedeemedAPRAFunds: 6, utilisation.RedeemedSMSF: 4,
	} {
		figures = append(figures, utilisation.Figure{Series: series, Year: y, Amount: amount})
	}
	return figures
}

func Example() {
	figures := []utilisation.Figure{
		{Series: utilisation.ClosingBalance, Year: 2010, Amount: 200},
		{Series: utilisation.ClosingBalance, Year: 2011, Amount: 230},
		{Series: utilisation.NetTax, Year: 2011, Amount: 100},
	}
	rates := utilisation.NewStatistics(figures).Window(2011, 2011)
	fmt.Println(*rates.Balance.DistributionRate, rates.Gamma)
	// Output: 0.7 <nil>
}

func TestBalancesAreConvertedAcrossJuly2002(t *testing.T) {
	r := utilisation.NewStatistics(slices.Concat(year(2001, 700), year(2002, 330))).Window(2002, 2002)
	Near(t, "distribution", *r.Balance.DistributionRate, 0.7, 1e-12) // $700 of dividends carries $300 of credits
	Contains(t, strings.Join(r.Warnings, "\n"), "2001-02 was published as frankable dividends")
}

func TestAMissingYearIsNotZero(t *testing.T) {
	figures := slices.DeleteFunc(slices.Concat(year(2009, 0), year(2010, 30), year(2011, 60), year(2012, 90)), func(f utilisation.Figure) bool {
		return f.Series == utilisation.RedeemedSMSF && f.Year == 2012
	})
	s := utilisation.NewStatistics(figures)
	r := s.Window(2010, 2012)
	if r.Gamma != nil || r.Redeemed != nil || r.Balance.RedemptionRate != nil {
		t.Errorf("a rate was given: %+v", r)
	}
	Near(t, "lower bound", *r.GammaAtLeast, 86.0/300, 1e-12)
	Contains(t, strings.Join(r.Warnings, "\n"), "redeemed_smsf is missing for 2012-13", "too low")
	if from, to := s.DefaultWindow(); from != 2010 || to != 2011 {
		t.Errorf("default window %s to %s", from, to)
	}
	if s.Window(2010, 2013).NetTax != nil {
		t.Error("net tax was summed over a missing year")
	}
}

func TestTheLaterEditionWinsInAnyOrder(t *testing.T) {
	older := utilisation.Figure{Series: utilisation.NetTax, Year: 2010, Amount: 1, Edition: 2012}
	newer, tidy := older, older
	newer.Amount, newer.Edition, tidy.Amount, tidy.Edition = 2, 2015, 3, 0
	for want, orders := range map[float64][][]utilisation.Figure{
		2: {{older, newer}, {newer, older}, {tidy, newer, older}},
		3: {{newer, tidy}, {newer, tidy, older}},
	} {
		for _, figures := range orders {
			s := utilisation.NewStatistics(figures)
			if got, _ := s.Amount(utilisation.NetTax, 2010); got != want || len(s.Revisions) != len(figures)-1 {
				t.Errorf("%v gave %v, with revisions %v", figures, got, s.Revisions)
			}
		}
	}
}

func TestMonkhouseTable1(t *testing.T) {
	Near(t, "individual", utilisation.AfterAllTaxes(100, 0.33, 1, 0.47), 53, 1e-12)
	Near(t, "superannuation fund", utilisation.AfterAllTaxes(100, 0.33, 1, 0.15), 85, 1e-12)
	for _, x := range []float64{0, 0.2, 0.4} {
		Near(t, "offshore", utilisation.AfterAllTaxes(100, 0.33, x, x), 67*(1-x), 1e-12)
	}
	Near(t, "factor", utilisation.Factor(0.6, 0.15), 0.53, 0.005)
}

func TestInvestorAveragesBeforeAndAfterRefunds(t *testing.T) {
	classes := []utilisation.Class{
		{Name: "fund", Holdings: 60, Credits: 80, TaxRate: 0.15, Refundable: true, RiskAversion: 2},
		{Name: "foreign", Holdings: 40, Credits: 20, TaxRate: 0.2, Offshore: true},
	}
	before, after := Must(utilisation.Aggregate(classes, 0.3, false)), Must(utilisation.Aggregate(classes, 0.3, true))
	Near(t, "simple before", before.Simple, 0.4, 1e-12)
	Near(t, "simple after", after.Simple, 0.8, 1e-12)
	Near(t, "wealth-weighted after", after.WealthWeighted, 30.0/70, 1e-12)
	Near(t, "Monkhouse before", before.Market, 30/0.85*(0.35/0.85)/(30/0.85+50), 1e-12)
	classes[1].TaxRate = 20
	_, err := utilisation.Aggregate(classes, 0.3, true)
	Refused(t, err, "foreign", "tax_rate")
}

func TestAccountsSkipAGapRatherThanDifferenceAcrossIt(t *testing.T) {
	nan := math.NaN()
	r := utilisation.FromAccounts([]utilisation.Account{
		{Code: "AAA", Year: 2010, Closing: 100, Opening: nan, Distributed: nan},
		{Code: "AAA", Year: 2011, Closing: 120, Opening: nan, Distributed: 80},
		{Code: "AAA", Year: 2013, Closing: 900, Opening: nan, Distributed: 80},
		{Code: "BBB", Year: 2011, Closing: 60, Opening: 10, Distributed: 50},
	}, 0, 0)
	Near(t, "AAA", *r.Firms[0].Rate, 0.8, 1e-12)
	Near(t, "pooled", *r.Pooled.Rate, 0.65, 1e-12)
	Contains(t, strings.Join(r.Warnings, "\n"), "is left out of the accounts: AAA 2013-14")
}

func TestOwnershipNeedsBothMarketsForAllEquity(t *testing.T) {
	var holdings []utilisation.Holding
	for holder, amount := range map[string]float64{"Rest of World": 30, "Households": 10, "Pension funds": 30, "Life insurance corporations": 5, "National general government": 5, "Banks": 20} {
		holdings = append(holdings, utilisation.Holding{Quarter: 8100, Listed: true, Holder: holder, Amount: amount})
	}
	q := utilisation.Ownership(holdings)[0]
	Near(t, "simple", *q.Listed.Simple, 0.7, 1e-12)
	Near(t, "simple, government out", *q.Listed.SimpleNoGovernment, 65.0/95, 1e-12)
	Near(t, "refined", *q.Listed.Refined, 0.6, 1e-12)
	Near(t, "refined, government in", *q.Listed.RefinedWithGovernment, 0.625, 1e-12)
	if q.All.Simple != nil {
		t.Error("all equity was measured from listed equity alone")
	}
}
