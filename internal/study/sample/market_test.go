package sample_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/simulate"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/regress"
	"example.com/gamma/warning"
)

func smallMarket() market.Data {
	return simulate.Market(simulate.Settings{A: 0.9, Theta: 0.4, Firms: 20, Years: 3, Seed: 1})
}

// sampleOf builds the sample of a market under the default study with some exclusions, written as on the command line.
func sampleOf(m market.Data, exclusions ...string) (*sample.Sample, settings.Study) {
	s := settings.Default()
	s.Fit.Estimator = regress.OLS
	for _, text := range exclusions {
		s.Sample.Exclusions = append(s.Sample.Exclusions, Must(settings.ParseExclusion(text)))
	}
	s.Complete(nil)
	return buildWith(m, s), s
}

func buildWith(m market.Data, s settings.Study) *sample.Sample {
	in := sample.UnderLatestCodes(evidence.Inputs{Market: m})
	return Must(sample.Build(in, sample.NewPanel(in, s.Method), s))
}

func keptOf(s *sample.Sample, code string) []dropoff.Event {
	return slices.DeleteFunc(slices.Clone(s.Kept), func(e dropoff.Event) bool { return e.Code != code })
}

// renamed files ZAAA's rows before a date under the code OLD.
func renamed(m market.Data, on market.Date) market.Data {
	for i, d := range m.Dividends {
		if d.Code == "ZAAA" && d.ExDate < on {
			m.Dividends[i].Code = "OLD"
		}
	}
	for i, c := range m.Caps {
		if c.Code == "ZAAA" && c.Date < on {
			m.Caps[i].Code = "OLD"
		}
	}
	at := slices.IndexFunc(m.Prices["ZAAA"], func(b market.Bar) bool { return b.Date >= on })
	m.Prices["OLD"], m.Prices["ZAAA"] = m.Prices["ZAAA"][:at], m.Prices["ZAAA"][at:]
	m.CodeChanges = []market.CodeChange{{OldCode: "OLD", NewCode: "ZAAA", Date: on}}
	return m
}

func TestARenamedFirmHasTheSameSampleAndAnswersToEitherCode(t *testing.T) {
	on := market.NewDate(2011, 1, 10)
	plain, _ := sampleOf(smallMarket())
	joined, _ := sampleOf(renamed(smallMarket(), on))
	Equal(t, "the sample's hash", joined.Summary().SHA256, plain.Summary().SHA256)
	Equal(t, "the firm behind the old code", joined.Firm("OLD", 0), "ZAAA")
	excluded, _ := sampleOf(renamed(smallMarket(), on), "OLD=a takeover")
	Equal(t, "those left", len(excluded.Kept), len(plain.Kept)-len(keptOf(plain, "ZAAA")))
}

func TestTheHashDependsOnTheValuesAndNotOnTheOrderOfRows(t *testing.T) {
	plain, _ := sampleOf(smallMarket())
	m := smallMarket()
	slices.Reverse(m.Dividends)
	slices.Reverse(m.Caps)
	reversed, _ := sampleOf(m)
	Equal(t, "in another order", reversed.Summary().SHA256, plain.Summary().SHA256)
	for i := range m.Dividends {
		m.Dividends[i].Cash += 1e-6
	}
	changed, _ := sampleOf(m)
	Equal(t, "with other amounts", changed.Summary().SHA256 == plain.Summary().SHA256, false)
}

func TestAnExclusionBySectorTakesItsFirmsAndCountsThoseItCannotJudge(t *testing.T) {
	m := smallMarket()
	m.Firms = []market.Firm{{Code: "ZAAA", Sector: "Banks"}, {Code: "ZAAB", Sector: "Banks"}, {Code: "ZAAC", Sector: "Energy"}}
	bySector, _ := sampleOf(m, "sector:banks=not like a network")
	byCode, _ := sampleOf(m, "ZAAA,ZAAB=not like a network")
	Equal(t, "the sample", bySector.Summary().SHA256, byCode.Summary().SHA256)
	Equal(t, "a warning of unknown sectors", warning.Has(bySector.Ledger.WarningDetails, warning.UnknownTrait), true)
	misspelt, _ := sampleOf(m, "sector:bakers=x")
	Equal(t, "a warning of no match", warning.Has(misspelt.Ledger.WarningDetails, warning.UnmatchedTrait), true)
}

