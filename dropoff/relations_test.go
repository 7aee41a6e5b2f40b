package dropoff_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/simulate"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

var fewest = dropoff.Inference{Replicates: 10, Seed: 1}

func asJSON[T any](v T) string { return string(Must(json.Marshal(v))) }

func same[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if asJSON(got) != asJSON(want) {
		t.Errorf("%s:\n got %.600s\nwant %.600s", what, asJSON(got), asJSON(want))
	}
}

// someSpecs has every estimator on each of a few random designs, so that they share what is cached.
func someSpecs(seed uint64) (specs []dropoff.Spec) {
	random := rand.New(rand.NewPCG(seed, 0))
	for range 2 {
		spec := dropoff.DefaultSpec().In(dropoff.Windows()[random.IntN(4)])
		spec.Model = 1 + random.IntN(4)
		spec.Constant = dropoff.DefaultAxes().Constants[random.IntN(3)]
		for _, spec.Estimator = range append(dropoff.DefaultAxes().Estimators, regress.FGLS) {
			specs = append(specs, spec)
		}
	}
	random.Shuffle(len(specs), func(i, j int) { specs[i], specs[j] = specs[j], specs[i] })
	return specs
}

func TestAListOfFixedAGivesWhatEachGivesAlone(t *testing.T) {
	fixed := []float64{0.9, 1, 0, 1}
	for seed := range uint64(3) {
		_, events := simulated(30, 2, seed)
		for _, spec := range someSpecs(seed) {
			fit, together, err := dropoff.Read(t.Context(), events, spec, fewest, fixed)
			OK(t, err)
			same(t, "the fit beside them", fit, Must(dropoff.Fit(t.Context(), events, spec, fewest)))
			for i, a := range fixed {
				_, alone, err := dropoff.Read(t.Context(), events, spec, fewest, []float64{a})
				OK(t, err)
				same(t, fmt.Sprint(spec, ", a = ", a), together.GivenA[i], alone.GivenA[0])
			}
		}
	}
}

func TestAListOfSpecsGivesWhatEachGivesAlone(t *testing.T) {
	for seed := range uint64(3) {
		panel, events := simulated(30, 2, seed)
		specs := someSpecs(seed)
		in := fewest
		in.Covariance = regress.Bootstrap
		grid := Must(dropoff.RunGrid(t.Context(), []dropoff.Sample{{Events: events}, {Events: events}}, specs, in, nil))
		for i, cell := range grid.Cells {
			same(t, "a cell", cell.Result, Must(dropoff.Fit(t.Context(), events, specs[i%len(specs)], in)))
		}

		for _, days := range []int{3, 1} {
			spec := specFor(regress.OLS)
			spec.Horizon = days
			specs = slices.Insert(specs, days, spec)
		}
		placebo := func(specs ...dropoff.Spec) []dropoff.PlaceboResult {
			return Must(dropoff.Placebo(t.Context(), panel, events, specs, dropoff.PlaceboShifts(6, 7), fewest, nil))
		}
		for i, together := range placebo(specs...) {
			same(t, "a placebo", together, placebo(specs[i])[0])
		}
	}
}

func TestAListOfShiftsOrPartsGivesWhatEachGivesAlone(t *testing.T) {
	panel, events := simulated(30, 3, 1)
	spec := specFor(regress.OLS)
	shifts := dropoff.PlaceboShifts(6, 9)
	bias := 0.0
	for _, days := range shifts {
		bias += Must(dropoff.Fit(t.Context(), panel.Shift(events, days), spec, fewest)).Theta.Value / float64(len(shifts))
	}
	placebo := Must(dropoff.Placebo(t.Context(), panel, events, []dropoff.Spec{spec}, shifts, fewest, nil))
	Near(t, "the placebo's bias", placebo[0].Theta.Bias, bias, 1e-12)

	split := dropoff.ByYield(events, 2)
	for i, part := range Must(dropoff.Compare(t.Context(), split, spec, fewest)).Parts {
		same(t, part.Label, part.Result, Must(dropoff.Fit(t.Context(), split.Parts[i].Events, spec, fewest)))
	}
}

