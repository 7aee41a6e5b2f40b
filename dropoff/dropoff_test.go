package dropoff_test

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/simulate"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

func init() {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
}

func simulated(firms, years int, seed uint64) (*dropoff.Panel, []dropoff.Event) {
	panel := dropoff.NewPanel(simulate.Market(simulate.Settings{A: 0.9, Theta: 0.4, Firms: firms, Years: years, Seed: seed}))
	return panel, dropoff.Kept(panel.Ledger(dropoff.DefaultRules()).Events)
}

func specFor(e regress.Estimator) dropoff.Spec {
	spec := dropoff.DefaultSpec()
	spec.Estimator = e
	return spec
}

var few = dropoff.Inference{Replicates: 100, Seed: 1}

func Example() {
	var events []dropoff.Event
	for i := range 40 {
		credit := 0.3 * float64(i%2) // every other 70c dividend is fully franked
		events = append(events, dropoff.Event{
			Code: fmt.Sprint("F", i), Dividend: 0.7, Credit: credit, FrankingPct: 100 * float64(i%2),
			CumPrice: 20, ExPrice: 20 - 0.8*0.7 - 0.4*credit + 0.01*float64(i%5-2), Volatility: 0.01,
		})
	}
	r, err := dropoff.Fit(context.Background(), events, dropoff.DefaultSpec(), dropoff.DefaultInference())
	if err != nil {
		panic(err)
	}
	fmt.Printf("a %.2f, θ %.2f, θ/a %.2f\n", r.A.Value, r.Theta.Value, r.ThetaOverA.Value)
	// Output: a 0.80, θ 0.40, θ/a 0.50
}

func TestIntervalsCoverTheTrueThetaIn200Markets(t *testing.T) {
	covered := map[regress.Estimator]int{regress.OLS: 0, regress.MM: 0}
	for seed := range uint64(200) {
		_, events := simulated(150, 3, seed)
		for e := range covered {
			if Must(dropoff.Fit(t.Context(), events, specFor(e), dropoff.Inference{Replicates: 200, Seed: seed})).Theta.Covers(0.4) {
				covered[e]++
			}
		}
	}
	for e, n := range covered {
		t.Logf("%s covers in %d of 200", e, n)
		Near(t, string(e)+" coverage, in markets", float64(n), 190, 8)
	}
}

func TestEquivariance(t *testing.T) {
	_, events := simulated(40, 3, 1)
	rapid.Check(t, func(rt *rapid.T) {
		spec := specFor(rapid.SampledFrom(dropoff.DefaultAxes().Estimators).Draw(rt, "estimator"))
		spec.Model = rapid.IntRange(1, 4).Draw(rt, "model")
		spec.Constant = rapid.SampledFrom([]dropoff.Constant{dropoff.NoConstant, dropoff.ReturnConstant}).Draw(rt, "constant")
		base := Must(dropoff.Fit(t.Context(), events, spec, dropoff.Inference{}))
		expect := func(what string, changed []dropoff.Event, shift float64) {
			got := Must(dropoff.Fit(t.Context(), changed, spec, dropoff.Inference{}))
			if math.Abs(got.A.Value-base.A.Value)+math.Abs(got.Theta.Value-base.Theta.Value-shift) > 1e-7 {
				rt.Fatalf("%s: a %v → %v, θ %v → %v", what, base.A.Value, got.A.Value, base.Theta.Value, got.Theta.Value)
			}
		}
		rescaled := slices.Clone(events)
		e, k := &rescaled[rapid.IntRange(0, len(events)-1).Draw(rt, "event")], rapid.Float64Range(0.01, 100).Draw(rt, "factor")
		e.CumPrice, e.ExPrice, e.Dividend, e.Credit = k*e.CumPrice, k*e.ExPrice, k*e.Dividend, k*e.Credit
		expect("rescaling one event", rescaled, 0)

		shifted, c := slices.Clone(events), rapid.Float64Range(-1, 1).Draw(rt, "c")
		for i, e := range shifted {
			shifted[i].ExPrice -= c * e.Credit * (1 + e.MarketReturn)
		}
		expect("adding c·FC to the drop", shifted, c)
	})
}

func TestMMWithstandsTenPerCentGrossOutliers(t *testing.T) {
	for seed := range uint64(5) {
		_, events := simulated(400, 6, seed)
		for i := 0; i < len(events); i += 10 {
			events[i].ExPrice *= 0.6
		}
		mm := Must(dropoff.Fit(t.Context(), events, specFor(regress.MM), dropoff.Inference{}))
		Near(t, "MM's a", mm.A.Value, 0.9, 0.07)
		Near(t, "MM's θ", mm.Theta.Value, 0.4, 0.2)
		if ols := Must(dropoff.Fit(t.Context(), events, specFor(regress.OLS), few)); ols.Package.Value < 1.5 {
			t.Errorf("the outliers are not gross: OLS still gives a package of %v", ols.Package.Value)
		}
	}
}

