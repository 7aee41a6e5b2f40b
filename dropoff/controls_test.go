package dropoff_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"example.com/gamma/dropoff"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

// confounded has θ = 0.4, and firms whose cash is worth more the more they usually frank. A share of them change
// their franking from one dividend to the next.
func confounded(seed uint64, changing float64) (events []dropoff.Event) {
	random := rand.New(rand.NewPCG(seed, 7))
	for firm := range 120 {
		usual := random.Float64()
		a := 0.7 + 0.3*usual
		changes := random.Float64() < changing
		yield, volatility := 0.025*math.Exp(0.3*random.NormFloat64()), 0.01*math.Exp(0.3*random.NormFloat64())
		for half := range 10 {
			franking := math.Round(usual)
			if changes {
				franking = 0
				if random.Float64() < usual {
					franking = 1
				}
			}
			e := dropoff.Event{Code: fmt.Sprint("F", firm), ExDate: market.NewDate(2010, 1, 1) + market.Date(182*half), CumPrice: 10, Volatility: volatility}
			e.CapShare = 0.001 * float64(1+firm%7)
			e.Dividend = 10 * yield * math.Exp(0.15*random.NormFloat64())
			e.FrankingPct, e.Credit = 100*franking, franking*e.Dividend*3/7
			e.ExPrice = 10 - a*e.Dividend - 0.4*e.Credit + 10*volatility*random.NormFloat64()
			e.CumPrice, e.ExPrice = e.CumPrice+0.01*float64(firm), e.ExPrice+0.01*float64(firm) // FGLS needs prices to differ
			events = append(events, e)
		}
	}
	return events
}

func within(estimator regress.Estimator) dropoff.Spec {
	spec := specFor(estimator)
	spec.Controls.Firm = true
	return spec
}

func TestThetaWithinFirmsRecoversWhatThePlainOneMisses(t *testing.T) {
	const markets = 400
	for _, estimator := range []regress.Estimator{regress.OLS, regress.MM} {
		var plainMean, withinMean, plainCovered, withinCovered float64
		for seed := range uint64(markets) {
			events := confounded(seed, 0.6)
			in := dropoff.Inference{Covariance: regress.Firm}
			plain := Must(dropoff.Fit(t.Context(), events, specFor(estimator), in)).Theta
			own := Must(dropoff.Fit(t.Context(), events, within(estimator), in)).Theta
			plainMean += plain.Value / markets
			withinMean += own.Value / markets
			if plain.Covers(0.4) {
				plainCovered += 1.0 / markets
			}
			if own.Covers(0.4) {
				withinCovered += 1.0 / markets
			}
		}
		t.Logf("%s: plain θ %.3f covers %.3f; within firms %.3f covers %.3f", estimator, plainMean, plainCovered, withinMean, withinCovered)
		Near(t, "θ within firms", withinMean, 0.4, 0.015)
		Near(t, "its coverage", withinCovered, 0.95, 0.03)
		if plainMean < 0.6 || plainCovered > 0.1 {
			t.Errorf("the plain θ is not biased: %g, covering %g", plainMean, plainCovered)
		}
	}
}

// Where the two fits estimate the same θ, the test of their difference should reject at its level; where they
// do not, nearly always.
func TestTheErrorOfADifferenceAllowsForSharedFirms(t *testing.T) {
	rejected := func(markets uint64, isConfounded bool) (share float64) {
		for seed := range markets {
			events := confounded(seed, 0.6)
			if !isConfounded {
				random := rand.New(rand.NewPCG(seed, 8))
				for i := range events {
					e := &events[i]
					e.ExPrice = e.CumPrice - 0.9*e.Dividend - 0.4*e.Credit + 10*e.Volatility*random.NormFloat64()
				}
			}
			variants := []dropoff.Variant{{Spec: specFor(regress.OLS), Events: events}, {Spec: within(regress.OLS), Events: events}}
			both := Must(dropoff.ContrastVariants(t.Context(), variants, dropoff.Inference{Replicates: 200, Seed: seed}))
			Near(t, "difference", both[1].Difference.Value, both[1].Theta.Value-both[0].Theta.Value, 1e-12)
			Equal(t, "the interval and the test agree", both[1].Difference.Covers(0), *both[1].P >= 0.05)
			if *both[1].P < 0.05 {
				share += 1 / float64(markets)
			}
		}
		return share
	}
	Near(t, "rejected with no difference", rejected(400, false), 0.05, 0.03)
	Near(t, "rejected with one", rejected(20, true), 1, 0.15)
}