func TestAppendingToAPartLeavesTheNextAlone(t *testing.T) {
	_, events := simulated(30, 2, 1)
	parts := dropoff.BySize(events, 2).Parts
	longer := append(parts[0].Events, dropoff.Event{Code: "NEW"})
	if parts[1].Events[0].Code == longer[len(longer)-1].Code {
		t.Error("the second part was overwritten")
	}
}

func TestNoCallChangesItsInputsOrItsNextAnswer(t *testing.T) {
	data := simulate.Market(simulate.Settings{A: 0.9, Theta: 0.4, Firms: 20, Years: 2, Seed: 1})
	slices.Reverse(data.Dividends)
	slices.Reverse(data.Index)
	slices.Reverse(data.Caps)
	loaded := fmt.Sprint(data)
	panel := dropoff.NewPanel(data)
	rules := dropoff.DefaultRules()
	inOrder := dropoff.Kept(panel.Ledger(rules).Events)
	reversed := slices.Clone(inOrder)
	slices.Reverse(reversed)
	ctx := t.Context()
	spec := dropoff.DefaultSpec()
	specs := []dropoff.Spec{spec, specFor(regress.OLS)}
	specs[1].Horizon = 2
	regimes := dropoff.DefaultRegimes()
	slices.Reverse(regimes)
	shifts := []int{7, -6}
	fixed := []float64{1, 0.9}

	// Events that are in order are not copied to be sorted. Those beyond the length show an append.
	for _, all := range [][]dropoff.Event{inOrder, reversed} {
		events := all[:len(all)-1]
		split := dropoff.Split{Parts: []dropoff.Part{{Events: events[:30]}, {Events: events[30:]}}}
		inputs := func() string { return fmt.Sprintf("%v %#v", all, []any{rules, specs, regimes, shifts, fixed}) }
		before := inputs()
		for name, call := range map[string]func() string{
			"Ledger":  func() string { return fmt.Sprint(panel.Ledger(rules), panel.Ledger(dropoff.Rules{MaxYield: 0.02})) },
			"Apply":   func() string { return fmt.Sprint(dropoff.Rules{MaxYield: 0.02}.Apply(events)) },
			"Kept":    func() string { return fmt.Sprint(dropoff.Kept(events)) },
			"Shift":   func() string { return fmt.Sprint(panel.Shift(events, 5)) },
			"Extend":  func() string { return fmt.Sprint(panel.Extend(events, 5)) },
			"Usable":  func() string { return fmt.Sprint(Must(spec.Usable(events))) },
			"Problem": func() string { return fmt.Sprint(spec.Problem(events)) },
			"by period": func() string {
				return fmt.Sprint(dropoff.ByYear(events), dropoff.Rolling(events, 2), dropoff.Expanding(events))
			},
			"by date": func() string {
				return fmt.Sprint(dropoff.ByRegime(events, regimes), dropoff.Around(events, events[9].ExDate))
			},
			"by rank":   func() string { return fmt.Sprint(dropoff.BySize(events, 3), dropoff.ByYield(events, 3)) },
			"CarryCaps": func() string { return fmt.Sprint(market.CarryCaps(data.Caps[1:])) },
			"Fit":       func() string { return asJSON(Must(dropoff.Fit(ctx, events, spec, fewest))) },
			"Compare":   func() string { return asJSON(Must(dropoff.Compare(ctx, split, spec, fewest))) },
			"Influence": func() string { return asJSON(Must(dropoff.Influence(ctx, events, spec, 2))) },
			"Placebo":   func() string { return asJSON(Must(dropoff.Placebo(ctx, panel, events, specs, shifts, fewest, nil))) },
			"RunGrid": func() string {
				return asJSON(Must(dropoff.RunGrid(ctx, []dropoff.Sample{{Events: events}}, specs, fewest, nil)))
			},
			"Read": func() string {
				_, reading, err := dropoff.Read(ctx, events, spec, fewest, fixed)
				return asJSON(Must(reading, err))
			},
		} {
			if first, second := call(), call(); first != second {
				t.Errorf("%s gave two answers", name)
			}
			if inputs() != before {
				t.Fatalf("%s changed an input", name)
			}
		}
	}
	if fmt.Sprint(data) != loaded {
		t.Error("the market was changed")
	}
}
