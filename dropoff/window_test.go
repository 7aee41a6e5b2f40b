package dropoff_test

import (
	"math"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/simulate"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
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

func TestAPlaceboOfSeveralHorizonsEqualsEachAlone(t *testing.T) {
	panel := dropoff.NewPanel(simulate.Market(simulate.Settings{A: 0.9, Theta: 0.4, Firms: 30, Years: 2, Seed: 1}))
	events := dropoff.Kept(panel.Ledger(dropoff.DefaultRules()).Events)
	var specs []dropoff.Spec
	for _, days := range []struct{ before, after int }{{0, 1}, {0, 3}, {0, 40}, {0, 2}, {2, 2}, {2, 5}, {2, 0}, {0, 5}} {
		spec := dropoff.DefaultSpec().In(dropoff.ClosePeers)
		spec.DaysBefore = days.before
		spec.Horizon = days.after
		specs = append(specs, spec)
	}
	shifts := dropoff.PlaceboShifts(11, 12)
	together := Must(dropoff.Placebo(t.Context(), panel, events, specs, shifts, dropoff.Inference{}, nil))
	for i, spec := range specs {
		alone := Must(dropoff.Placebo(t.Context(), panel, events, specs[i:i+1], shifts, dropoff.Inference{}, nil))
		Equal(t, spec.String(), *together[i].Theta, *alone[0].Theta)
	}
}
