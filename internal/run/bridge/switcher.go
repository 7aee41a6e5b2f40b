package bridge

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/run/bridge/dispute"
	"example.com/gamma/internal/run/bridge/shapley"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/parallel"
	"example.com/gamma/warning"
)

// factorSwitcher runs the studies that lie between two sides.
type factorSwitcher struct {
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
	main    *gamma.Range
	dropoff *valuation.Point
	failure string
}

func (fs *factorSwitcher) everything() shapley.Coalition { return 1<<len(fs.factors) - 1 }

// oriented turns a coalition that counts from the first side into one that counts as the factorSwitcher does, or back.
func (fs *factorSwitcher) oriented(c shapley.Coalition) shapley.Coalition {
	if fs.reversed {
		return fs.everything() &^ c
	}
	return c
}

// switched returns the differences that are the second side's in a coalition.
func (fs *factorSwitcher) switched(c shapley.Coalition) (all []difference) {
	for i, f := range fs.factors {
		if fs.oriented(c).Has(i) {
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
func (fs *factorSwitcher) key(c shapley.Coalition) string {
	return keyOf(fs.switched(c), func(d difference) bool { return d.model == nil })
}

func (fs *factorSwitcher) mix(switched []difference) (settings.Study, evidence.Inputs, error) {
	values := maps.Clone(fs.from.values)
	inputs := fs.from.inputs
	for _, d := range switched {
		value, isSet := fs.to.values[d.key]
		switch {
		case d.model != nil:
		case d.kind != "":
			inputs = inputs.With(d.kind, fs.to.inputs)
		case isSet:
			values[d.key] = value
		default:
			delete(values, d.key)
		}
	}
	settings, err := values.settings()
	return withoutJudgements(settings), inputs, err
}

// evaluate runs each coalition that has not been run. Those with the same market share its prices.
func (fs *factorSwitcher) evaluate(ctx context.Context, coalitions []shapley.Coalition) error {
	byMarket := map[string][]shapley.Coalition{}
	count := 0
	for _, c := range coalitions {
		if _, done := fs.outcomes[fs.key(c)]; !done {
			fs.outcomes[fs.key(c)] = outcome{}
			name := keyOf(fs.switched(c), difference.movesPrices)
			byMarket[name] = append(byMarket[name], c)
			count++
		}
	}
	tick := fs.progress.Start("bridge", count)
	for _, group := range byMarket {
		settings, inputs, err := fs.mix(fs.switched(group[0]))
		if err != nil {
			return err
		}
		priced := study.NewMarket(inputs, settings.Method)
		outcomes := make([]outcome, len(group))
		err = parallel.For(ctx, len(group), func(i int) {
			outcomes[i] = fs.run(ctx, priced, group[i])
			tick()
		})
		if err != nil {
			return err
		}
		for i, c := range group {
			fs.outcomes[fs.key(c)] = outcomes[i]
		}
	}
	return nil
}

func (fs *factorSwitcher) run(ctx context.Context, priced study.Market, c shapley.Coalition) outcome {
	settings, inputs, err := fs.mix(fs.switched(c))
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
		main:    mainRange(result.Gamma),
		dropoff: study.DropoffPoint(result.Gamma, settings.Method),
		failure: result.Why(plan.Fit, plan.Gamma),
	}
}

func mainRange(g *gamma.Result) *gamma.Range {
	if g == nil {
		return nil
	}
	return g.Main.Overall
}

func (fs *factorSwitcher) value(m measure, c shapley.Coalition) float64 {
	return m.of(mixedStudy{outcome: fs.outcomes[fs.key(c)], switched: fs.switched(c)})
}

// shareGaps fills in the measures, and each factor's Shapley share of their gaps.
func (fs *factorSwitcher) shareGaps(ctx context.Context, r *Bridge) error {
	shared, err := fs.ends(ctx, r)
	if err != nil {
		return err
	}
	var terms []shapley.Step
	for {
		terms = shapley.Steps(len(fs.factors))
		var needed []shapley.Coalition
		for _, s := range terms {
			needed = append(needed, s.Before, s.Before.With(s.Factor))
		}
		if err := fs.evaluate(ctx, needed); err != nil {
			return err
		}
		failed := slices.IndexFunc(needed, func(c shapley.Coalition) bool { return !fs.works(shared, c) })
		if failed < 0 {
			break
		}
		fs.join(shared, needed[failed])
	}
	var alone []shapley.Coalition
	for i := range fs.factors {
		alone = append(alone, fs.oriented(shapley.Coalition(0).With(i)))
	}
	if err := fs.evaluate(ctx, alone); err != nil {
		return err
	}

	r.Exact = len(fs.factors) <= shapley.MostExact
	if !r.Exact {
		r.SampledOrders = shapley.SampledOrders
		factors := warning.Count("factors", len(fs.factors))
		r.Warn(warning.New(warning.SampledOrders, factors, warning.Count("orders", shapley.SampledOrders)))
	}
	for _, f := range fs.factors {
		r.Steps = append(r.Steps, f.step())
		if len(f) > 1 {
			r.Warn(warning.New(warning.JoinedFactors, warning.Text("factors", f.step().Name)))
		}
	}
	for _, m := range shared {
		fs.share(r, m, terms, alone)
	}
	return nil
}

// ends recomputes both sides, and returns the measures that both have.
func (fs *factorSwitcher) ends(ctx context.Context, r *Bridge) (shared []measure, err error) {
	start := fs.oriented(0)
	end := fs.oriented(fs.everything())
	if err := fs.evaluate(ctx, []shapley.Coalition{start, end}); err != nil {
		return nil, err
	}
	var lacking []string // keys of γ that a side lacks, and so has no dollars at
	all := measures(fs.models)
	// A decision's weights make a line main, and the studies between the sides have no decision.
	if fs.from.Contents.Settings.Decision == nil && fs.to.Contents.Settings.Decision == nil {
		all = append(all, mainMeasures()...)
	}
	for _, m := range all {
		m.From = fs.value(m, start)
		m.To = fs.value(m, end)
		m.Gap = m.To - m.From
		r.checkRecord(fs.from, m, m.From)
		r.checkRecord(fs.to, m, m.To)
		switch {
		case !math.IsNaN(m.Gap):
			shared = append(shared, m)
		case m.IsOfMainRange(): // the whole range is missing too, and is warned of
		case m.Model == "":
			lacking = append(lacking, m.Key)
			r.warnOfOneSide(fs.from, m, m.From)
			r.warnOfOneSide(fs.to, m, m.To)
		case !slices.Contains(lacking, strings.Replace(m.Key, "value_", "gamma_", 1)):
			r.Warn(warning.New(warning.NotValuedAtEnd, warning.Text("measure", m.label)))
		}
	}
	if shared == nil {
		why := cmp.Or(fs.outcomes[fs.key(start)].failure, fs.outcomes[fs.key(end)].failure)
		return nil, fmt.Errorf("the two runs have no θ or γ in common, so there is nothing to compare. %s", why)
	}
	return shared, nil
}

// checkRecord warns where a side's record is not what its inputs give.
func (r *Bridge) checkRecord(s side, m measure, value float64) {
	recorded := m.recorded(s.Contents.Summary)
	if math.Abs(recorded-value) > 1e-6*max(1, math.Abs(value)) {
		r.Warn(warning.New(
			warning.RecordDiffers,
			warning.Text("side", s.Name),
			warning.Term("measure", strings.TrimSpace(m.Model+" "+m.Key), m.label),
			warning.Number("recorded", recorded, 6),
			warning.Number("computed", value, 6),
		))
	}
}

// warnOfOneSide warns of a measure that is not shared, if this side has it.
func (r *Bridge) warnOfOneSide(s side, m measure, value float64) {
	if !math.IsNaN(value) {
		name := warning.Text("side", s.Name)
		label := warning.Text("measure", m.label)
		r.Warn(warning.New(warning.OneSidedMeasure, name, label, warning.Number("value", value, 3)))
	}
}

// works reports whether a coalition gives θ and γ, as far as both sides do.
func (fs *factorSwitcher) works(shared []measure, c shapley.Coalition) bool {
	return !slices.ContainsFunc(shared, func(m measure) bool { return m.Model == "" && math.IsNaN(fs.value(m, c)) })
}

// join makes one factor of two: one that a failed coalition has, and one that it lacks. It prefers
// those that are to blame, as the two ends of periods that do not overlap are.
func (fs *factorSwitcher) join(shared []measure, failed shapley.Coalition) {
	blamed := func(isIn bool) int {
		found := -1
		for i := range fs.factors {
			if failed.Has(i) == isIn && (found < 0 || fs.works(shared, failed^1<<i)) {
				found = i
			}
		}
		return found
	}
	in := blamed(true)
	out := blamed(false)
	kept := min(in, out)
	gone := max(in, out)
	fs.factors[kept] = append(fs.factors[kept], fs.factors[gone]...)
	fs.factors = slices.Delete(fs.factors, gone, gone+1)
}

// share adds one measure to the result, with each factor's share of its gap and effect alone.
func (fs *factorSwitcher) share(r *Bridge, m measure, terms []shapley.Step, alone []shapley.Coalition) {
	shares := make([]float64, len(fs.factors))
	for _, s := range terms {
		change := fs.value(m, s.Before.With(s.Factor)) - fs.value(m, s.Before)
		if fs.reversed {
			change = -change
		}
		shares[s.Factor] += s.Weight * change
	}
	if slices.ContainsFunc(shares, math.IsNaN) {
		r.Warn(warning.New(warning.NotValuedOnTheWay, warning.Text("measure", m.label)))
		return
	}
	r.Measures = append(r.Measures, m.Measure)
	for i := range fs.factors {
		var own *float64
		if effect := fs.value(m, alone[i]) - m.From; !math.IsNaN(effect) {
			own = &effect
		}
		r.Steps[i].Shares = append(r.Steps[i].Shares, shares[i])
		r.Steps[i].Alone = append(r.Steps[i].Alone, own)
	}
}

func (fs *factorSwitcher) eventChanges(ctx context.Context) ([]EventChange, error) {
	if !slices.ContainsFunc(slices.Concat(fs.factors...), func(d difference) bool {
		return d.kind != "" && d.movesPrices()
	}) {
		return []EventChange{}, nil
	}
	settings := fs.to.Contents.Settings
	before, err := study.NewMarket(fs.from.inputs, settings.Method).Points(ctx, settings)
	if err != nil {
		return nil, err
	}
	after, err := study.NewMarket(fs.to.inputs, settings.Method).Points(ctx, settings)
	if err != nil {
		return nil, err
	}
	return changedEvents(ctx, before, after)
}