func TestLastYearsEndAtTheLastDividendThatHasPrices(t *testing.T) {
	m := smallMarket()
	whole, s := sampleOf(m)
	last := whole.Kept[len(whole.Kept)-1].ExDate
	m.Dividends = append(m.Dividends, market.Dividend{Code: "ZAAA", ExDate: last + 900, Cash: 0.1, SecurityType: market.Ordinary})
	s.Sample.LastYears = 1
	Equal(t, "the first day", buildWith(m, s).Rules.From, market.DateOf(last.Time().AddDate(-1, 0, 1)))
}

func TestAFirmWithNoPricesAtAllIsNamed(t *testing.T) {
	m := smallMarket()
	delete(m.Prices, "ZAAA")
	s, _ := sampleOf(m)
	Contains(t, s.Dividends("ZAAA")[0].Reason, "ZAAA has no prices at all")
	Contains(t, fmt.Sprint(s.Ledger.Warnings), "ZAAA")
}

func TestAnExplanationGivesTheThetaThatExcludingTheDividendWould(t *testing.T) {
	s, study := sampleOf(smallMarket())
	e := keptOf(s, "ZAAA")[0]
	x := s.Explain(e, study.Spec(), nil, &evidence.Set{})
	for _, filter := range x.Filters {
		Equal(t, string(filter.Filter), filter.Passed, true)
	}
	Near(t, "the drop", x.Fit.Drop, e.CumPrice-e.ExPrice/(1+e.MarketReturn), 1e-12)
	Near(t, "the residual", x.Fit.Residual, x.Fit.Drop-x.Fit.Fitted, 1e-12)

	without, _ := sampleOf(smallMarket(), fmt.Sprintf("ZAAA@%s=a test", e.ExDate))
	Near(t, "θ without it", *x.Fit.ThetaWithout, Must(without.Fit(t.Context(), study.Spec(), study)).Theta.Value, 1e-9)
	out := without.Explain(without.Dividends("ZAAA")[slices.IndexFunc(without.Dividends("ZAAA"), func(other dropoff.Event) bool {
		return other.ExDate == e.ExDate
	})], study.Spec(), nil, &evidence.Set{})
	Equal(t, "its part in the fit", out.Fit, nil)
	Equal(t, "the last filter", out.Filters[len(out.Filters)-1].Reason(), "a test")
}

func TestTheLedgerHasAResidualForEachKeptDividendOnly(t *testing.T) {
	s, _ := sampleOf(smallMarket(), "ZAAA=a takeover")
	ledger := sample.WithFit(sample.LedgerFrame(&s.Ledger.Events, ""), s)
	number := func(name string) float64 {
		for _, c := range ledger.Columns {
			if c.Name == name {
				return *c.Number
			}
		}
		panic("no column " + name)
	}
	for row, e := range s.Ledger.Events {
		ledger.Seek(row)
		Equal(t, "whether it has a residual", !math.IsNaN(number("residual")), e.Status == dropoff.StatusKept)
		if e.Status == dropoff.StatusKept {
			Near(t, "the drop", number("fitted")+number("residual"), e.Drop(), 1e-9)
		}
		if e.Credit > 0 {
			Equal(t, "the tax rate", number("tax_rate"), 0.3)
		}
	}
}

func BenchmarkTenThousandExclusions(b *testing.B) {
	m := simulate.Market(simulate.Default())
	_, s := sampleOf(m)
	for i := range 10_000 {
		d := m.Dividends[i%len(m.Dividends)]
		s.Sample.Exclusions = append(s.Sample.Exclusions, settings.Exclusion{Code: d.Code, ExDate: d.ExDate + market.Date(i%3), Reason: "x"})
	}
	for b.Loop() {
		buildWith(m, s)
	}
}
