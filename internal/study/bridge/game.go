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
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/parallel"
)

// game runs the studies that lie between two sides.
type game struct {
	from, to side
	models   []*modelPair
	factors  []factor
	reversed bool // coalitions count from the second side
	progress plan.Progress
	outcomes map[string]outcome // by the differences that are the second side's
}

type outcome struct {
	summary study.Summary
	ends    study.Ends
	failure string
}

func (g *game) everything() coalition { return 1<<len(g.factors) - 1 }

// oriented turns a coalition that counts from the first side into one that counts as the game does, or back.
func (g *game) oriented(c coalition) coalition {
	if g.reversed {
		return g.everything() &^ c
	}
	return c
}

// switched returns the differences that are the second side's in a coalition.
func (g *game) switched(c coalition) (all []difference) {
	for i, f := range g.factors {
		if g.oriented(c).has(i) {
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
func (g *game) key(c coalition) string {
	return keyOf(g.switched(c), func(d difference) bool { return d.model == nil })
}

func (g *game) mix(switched []difference) (settings.Study, evidence.Inputs, error) {
	values := maps.Clone(g.from.values)
	inputs := g.from.inputs
	for _, d := range switched {
		value, isSet := g.to.values[d.key]
		switch {
		case d.model != nil:
		case d.kind != "":
			inputs = inputs.With(d.kind, g.to.inputs)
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
func (g *game) evaluate(ctx context.Context, coalitions []coalition) error {
	byMarket := map[string][]coalition{}
	count := 0
	for _, c := range coalitions {
		if _, done := g.outcomes[g.key(c)]; !done {
			g.outcomes[g.key(c)] = outcome{}
			name := keyOf(g.switched(c), difference.movesPrices)
			byMarket[name] = append(byMarket[name], c)
			count++
		}
	}
	tick := g.progress.Start("bridge", count)
	for _, group := range byMarket {
		settings, inputs, err := g.mix(g.switched(group[0]))
		if err != nil {
			return err
		}
		priced := study.NewMarket(inputs, settings.Method)
		outcomes := make([]outcome, len(group))
		err = parallel.For(ctx, len(group), func(i int) {
			outcomes[i] = g.run(ctx, priced, group[i])
			tick()
		})
		if err != nil {
			return err
		}
		for i, c := range group {
			g.outcomes[g.key(c)] = outcomes[i]
		}
	}
	return nil
}

func (g *game) run(ctx context.Context, priced study.Market, c coalition) outcome {
	settings, inputs, err := g.mix(g.switched(c))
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
		failure: result.Why(plan.Fit, plan.Gamma),
	}
}

func (g *game) value(m measure, c coalition) float64 {
	return m.of(position{outcome: g.outcomes[g.key(c)], switched: g.switched(c)})
}

// play fills in the measures, and each factor's step.
func (g *game) play(ctx context.Context, r *Result) error {
	shared, err := g.ends(ctx, r)
	if err != nil {
		return err
	}
	var terms []step
	for {
		terms = steps(len(g.factors))
		var needed []coalition
		for _, s := range terms {
			needed = append(needed, s.before, s.before.with(s.factor))
		}
		if err := g.evaluate(ctx, needed); err != nil {
			return err
		}
		failed := slices.IndexFunc(needed, func(c coalition) bool { return !g.works(shared, c) })
		if failed < 0 {
			break
		}
		g.join(shared, needed[failed])
	}
	var alone []coalition
	for i := range g.factors {
		alone = append(alone, g.oriented(coalition(0).with(i)))
	}
	if err := g.evaluate(ctx, alone); err != nil {
		return err
	}

	r.Exact = len(g.factors) <= mostExact
	if !r.Exact {
		r.SampledOrders = sampledOrders
		r.warn(
			"with %d factors, the shares are means over %d sampled orders of switching, and not exact",
			len(g.factors),
			sampledOrders,
		)
	}
	for _, f := range g.factors {
		r.Steps = append(r.Steps, f.step())
		if len(f) > 1 {
			r.warn("%s are one step, since switching them apart gives no result", f.step().Factor)
		}
	}
	for _, m := range shared {
		g.share(r, m, terms, alone)
	}
	return nil
}

func (r *Result) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// ends recomputes both sides, and returns the measures that both have.
func (g *game) ends(ctx context.Context, r *Result) (shared []measure, err error) {
	start := g.oriented(0)
	end := g.oriented(g.everything())
	if err := g.evaluate(ctx, []coalition{start, end}); err != nil {
		return nil, err
	}
	var lacking []string // keys of γ that a side lacks, and so has no dollars at
	for _, m := range measures(g.models) {
		m.From = g.value(m, start)
		m.To = g.value(m, end)
		m.Gap = m.To - m.From
		r.checkRecord(g.from, m, m.From)
		r.checkRecord(g.to, m, m.To)
		switch {
		case !math.IsNaN(m.Gap):
			shared = append(shared, m)
		case m.Model == "":
			lacking = append(lacking, m.Key)
			r.warnOfOneSide(g.from, m, m.From)
			r.warnOfOneSide(g.to, m, m.To)
		case !slices.Contains(lacking, strings.Replace(m.Key, "value_", "gamma_", 1)):
			r.warn("%s is not bridged, since a side cannot value it there, as when γ is outside 0 to 1", m.words)
		}
	}
	if shared == nil {
		why := cmp.Or(g.outcomes[g.key(start)].failure, g.outcomes[g.key(end)].failure)
		return nil, fmt.Errorf("the two runs have no θ or γ in common to bridge. %s", why)
	}
	return shared, nil
}

// checkRecord warns where a side's record is not what its inputs give.
func (r *Result) checkRecord(s side, m measure, value float64) {
	recorded := m.recorded(s.Recorded.Summary)
	if math.Abs(recorded-value) > 1e-6*max(1, math.Abs(value)) {
		r.warn("%s records %s as %.6f, but its own inputs and settings give %.6f, which is used here",
			s.Name, strings.TrimSpace(m.Model+" "+m.Key), recorded, value)
	}
}

// warnOfOneSide warns of a measure that is not shared, if this side has it.
func (r *Result) warnOfOneSide(s side, m measure, value float64) {
	if !math.IsNaN(value) {
		r.warn("only %s has %s, which is %.3f, so it is not bridged", s.Name, m.words, value)
	}
}

// works reports whether a coalition gives θ and γ, as far as both sides do.
func (g *game) works(shared []measure, c coalition) bool {
	return !slices.ContainsFunc(shared, func(m measure) bool { return m.Model == "" && math.IsNaN(g.value(m, c)) })
}

// join makes one factor of two: one that a failed coalition has, and one that it lacks. It prefers
// those that are to blame, as the two ends of periods that do not overlap are.
func (g *game) join(shared []measure, failed coalition) {
	blamed := func(isIn bool) int {
		found := -1
		for i := range g.factors {
			if failed.has(i) == isIn && (found < 0 || g.works(shared, failed^1<<i)) {
				found = i
			}
		}
		return found
	}
	in := blamed(true)
	out := blamed(false)
	kept := min(in, out)
	gone := max(in, out)
	g.factors[kept] = append(g.factors[kept], g.factors[gone]...)
	g.factors = slices.Delete(g.factors, gone, gone+1)
}

// share adds one measure to the result, with each factor's share of its gap and effect alone.
func (g *game) share(r *Result, m measure, terms []step, alone []coalition) {
	shares := make([]float64, len(g.factors))
	for _, s := range terms {
		change := g.value(m, s.before.with(s.factor)) - g.value(m, s.before)
		if g.reversed {
			change = -change
		}
		shares[s.factor] += s.weight * change
	}
	if slices.ContainsFunc(shares, math.IsNaN) {
		r.warn("%s is not bridged, since on the way γ leaves 0 to 1", m.words)
		return
	}
	r.Measures = append(r.Measures, m.Measure)
	for i := range g.factors {
		var own *float64
		if effect := g.value(m, alone[i]) - m.From; !math.IsNaN(effect) {
			own = &effect
		}
		r.Steps[i].Shares = append(r.Steps[i].Shares, shares[i])
		r.Steps[i].Alone = append(r.Steps[i].Alone, own)
	}
}

func (g *game) eventChanges(ctx context.Context) ([]EventChange, error) {
	if !slices.ContainsFunc(slices.Concat(g.factors...), func(d difference) bool {
		return d.kind != "" && d.movesPrices()
	}) {
		return []EventChange{}, nil
	}
	settings := g.to.Recorded.Settings
	before, err := study.NewMarket(g.from.inputs, settings.Method).Points(ctx, settings)
	if err != nil {
		return nil, err
	}
	after, err := study.NewMarket(g.to.inputs, settings.Method).Points(ctx, settings)
	if err != nil {
		return nil, err
	}
	return changedEvents(ctx, before, after)
}
