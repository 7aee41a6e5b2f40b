package utilisation_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

func asJSON[T any](v T) string { return string(Must(json.Marshal(v))) }

// years has, each year, net tax of 100, a rise in balances of 30, and 30 redeemed.
func years(from, to market.IncomeYear) (figures []utilisation.Figure) {
	for y := from; y <= to; y++ {
		figures = append(figures, year(y, 30*float64(y-from))...)
	}
	return figures
}

// without leaves out a series in some years, or in all where none is given.
func without(figures []utilisation.Figure, series utilisation.Series, in ...market.IncomeYear) []utilisation.Figure {
	return slices.DeleteFunc(slices.Clone(figures), func(f utilisation.Figure) bool {
		return f.Series == series && (in == nil || slices.Contains(in, f.Year))
	})
}

func warningsOf(figures []utilisation.Figure, from, to market.IncomeYear) string {
	return strings.Join(utilisation.NewStatistics(figures).Window(from, to).Warnings, "\n")
}

func TestBothMeasuresOnWorkedFigures(t *testing.T) {
	figures := years(2009, 2011)
	r := utilisation.NewStatistics(figures).Window(2010, 2011)
	Near(t, "F on balances", *r.Balance.DistributionRate, 140.0/200, 1e-12)
	Near(t, "θ on balances", *r.Balance.RedemptionRate, 60.0/140, 1e-12)
	Near(t, "F on dividends", *r.Dividend.DistributionRate, (120.0-20)/200, 1e-12) // $280 carries $120 of credits
	Near(t, "θ on dividends", *r.Dividend.RedemptionRate, 0.6, 1e-12)
	Near(t, "the gap", *r.Gap, 40, 1e-12)
	Near(t, "γ", *r.Gamma, 0.3, 1e-12)
	Near(t, "redeemed by individuals", *r.Classes[0].Amount, 30, 0)
	if len(r.Warnings) != 1 || r.GammaAtLeast != nil {
		t.Errorf("%+v", r)
	}
	Contains(t, r.Warnings[0], "redeemed_charities (2010-11 to 2011-12) or redeemed_life_offices")

	figures = append(figures,
		utilisation.Figure{Series: utilisation.RedeemedCharities, Year: 2011, Amount: 2},
		utilisation.Figure{Series: utilisation.RedeemedLifeOffices, Year: 2011, Amount: 3},
	)
	r = utilisation.NewStatistics(figures).Window(2011, 2011)
	Near(t, "γ with every class", *r.Gamma, 0.35, 1e-12)
	if len(r.Warnings) != 0 {
		t.Errorf("complete figures have warnings: %q", r.Warnings)
	}
}

func TestABalanceIsConvertedByTheYearInWhichItWasPublished(t *testing.T) {
	for _, c := range []struct {
		year             market.IncomeYear
		opening, closing float64
	}{
		{year: 1987, closing: 30 * 0.51 / 0.49}, // there was no balance before
		{year: 2000, opening: 660, closing: 370 * 0.66 / 0.34},
		{year: 2002, opening: 300, closing: 330},
	} {
		r := utilisation.NewStatistics([]utilisation.Figure{
			{Series: utilisation.NetTax, Year: c.year, Amount: 100},
			{Series: utilisation.OpeningBalance, Year: c.year, Amount: c.opening},
			{Series: utilisation.ClosingBalance, Year: c.year, Amount: c.closing},
		}).Window(c.year, c.year)
		Near(t, c.year.String(), *r.Balance.DistributionRate, 0.7, 1e-12)
		if r.GammaAtLeast != nil {
			t.Errorf("with nothing redeemed, γ is at least %v", *r.GammaAtLeast)
		}
	}
}