func TestEveryEstimatorTakesTheControls(t *testing.T) {
	events := confounded(1, 0.6)
	for _, estimator := range []regress.Estimator{regress.OLS, regress.FGLS, regress.Huber, regress.MM, regress.LAD} {
		spec := specFor(estimator)
		spec.Constant = dropoff.DollarConstant
		spec.Controls = dropoff.ControlsOf("volatility", "firm", "size", "yield")
		r := Must(dropoff.Fit(t.Context(), events, spec, dropoff.Inference{Covariance: regress.Bootstrap, Replicates: 50}))
		var names []dropoff.Control
		for _, effect := range r.ControlEffects {
			names = append(names, effect.Name)
		}
		Equal(t, "controls", fmt.Sprint(names), "[firm yield size volatility]")
		Near(t, string(estimator)+" θ", r.Theta.Value, 0.4, 3**r.Theta.SE)
		Near(t, string(estimator)+" constant", r.Intercept.Value, 0, 3**r.Intercept.SE)
		if gap := r.ControlEffects[0]; *gap.Low <= 0 {
			t.Errorf("%s finds no gap between the θ between firms and that within: %+v", estimator, gap)
		}
	}
}

func TestControlsThatASampleCannotBear(t *testing.T) {
	failure := func(events []dropoff.Event, controls dropoff.Controls) string {
		spec := specFor(regress.OLS)
		spec.Controls = controls
		_, err := dropoff.Fit(t.Context(), events, spec, dropoff.Inference{})
		return fmt.Sprint(err)
	}
	events := confounded(1, 0)
	Contains(t, failure(events, dropoff.Controls{Firm: true}), "no firm's franking changed")
	events[0].Credit += 0.001 * events[0].Dividend
	Contains(t, failure(events, dropoff.Controls{Firm: true}), "no firm's franking changed")
	Contains(t, failure(events[:10], dropoff.Controls{Size: true}), "every event has the same size")

	events[0].Credit = 0.2 * events[0].Dividend
	Contains(t, failure(events[:10], dropoff.Controls{Firm: true}), "the sample has one firm")
	one := Must(dropoff.Fit(t.Context(), events, within(regress.OLS), dropoff.Inference{}))
	Contains(t, fmt.Sprint(one.Warnings), "θ rests on one firm, F0")
	influence := Must(dropoff.Influence(t.Context(), events, within(regress.OLS), 0))
	Equal(t, "the firm that θ cannot do without", influence.Firms[0].Code, "F0")
	Contains(t, influence.Firms[0].Error, "no firm's franking changed")
}

func TestAnEarlierStartByHand(t *testing.T) {
	monday := market.NewDate(2012, 8, 20)
	data := market.Data{Prices: map[string][]market.Bar{}}
	for day, level := range []float64{100, 110, 121, 121, 121} {
		data.Index = append(data.Index, market.Level{Date: monday + market.Date(day), Close: level})
	}
	for _, code := range []string{"OWN", "TWICE", "SPLIT", "THIN"} {
		data.Dividends = append(data.Dividends, market.Dividend{Code: code, ExDate: monday + 3, Cash: 1})
		for day, price := range []float64{10, 12, 13, 12, 12} {
			if code != "THIN" || day > 0 {
				data.Prices[code] = append(data.Prices[code], market.Bar{Date: monday + market.Date(day), Traded: true, Close: price})
			}
		}
	}
	data.Dividends = append(data.Dividends, market.Dividend{Code: "TWICE", ExDate: monday + 1, Cash: 1})
	data.CapitalChanges = []market.Notice{{Code: "SPLIT", Date: monday + 1}}
	panel := dropoff.NewPanel(data)
	events := panel.Ledger(dropoff.Rules{From: monday + 3}).Events
	Equal(t, "events", len(events), 4)
	for _, days := range []int{1, 2, 3} {
		spec := dropoff.DefaultSpec()
		spec.DaysBefore = days
		for _, e := range panel.StartEarlier(events, days) {
			want := math.NaN()
			if days == 1 {
				want = 12*1.1 - 12
			} else if days == 2 && e.Code == "OWN" {
				want = 10*1.21 - 12
			}
			if got := spec.Drop(e); math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-12 {
				t.Errorf("%s from %d days before drops %g, and not %g", e.Code, days, got, want)
			}
		}
		_, err := spec.Usable(events)
		Contains(t, fmt.Sprint(err), "the events are not priced then")
	}
}
