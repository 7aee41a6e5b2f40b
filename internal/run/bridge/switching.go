package bridge

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/run/dispute"
	"example.com/gamma/internal/run/shapley"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/parallel"
	"example.com/gamma/warning"
)

// switchboard runs the studies that lie between two sides.
type switchboard struct {
	from, to side
	models   []*dispute.ModelPair
	factors  []factor
	reversed bool // coalitions count from the second side
	progress plan.Progress
	outcomes map[string]outcome // by the differences that are the second side's
}

type outcome struct {
	summary study.Summary
	ends    study.Ends
	dropoff *valuation.Point
	failure string
}

func (b *switchboard) everything() shapley.Coalition { return 1<<len(b.factors) - 1 }

// oriented turns a coalition that counts from the first side into one that counts as the switchboard does, or back.
func (b *switchboard) oriented(c shapley.Coalition) shapley.Coalition {
	if b.reversed {
		return b.everything() &^ c
	}
	return c
}

// switched returns the differences that are the second side's in a coalition.
func (b *switchboard) switched(c shapley.Coalition) (all []difference) {
	for i, f := range b.factors {
		if b.oriented(c).Has(i) {
			all = append(all, f...)
		}
	}
	return all
}

func keyOf(switched []difference, counts func(difference) bool) string {
	var names []string
	for _, d := range switched {
		if counts(d) {
			names = append(names, d.name())
		}
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

// key names a coalition's study, which no model changes.
func (b *switchboard) key(c shapley.Coalition) string {
	return keyOf(b.switched(c), func(d difference) bool { return d.model == nil })
}

func (b *switchboard) mix(switched []difference) (settings.Study, evidence.Inputs, error) {
	values := maps.Clone(b.from.values)
	inputs := b.from.inputs
	for _, d := range switched {
		value, isSet := b.to.values[d.key]
		switch {
		case d.model != nil:
		case d.kind != "":
			inputs = inputs.With(d.kind, b.to.inputs)
		case isSet:
			values[d.key] = value
		default:
			delete(values, d.key)
		}
	}
	settings, err := values.settings()
	return settings, inputs, err
}

// evaluate runs each coalition that has not been run. Those with the same market share its prices.
func (b *switchboard) evaluate(ctx context.Context, coalitions []shapley.Coalition) error {
	byMarket := map[string][]shapley.Coalition{}
	count := 0
	for _, c := range coalitions {
		if _, done := b.outcomes[b.key(c)]; !done {
			b.outcomes[b.key(c)] = outcome{}
			name := keyOf(b.switched(c), difference.movesPrices)
			byMarket[name] = append(byMarket[name], c)
			count++
		}
	}
	tick := b.progress.Start("bridge", count)
	for _, group := range byMarket {
		settings, inputs, err := b.mix(b.switched(group[0]))
		if err != nil {
			return err
		}
		priced := study.NewMarket(inputs, settings.Method)
		outcomes := make([]outcome, len(group))
		err = parallel.For(ctx, len(group), func(i int) {
			outcomes[i] = b.run(ctx, priced, group[i])
			tick()
		})
		if err != nil {
			return err
		}
		for i, c := range group {
			b.outcomes[b.key(c)] = outcomes[i]
		}
	}
	return nil
}

func (b *switchboard) run(ctx context.Context, priced study.Market, c shapley.Coalition) outcome {
	settings, inputs, err := b.mix(b.switched(c))
	if err != nil {
		return outcome{failure: err.Error()}
	}
	result, err := priced.With(inputs).Points(ctx, settings)
	if err != nil {
		return outcome{failure: err.Error()}
	}
	return outcome{
		summary: result.Summary,
		ends:    study.EndsOf(result.Gamma, settings.Method),
		dropoff: study.DropoffPoint(result.Gamma, settings.Method),
		failure: result.Why(plan.Fit, plan.Gamma),
	}
}

func (b *switchboard) value(m measure, c shapley.Coalition) float64 {
	return m.of(position{outcome: b.outcomes[b.key(c)], switched: b.switched(c)})
}

// shareGaps fills in the measures, and each factor's Shapley share of their gaps.
func (b *switchboard) shareGaps(ctx context.Context, r *Result) error {
	shared, err := b.ends(ctx, r)
	if err != nil {
		return err
	}
	var terms []shapley.Step
	for {
		terms = shapley.Steps(len(b.factors))
		var needed []shapley.Coalition
		for _, s := range terms {
			needed = append(needed, s.Before, s.Before.With(s.Factor))
		}
		if err := b.evaluate(ctx, needed); err != nil {
			return err
		}
		failed := slices.IndexFunc(needed, func(c shapley.Coalition) bool { return !b.works(shared, c) })
		if failed < 0 {
			break
		}
		b.join(shared, needed[failed])
	}
	var alone []shapley.Coalition
	for i := range b.factors {
		alone = append(alone, b.oriented(shapley.Coalition(0).With(i)))
	}
	if err := b.evaluate(ctx, alone); err != nil {
		return err
	}

	r.Exact = len(b.factors) <= shapley.MostExact
	if !r.Exact {
		r.SampledOrders = shapley.SampledOrders
		factors := warning.Count("factors", len(b.factors))
		r.Warn(warning.New(warning.SampledOrders, factors, warning.Count("orders", shapley.SampledOrders)))
	}
	for _, f := range b.factors {
		r.Steps = append(r.Steps, f.step())
		if len(f) > 1 {
			r.Warn(warning.New(warning.JoinedFactors, warning.Text("factors", f.step().Name)))
		}
	}
	for _, m := range shared {
		b.share(r, m, terms, alone)
	}
	return nil
}

// ends recomputes both sides, and returns the measures that both have.
func (b *switchboard) ends(ctx context.Context, r *Result) (shared []measure, err error) {
	start := b.oriented(0)
	end := b.oriented(b.everything())
	if err := b.evaluate(ctx, []shapley.Coalition{start, end}); err != nil {
		return nil, err
	}
	var lacking []string // keys of γ that a side lacks, and so has no dollars at
	for _, m := range measures(b.models) {
		m.From = b.value(m, start)
		m.To = b.value(m, end)
		m.Gap = m.To - m.From
		r.checkRecord(b.from, m, m.From)
		r.checkRecord(b.to, m, m.To)
		switch {
		case !math.IsNaN(m.Gap):
			shared = append(shared, m)
		case m.Model == "":
			lacking = append(lacking, m.Key)
			r.warnOfOneSide(b.from, m, m.From)
			r.warnOfOneSide(b.to, m, m.To)
		case !slices.Contains(lacking, strings.Replace(m.Key, "value_", "gamma_", 1)):
			r.Warn(warning.New(warning.NotValuedAtEnd, warning.Text("measure", m.words)))
		}
	}
	if shared == nil {
		why := cmp.Or(b.outcomes[b.key(start)].failure, b.outcomes[b.key(end)].failure)
		return nil, fmt.Errorf("the two runs have no θ or γ in common to bridge. %s", why)
	}
	return shared, nil
}

// checkRecord warns where a side's record is not what its inputs give.
func (r *Result) checkRecord(s side, m measure, value float64) {
	recorded := m.recorded(s.Recorded.Summary)
	if math.Abs(recorded-value) > 1e-6*max(1, math.Abs(value)) {
		r.Warn(warning.New(
			warning.RecordDiffers,
			warning.Text("side", s.Name),
			warning.Text("measure", strings.TrimSpace(m.Model+" "+m.Key)),
			warning.Number("recorded", recorded, 6),
			warning.Number("computed", value, 6),
		))
	}
}

// warnOfOneSide warns of a measure that is not shared, if this side has it.
func (r *Result) warnOfOneSide(s side, m measure, value float64) {
	if !math.IsNaN(value) {
		name := warning.Text("side", s.Name)
		words := warning.Text("measure", m.words)
		r.Warn(warning.New(warning.OneSidedMeasure, name, words, warning.Number("value", value, 3)))
	}
}

// works reports whether a coalition gives θ and γ, as far as both sides do.
func (b *switchboard) works(shared []measure, c shapley.Coalition) bool {
	return !slices.ContainsFunc(shared, func(m measure) bool { return m.Model == "" && math.IsNaN(b.value(m, c)) })
}

// join makes one factor of two: one that a failed coalition has, and one that it lacks. It prefers
// those that are to blame, as the two ends of periods that do not overlap are.
func (b *switchboard) join(shared []measure, failed shapley.Coalition) {
	blamed := func(isIn bool) int {
		found := -1
		for i := range b.factors {
			if failed.Has(i) == isIn && (found < 0 || b.works(shared, failed^1<<i)) {
				found = i
			}
		}
		return found
	}
	in := blamed(true)
	out := blamed(false)
	kept := min(in, out)
	gone := max(in, out)
	b.factors[kept] = append(b.factors[kept], b.factors[gone]...)
	b.factors = slices.Delete(b.factors, gone, gone+1)
}

// share adds one measure to the result, with each factor's share of its gap and effect alone.
func (b *switchboard) share(r *Result, m measure, terms []shapley.Step, alone []shapley.Coalition) {
	shares := make([]float64, len(b.factors))
	for _, s := range terms {
		change := b.value(m, s.Before.With(s.Factor)) - b.value(m, s.Before)
		if b.reversed {
			change = -change
		}
		shares[s.Factor] += s.Weight * change
	}
	if slices.ContainsFunc(shares, math.IsNaN) {
		r.Warn(warning.New(warning.NotValuedOnTheWay, warning.Text("measure", m.words)))
		return
	}
	r.Measures = append(r.Measures, m.Measure)
	for i := range b.factors {
		var own *float64
		if effect := b.value(m, alone[i]) - m.From; !math.IsNaN(effect) {
			own = &effect
		}
		r.Steps[i].Shares = append(r.Steps[i].Shares, shares[i])
		r.Steps[i].Alone = append(r.Steps[i].Alone, own)
	}
}

func (b *switchboard) eventChanges(ctx context.Context) ([]EventChange, error) {
	if !slices.ContainsFunc(slices.Concat(b.factors...), func(d difference) bool {
		return d.kind != "" && d.movesPrices()
	}) {
		return []EventChange{}, nil
	}
	settings := b.to.Recorded.Settings
	before, err := study.NewMarket(b.from.inputs, settings.Method).Points(ctx, settings)
	if err != nil {
		return nil, err
	}
	after, err := study.NewMarket(b.to.inputs, settings.Method).Points(ctx, settings)
	if err != nil {
		return nil, err
	}
	return changedEvents(ctx, before, after)
}