func TestBytesDoNotDependOnCoresOrRowOrder(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	data := simulate.Market(simulate.Settings{A: 0.9, Theta: 0.4, Firms: 40, Years: 2, Seed: 3})
	run := func(cores int) string {
		runtime.GOMAXPROCS(cores)
		panel, ctx, spec := dropoff.NewPanel(data), t.Context(), dropoff.DefaultSpec()
		events := dropoff.Kept(panel.Ledger(dropoff.DefaultRules()).Events)
		rand.Shuffle(len(events), func(i, j int) { events[i], events[j] = events[j], events[i] })
		_, reading, err := dropoff.Read(ctx, events, spec, few, []float64{1})
		OK(t, err)
		return string(Must(json.Marshal([]any{reading,
			Must(dropoff.RunGrid(ctx, []dropoff.Sample{{Events: events}}, dropoff.DefaultAxes().Specs(spec), few, nil)),
			Must(dropoff.Compare(ctx, dropoff.ByYield(events, 2), spec, few)),
			Must(dropoff.Influence(ctx, events, spec, 3)),
			Must(dropoff.Placebo(ctx, panel, events, []dropoff.Spec{spec}, dropoff.PlaceboShifts(11, 14), few, nil)),
		})))
	}
	want := run(1)
	slices.Reverse(data.Dividends)
	slices.Reverse(data.Caps)
	slices.Reverse(data.Index)
	if run(7) != want {
		t.Error("the results differ")
	}
}

func TestFullyFrankedSampleGivesOnlyThePackage(t *testing.T) {
	_, events := simulated(200, 4, 1)
	events = slices.DeleteFunc(events, func(e dropoff.Event) bool { return e.FrankingPct < 100 })
	for i := range events { // rounding in a vendor's credits must not pass for variation
		events[i].Credit = math.Round(events[i].Credit*1e6) / 1e6
	}
	r, reading, err := dropoff.Read(t.Context(), events, dropoff.DefaultSpec(), few, []float64{0.9})
	OK(t, err)
	if r.A != nil || r.Theta != nil || r.ThetaOverA != nil || !r.Package.Covers(0.9+0.4*3/7) {
		t.Errorf("got %+v", r)
	}
	Contains(t, strings.Join(r.Warnings, "\n"), "only the package is identified")
	Near(t, "θ given the true a", reading.GivenA[0].Theta.Value, 0.4, 0.1)
}

func TestJointRegionLiesOnTheFContour(t *testing.T) {
	_, events := simulated(61, 3, 2)
	rules := dropoff.DefaultRules()
	r, reading, err := dropoff.Read(t.Context(), rules.Apply(events).Events, specFor(regress.OLS), dropoff.Inference{Covariance: regress.Classical}, nil)
	OK(t, err)
	v := r.Matrix
	for _, p := range reading.Region {
		da, dt := p.A-r.A.Value, p.Theta-r.Theta.Value
		f := (da*da*v[1][1] - 2*da*dt*v[0][1] + dt*dt*v[0][0]) / (v[0][0]*v[1][1] - v[0][1]*v[0][1]) / 2
		Near(t, "F on the edge", f, 3.02, 0.01) // R: qf(0.95, 2, 360) is 3.0208
	}
	if len(reading.Region) == 0 || len(reading.Tests) != 3 {
		t.Errorf("got %+v", reading)
	}
}

func TestEqualThetaHoldsItsSizeAndFindsABreak(t *testing.T) {
	rejected, regimes := 0, []dropoff.Regime{{Name: "later", From: market.IncomeYear(2011).Start()}}
	test := func(events []dropoff.Event) float64 {
		return Must(dropoff.Compare(t.Context(), dropoff.ByRegime(events, regimes), specFor(regress.OLS), few)).Equal.P
	}
	var events []dropoff.Event
	for seed := range uint64(60) {
		if _, events = simulated(100, 4, seed); test(events) < 0.05 {
			rejected++
		}
	}
	for i, e := range events {
		if e.ExDate >= regimes[0].From {
			events[i].ExPrice -= 1.5 * e.Credit
		}
	}
	if p := test(events); rejected > 7 || p > 0.01 {
		t.Errorf("%d false rejections in 60; p = %v at a real break", rejected, p)
	}
	if rolling := dropoff.Rolling(events, 3); len(rolling.Parts) != 2 || rolling.Parts[1].Label != "2010-11 to 2012-13" {
		t.Errorf("%d rolling windows", len(rolling.Parts))
	}
}

