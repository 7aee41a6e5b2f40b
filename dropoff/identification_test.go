package dropoff_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

// withUnfranked is 60 fully franked firms and some unfranked ones, of 12 dividends each, with θ = 0.4.
func withUnfranked(firms int, random *rand.Rand) (events []dropoff.Event) {
	for firm := range 60 + firms {
		yield, volatility := 0.02*math.Exp(0.4*random.NormFloat64()), 0.016*math.Exp(0.3*random.NormFloat64())
		for half := range 12 {
			e := dropoff.Event{Code: fmt.Sprint("F", firm), ExDate: market.NewDate(2010, 1, 1) + market.Date(182*half), CumPrice: 10, Volatility: volatility}
			e.Dividend = 10 * yield * math.Exp(0.15*random.NormFloat64())
			if firm >= firms {
				e.FrankingPct, e.Credit = 100, e.Dividend*3/7
			}
			studentsT := random.NormFloat64() / math.Sqrt(random.ExpFloat64()+random.ExpFloat64())
			e.ExPrice = 10 - 0.9*e.Dividend - 0.4*e.Credit + 10*volatility*max(-8, min(8, studentsT))
			events = append(events, e)
		}
	}
	return events
}

func warnsOfFewFirms(r dropoff.Result) bool {
	return slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, "θ rests on") })
}

// fewFirmsMarket has from 2 to 32 unfranked firms.
func fewFirmsMarket(seed uint64) []dropoff.Event {
	return withUnfranked(2+int(seed%5+seed%6*seed%7+seed%11*(seed%3)), rand.New(rand.NewPCG(seed, 1)))
}

type tally struct{ markets, covered float64 }

func (t tally) add(r dropoff.Result) tally {
	if t.markets++; r.Theta.Covers(0.4) {
		t.covered++
	}
	return t
}

func (t tally) coverage() float64 { return t.covered / t.markets }

func TestTheFewFirmsWarningMarksWhereIntervalsFail(t *testing.T) {
	firm, cr2 := map[bool]tally{}, map[bool]tally{}
	for seed := range uint64(1000) {
		events := fewFirmsMarket(seed)
		r := Must(dropoff.Fit(t.Context(), events, specFor(regress.OLS), dropoff.Inference{}))
		warned := warnsOfFewFirms(r)
		firm[warned] = firm[warned].add(r)
		cr2[warned] = cr2[warned].add(Must(dropoff.Fit(t.Context(), events, specFor(regress.OLS), dropoff.Inference{Covariance: regress.CR2})))
	}
	if firm[true].coverage() > 0.88 || firm[false].coverage() < 0.91 || cr2[true].coverage() < 0.94 {
		t.Errorf("by whether there is a warning: firm errors %v, cr2 %v", firm, cr2)
	}
}

// BenchmarkFewFirms prints the table in docs/validation.md.
func BenchmarkFewFirms(b *testing.B) {
	bands := []float64{0, 2, 3, 4, 6, 8, 12, 20}
	methods := []struct {
		estimator regress.Estimator
		errors    regress.CovarianceKind
	}{
		{regress.OLS, regress.Firm}, {regress.OLS, regress.Bootstrap}, {regress.Huber, regress.Bootstrap},
		{regress.MM, regress.Bootstrap}, {regress.LAD, regress.Bootstrap}, {regress.OLS, regress.CR2},
	}
	for b.Loop() {
		tallies := make([]tally, len(bands)*len(methods))
		for seed := range uint64(3000) {
			events := fewFirmsMarket(seed)
			_, reading, err := dropoff.Read(b.Context(), events, specFor(regress.OLS), dropoff.Inference{}, nil)
			OK(b, err)
			above, _ := slices.BinarySearch(bands, reading.Identification.EffectiveFirms)
			for i, m := range methods {
				at := (above-1)*len(methods) + i
				tallies[at] = tallies[at].add(Must(dropoff.Fit(b.Context(), events, specFor(m.estimator), dropoff.Inference{Covariance: m.errors, Replicates: 200, Seed: seed})))
			}
		}
		for band, from := range bands {
			fmt.Printf("from %2.0f effective firms, %.0f markets:", from, tallies[band*len(methods)].markets)
			for i, m := range methods {
				fmt.Printf("  %s %s %.1f%%", m.estimator, m.errors, 100*tallies[band*len(methods)+i].coverage())
			}
			fmt.Println()
		}
	}
}

func TestOneFirmAloneGivesNoIntervalToTrust(t *testing.T) {
	for _, e := range []regress.Estimator{regress.OLS, regress.MM} {
		r := Must(dropoff.Fit(t.Context(), withUnfranked(1, rand.New(rand.NewPCG(1, 1))), specFor(e), few))
		Contains(t, strings.Join(r.Warnings, "\n"), "one firm, F0", "no confidence interval")
	}
}