func TestEachTaxWarningStartsAtItsEdge(t *testing.T) {
	all := years(1987, 2016)
	rise := func(by float64) []utilisation.Figure { return slices.Concat(year(2009, 0), year(2010, by)) }
	for _, c := range []struct {
		figures  []utilisation.Figure
		from, to market.IncomeYear
		words    string
		isWarned bool
	}{
		{figures: all, from: 1986, to: 1990, words: "must run forward", isWarned: true},
		{figures: all, from: 1991, to: 1990, words: "must run forward", isWarned: true},
		{figures: all, from: 2016, to: 2016, words: "small companies", isWarned: true},
		{figures: all, from: 2015, to: 2015, words: "small companies"},
		{figures: all, from: 1987, to: 1987, words: "1987-88 was published as frankable", isWarned: true},
		{figures: all, from: 1987, to: 1987, words: "1986-87 was published as frankable"},
		{figures: all, from: 2003, to: 2003, words: "published as frankable"},
		{figures: all, from: 1994, to: 1995, words: "not credible) for 1994-95, so", isWarned: true},
		{figures: all, from: 1995, to: 1995, words: "redeemed_individuals is"},
		{figures: without(all, utilisation.RedeemedIndividuals), from: 1995, to: 1995, words: "not credible"},
		{figures: without(all, utilisation.RedeemedSMSF), from: 1994, to: 1994, words: "smsf is missing for", isWarned: true},
		{figures: rise(0), from: 2010, to: 2010, words: "outside 0 to 1"},
		{figures: rise(100), from: 2010, to: 2010, words: "outside 0 to 1"},
		{figures: rise(-1), from: 2010, to: 2010, words: "outside 0 to 1", isWarned: true},
		{figures: rise(101), from: 2010, to: 2010, words: "outside 0 to 1", isWarned: true},
		{figures: rise(0), from: 2009, to: 2010, words: "franking_balance is missing for 2008-09", isWarned: true},
	} {
		if got := warningsOf(c.figures, c.from, c.to); strings.Contains(got, c.words) != c.isWarned {
			t.Errorf("%s to %s: %q should be there: %v\n%s", c.from, c.to, c.words, c.isWarned, got)
		}
	}
	gaps := without(all, utilisation.NetTax, 2004, 2005, 2006, 2008, 2010, 2011)
	Contains(t, warningsOf(gaps, 2003, 2012), "net_tax is missing for 2004-05 to 2006-07, 2008-09, 2010-11 to 2011-12, so")
}

func TestAnnualRatesAreEachYearsOwnWindow(t *testing.T) {
	figures := slices.Concat(years(1990, 1990), years(1986, 1988))
	before := fmt.Sprint(figures)
	s := utilisation.NewStatistics(figures)
	want := asJSON([]utilisation.Rates{s.Window(1987, 1987), s.Window(1988, 1988), s.Window(1990, 1990)})
	for range 2 {
		if got := asJSON(s.Annual()); got != want {
			t.Errorf("got %s\nwant %s", got, want)
		}
		s.Cumulative()
		s.DefaultWindow()
	}
	if fmt.Sprint(figures) != before {
		t.Error("the figures were changed")
	}
}

func TestCumulativeRatesStartAgainAfterAGap(t *testing.T) {
	figures := without(slices.Concat(year(1987, 51), years(2003, 2006)), utilisation.FrankedDividends, 1987, 2004)
	figures = append(figures, utilisation.Figure{Series: utilisation.NetTax, Year: 2006, Amount: 150})
	got := utilisation.NewStatistics(figures).Cumulative()
	if len(got) != 4 || got[0].To != 1987 || got[0].Dividend != nil || got[1].DividendFrom != 2003 {
		t.Fatal(asJSON(got))
	}
	Near(t, "on balances", *got[0].Balance, 0.51, 1e-12) // $51 of dividends carried $49 of credits
	Near(t, "on dividends", *got[3].Dividend, 100.0/250, 1e-12)
	if last := got[3]; last.To != 2006 || last.DividendFrom != 2005 || last.Balance != nil {
		t.Error(asJSON(last))
	}
}

func TestTheDefaultWindowIsTheLatestRunWithTheMostToSay(t *testing.T) {
	all := years(2005, 2010)
	noGamma := without(all, utilisation.RedeemedSMSF)
	noDividends := without(all, utilisation.FrankedDividends)
	for want, figures := range map[string][]utilisation.Figure{
		"2003-04 2006-07": years(1998, 2006), // after the balances changed basis
		"1999-00 2001-02": years(1998, 2001),
		"2006-07 2008-09": without(all, utilisation.FrankedDividends, 2009, 2010),
		"2005-06 2009-10": without(noDividends, utilisation.RedeemedSMSF, 2010),
		"2005-06 2005-06": without(all, utilisation.RedeemedSMSF, 2006, 2007, 2008, 2009, 2010),
		"2006-07 2010-11": without(noGamma, utilisation.FrankedDividends),
		"2008-09 2010-11": without(without(noGamma, utilisation.ClosingBalance), utilisation.NetTax, 2007),
		"2005-06 2010-11": without(all, utilisation.NetTax),
	} {
		Contains(t, fmt.Sprint(utilisation.NewStatistics(figures).DefaultWindow()), want)
	}
}

func TestARevisionNamesTheFigureThatWasReplaced(t *testing.T) {
	old := utilisation.Figure{Series: utilisation.NetTax, Year: 2010, Amount: 1, Edition: 2012}
	revised := utilisation.Figure{Series: utilisation.NetTax, Year: 2010, Amount: 2, Edition: 2013}
	got := utilisation.NewStatistics([]utilisation.Figure{revised, old}).Revisions
	if !slices.Equal(got, []utilisation.Revision{{Used: revised, Replaced: old}}) {
		t.Errorf("%+v", got)
	}
}