func TestRobustCandidatesHoldTheMostInfluentialEvent(t *testing.T) {
	_, events := simulated(60, 2, 5)
	for _, e := range []regress.Estimator{regress.MM, regress.Huber} {
		got := Must(dropoff.Influence(t.Context(), events, specFor(e), 1))
		lowest, highest := math.Inf(1), math.Inf(-1)
		for i := range events {
			theta := Must(dropoff.Fit(t.Context(), slices.Delete(slices.Clone(events), i, i+1), specFor(e), dropoff.Inference{})).Theta.Value
			lowest, highest = min(lowest, theta), max(highest, theta)
		}
		Near(t, "largest change", math.Abs(got.Removals[0].Theta-got.Theta), max(got.Theta-lowest, highest-got.Theta), 1e-8)
		firm := got.Firms[0]
		rest := slices.DeleteFunc(slices.Clone(events), func(e dropoff.Event) bool { return e.Code == firm.Code })
		Near(t, "θ without "+firm.Code, *firm.Theta, Must(dropoff.Fit(t.Context(), rest, specFor(e), dropoff.Inference{})).Theta.Value, 1e-6)
	}
}

func TestPlaceboIsCentredAndCoversOnACleanMarket(t *testing.T) {
	panel, events := simulated(150, 4, 1)
	r := Must(dropoff.Placebo(t.Context(), panel, events, []dropoff.Spec{dropoff.DefaultSpec()}, dropoff.PlaceboShifts(11, 70), dropoff.Inference{Replicates: 20}, nil))[0]
	Near(t, "shifts", float64(r.Shifts), 120, 0)
	Near(t, "bias of a", r.A.Bias, 0, 0.02)
	Near(t, "bias of θ", r.Theta.Bias, 0, 0.05)
	Near(t, "coverage", *r.Theta.Coverage, 0.95, 0.045)
	for days := 120; days < 140; days++ { // about half a year: these land on real ex-dates
		for _, moved := range panel.Shift(events, days) {
			if slices.ContainsFunc(events, func(e dropoff.Event) bool { return e.ExDate == moved.ExDate && e.Code == moved.Code }) {
				t.Fatalf("%s really went ex on %s", moved.Code, moved.ExDate)
			}
		}
	}
}

func TestGridReportsFailedCells(t *testing.T) {
	_, events := simulated(40, 2, 1)
	g := Must(dropoff.RunGrid(t.Context(), []dropoff.Sample{{Events: events}}, dropoff.DefaultAxes().Specs(dropoff.Spec{}), dropoff.Inference{Covariance: regress.Firm}, nil))
	if len(g.Cells) != 96 || g.Failed != 24 || len(g.Effects) != 4 {
		t.Fatalf("%d cells, %d failed, effects %v", len(g.Cells), g.Failed, g.Effects)
	}
	Contains(t, g.Cells[18].Error, "does not suit lad")
}

func TestEachFilterGivesItsStatus(t *testing.T) {
	data := simulate.Market(simulate.Settings{A: 0.9, Theta: 0.4, Firms: 30, Years: 1, Seed: 1})
	rules := dropoff.DefaultRules()
	kept := dropoff.Kept(dropoff.NewPanel(data).Ledger(rules).Events)
	calendar := market.NewCalendar(data.Index)
	notice := func(e dropoff.Event, days int) market.Notice {
		day, _ := calendar.Day(e.ExDate)
		return market.Notice{Code: e.Code, Date: calendar[day+days].Date}
	}
	data.CapitalChanges = []market.Notice{notice(kept[0], 5), notice(kept[1], -6)}
	data.Announcements = []market.Notice{notice(kept[2], -1), notice(kept[3], 1)}
	data.Dividends = append(data.Dividends, market.Dividend{Code: kept[5].Code, ExDate: kept[5].ExDate, Cash: kept[5].Dividend / 2, FrankingPct: 100, TaxRate: 0.25, SecurityType: market.Ordinary})
	rules.DropAnnouncements = true
	rules.Exclusions = []dropoff.Exclusion{{Code: kept[4].Code, ExDate: kept[4].ExDate, Reason: "takeover"}, {Code: "NONE", ExDate: kept[4].ExDate}}
	ledger := dropoff.NewPanel(data).Ledger(rules)
	for i, want := range []dropoff.Status{"capital_change", "kept", "announcement", "kept", "excluded", "kept"} {
		got := ledger.Events[slices.IndexFunc(ledger.Events, func(e dropoff.Event) bool { return e.Code == kept[i].Code && e.ExDate == kept[i].ExDate })]
		if got.Status != want || i == 1 && got.Volatility == kept[1].Volatility {
			t.Errorf("event %d: %+v, want %s", i, got, want)
		}
		if i == 5 {
			Near(t, "credit of two parts", got.Credit, kept[5].Credit+kept[5].Dividend/6, 1e-12)
		}
	}
	Contains(t, strings.Join(ledger.Warnings, "\n"), "exclusion of NONE")
	data.Caps = nil
	Contains(t, strings.Join(dropoff.NewPanel(data).Ledger(rules).Warnings, "\n"), "size filter was skipped")
}
