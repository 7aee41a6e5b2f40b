package dropoff_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/simulate"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

// The noise is much the same in every window, so each is set against the fit that knows the market's own return.
func TestOnlyAPriceIndexOfThePayersIsBiased(t *testing.T) {
	const markets = 40
	windows := []dropoff.Window{dropoff.CloseIndex, dropoff.CloseAccumulation, dropoff.ClosePeers, dropoff.OpenPeers}
	a, theta, pack := map[dropoff.Window]float64{}, map[dropoff.Window]float64{}, map[dropoff.Window]float64{}
	for seed := range uint64(markets) {
		panel := dropoff.NewPanel(simulate.Market(simulate.Settings{A: 0.9, Theta: 0.4, Firms: 150, Years: 4, Seed: seed, OwnIndex: true}))
		events := dropoff.Kept(panel.Ledger(dropoff.DefaultRules()).Events)
		for _, w := range windows {
			r := Must(dropoff.Fit(t.Context(), events, dropoff.DefaultSpec().In(w), dropoff.Inference{}))
			a[w] += r.A.Value / markets
			theta[w] += r.Theta.Value / markets
			pack[w] += r.Package.Value / markets
		}
	}
	const truePackage = 0.9 + 0.4*3/7
	for _, w := range windows {
		t.Logf("%s: a %.3f, θ %.3f, package %.3f", w, a[w], theta[w], pack[w])
		if w != dropoff.CloseIndex {
			Near(t, string(w)+": a", a[w], 0.9, 0.015)
			Near(t, string(w)+": θ", theta[w], 0.4, 0.04)
			Near(t, string(w)+": package", pack[w], truePackage, 0.015)
		}
	}
	if a[dropoff.CloseIndex] > 0.9-0.03 || pack[dropoff.CloseIndex] > truePackage-0.03 {
		t.Errorf("the price index gives a %.3f, and a package of %.3f", a[dropoff.CloseIndex], pack[dropoff.CloseIndex])
	}
}

func TestPeersAndHorizonsByHand(t *testing.T) {
	monday := market.NewDate(2012, 8, 20)
	data := market.Data{Prices: map[string][]market.Bar{}}
	for day := range market.Date(4) {
		data.Index = append(data.Index, market.Level{Date: monday + day, Close: 100})
	}
	for _, firm := range []struct {
		code   string
		cap    float64
		exDay  market.Date
		closes []float64
	}{
		{"OWN", 50, 1, []float64{10, 9, 9.5, 9.6}},
		{"BIG", 30, 3, []float64{20, 22, 22, 21}},
		{"SML", 10, 2, []float64{5, 4.5, 4, 4}},
		{"SPL", 90, 3, []float64{8, 4, 4.4, 4}}, // a likely split on the ex-day
	} {
		data.Caps = append(data.Caps, market.Cap{Code: firm.code, Date: monday, Value: firm.cap})
		data.Dividends = append(data.Dividends, market.Dividend{Code: firm.code, ExDate: monday + firm.exDay, Cash: 1})
		for day, price := range firm.closes {
			data.Prices[firm.code] = append(data.Prices[firm.code], market.Bar{Date: monday + market.Date(day), Traded: true, Open: 0.99 * price, Close: price})
		}
	}
	panel := dropoff.NewPanel(data)
	own := panel.Ledger(dropoff.Rules{}).Events[:1]
	Near(t, "to the close", own[0].PeerReturn, (30*0.1-10*0.1)/40, 1e-12)
	Near(t, "to the open", own[0].PeerOvernightReturn, (30*0.089-10*0.109)/40, 1e-12)
	later := panel.Extend(own, 1)[0] // on which day SML goes ex, and so is no peer
	Near(t, "a day later", later.PeerReturn, 1.05*(1+90*0.1/120)-1, 1e-12)
	Near(t, "its price", later.ExPrice, 9.5, 0)
	if beyond := panel.Extend(own, 3)[0]; !math.IsNaN(beyond.ExPrice) {
		t.Errorf("a price beyond the calendar: %v", beyond.ExPrice)
	}
}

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

// docs/validation.md has the table that this logs.
func TestTheFewFirmsWarningMarksWhereIntervalsFail(t *testing.T) {
	type tally struct{ markets, firm, cr2 float64 }
	var warned, unwarned tally
	bands := []float64{0, 2, 3, 4, 6, 8, 12, 20}
	byBand := make([]tally, len(bands))
	for seed := range uint64(3000) {
		events := withUnfranked(2+int(seed%5+seed%6*seed%7+seed%11*(seed%3)), rand.New(rand.NewPCG(seed, 1)))
		fit := func(kind regress.CovarianceKind) (dropoff.Result, dropoff.Reading) {
			r, reading, err := dropoff.Read(t.Context(), events, specFor(regress.OLS), dropoff.Inference{Covariance: kind}, nil)
			OK(t, err)
			return r, reading
		}
		covers := func(r dropoff.Result) float64 { return map[bool]float64{true: 1}[r.Theta.Covers(0.4)] }
		ols, reading := fit(regress.Firm)
		cr2, _ := fit(regress.CR2)
		one := tally{1, covers(ols), covers(cr2)}
		band, _ := slices.BinarySearch(bands, reading.Identification.EffectiveFirms)
		group := &unwarned
		if warnsOfFewFirms(ols) {
			group = &warned
		}
		for _, sum := range []*tally{group, &byBand[band-1]} {
			*sum = tally{sum.markets + 1, sum.firm + one.firm, sum.cr2 + one.cr2}
		}
	}
	for i, b := range byBand {
		t.Logf("from %v effective firms: %.0f markets; firm %.3f, cr2 %.3f", bands[i], b.markets, b.firm/b.markets, b.cr2/b.markets)
	}
	if warned.firm/warned.markets > 0.90 || unwarned.firm/unwarned.markets < 0.91 {
		t.Errorf("warned %+v, unwarned %+v", warned, unwarned)
	}
	if warned.cr2/warned.markets < 0.94 {
		t.Errorf("cr2 does not allow for few firms: %+v", warned)
	}
}

func TestOneFirmAloneGivesNoIntervalToTrust(t *testing.T) {
	for _, e := range []regress.Estimator{regress.OLS, regress.MM} {
		r := Must(dropoff.Fit(t.Context(), withUnfranked(1, rand.New(rand.NewPCG(1, 1))), specFor(e), few))
		Contains(t, strings.Join(r.Warnings, "\n"), "one firm, F0", "no interval")
	}
}
