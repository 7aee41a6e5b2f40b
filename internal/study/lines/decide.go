package lines

import (
	"fmt"
	"math"
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/notation"
	"example.com/gamma/warning"
)

// statedID is the id of an F or a θ that the study states as a number. No file can name it.
const statedID = ""

func stated(number notation.Rate) gamma.Quantity {
	return gamma.Quantity{ID: statedID, Source: "stated by the study", Value: float64(number)}
}

// subjectOf names one of a study's judgements.
func subjectOf(s settings.Study, i int) string {
	if s.Decision != nil && i == 0 {
		return "the decision"
	}
	return fmt.Sprintf("the position of “%s”", s.Judgements()[i].Name)
}

// weightings leaves out a figure that the run lacks, which is allowed only if it has no weight.
func (f Figures) weightings(w notation.Weights) []gamma.Weighting {
	if w.Number != nil {
		return []gamma.Weighting{{Quantity: stated(*w.Number), Weight: 1}}
	}
	if w.ByID == nil {
		return nil
	}
	weightings := []gamma.Weighting{}
	for _, id := range w.IDs() {
		if f.has(id) {
			weightings = append(weightings, gamma.Weighting{Quantity: f[id].Quantity, Weight: float64(w.ByID[id])})
		}
	}
	return weightings
}

func (f Figures) judgement(j settings.Judgement) gamma.Judgement {
	return gamma.Judgement{
		Name:         j.Name,
		Reason:       j.Reason,
		Distribution: f.weightings(j.Distribution),
		Theta:        f.weightings(j.Theta),
		Retained:     float64(j.Retained),
		Gamma:        (*float64)(j.Gamma),
		Round:        float64(j.Round),

		RoundDistribution: float64(j.RoundDistribution),
		RoundTheta:        float64(j.RoundTheta),
	}
}

// lacking returns an id that a judgement gives weight to, and that the run does not have, or "".
func (f Figures) lacking(j settings.Judgement) string {
	for _, id := range j.IDs() {
		if !f.has(id) && j.Distribution.ByID[id]+j.Theta.ByID[id] > 0 {
			return id
		}
	}
	return ""
}

// decide adds the decision, the positions, every F against every θ, and the joint test. It reports any missing figure.
func (in Inputs) decide(r *gamma.Result, figures Figures) (gaps []warning.Warning, err error) {
	s := in.Settings
	r.Positions = []gamma.Decision{}
	if s.Decision == nil {
		r.Decision = r.WeightedLines()
	}
	if id := figures.lacking(settings.Judgement{Distribution: s.Gamma.Distribution}); id != "" && *s.Gamma.Defaults {
		gaps = append(gaps, in.missingFigure("the choice of distribution", id))
	}
	for i, j := range s.Judgements() {
		if id := figures.lacking(j); id != "" {
			gaps = append(gaps, in.missingFigure(subjectOf(s, i), id))
			continue
		}
		d, err := figures.judgement(j).Decide(in.Sampled...)
		if err != nil {
			return gaps, fmt.Errorf("%s: %w", subjectOf(s, i), err)
		}
		d.InForce = (*float64)(j.InForce)
		d.Response = j.Response
		d.Warn(in.warningsBehind(d, r.Lines, figures)...)
		for _, theta := range d.ThetaWeights {
			if theta.Share > 0 {
				d.Warn(figures.redemptionAt(*d.Distribution, theta.Quantity)...)
			}
		}
		if s.Decision != nil && i == 0 {
			r.Decision = &d
		} else {
			r.Positions = append(r.Positions, d)
		}
	}
	r.Choices = new(figures.choices(s))
	isApart := func(e gamma.Sampled) bool { return builtIn(e.ID).Compared == "" }
	compared := slices.DeleteFunc(slices.Clone(in.Sampled), isApart)
	if together, err := gamma.Compare(compared); err == nil {
		r.Together = &together
	}
	return gaps, nil
}

// redemptionAt warns of a redemption rate at any F but its own. It is R/D, so only F = D/T makes their product R/T.
func (f Figures) redemptionAt(distribution float64, theta gamma.Quantity) []warning.Warning {
	const lastPlace = 0.0005
	own := f[theta.Measure].Value
	if !theta.Redemption || !f.has(theta.Measure) || math.Abs(distribution-own) <= lastPlace {
		return nil
	}
	return []warning.Warning{warning.New(
		warning.RedemptionAtOtherF,
		warning.Text("line", builtIn(theta.ID).Name()),
		warning.Number("distribution", distribution, 3),
		warning.Number("gamma", distribution*theta.Value, 3),
		warning.Number("own", own, 3),
		warning.Number("redeemed", own*theta.Value, 3),
	)}
}

func (in Inputs) missingFigure(subject, id string) warning.Warning {
	why := in.whyAbsent(id)
	return warning.New(warning.LacksFigure, warning.Text("subject", subject), warning.Text("id", id), why)
}

func (in Inputs) compareWithDecision(r *gamma.Result, figures Figures) {
	d := r.Decision
	if d.FromLines {
		for _, l := range r.Lines {
			if l.Weight > 0 && len(l.WarningDetails) > 0 {
				d.Warn(weightedLineWarning(l.Name, l.WarningDetails))
			}
			if l.Weight > 0 {
				d.Warn(figures.redemptionAt(l.Distribution.Value, l.Theta)...)
			}
		}
	} else if r.Weighted != nil {
		d.Warn(warning.New(warning.OverruledWeights, warning.Number("gamma", r.Weighted.Gamma, 3)))
	}
	if !in.isWithinEvidence(r) {
		outside := warning.New(warning.OutsideEvidence, warning.Number("gamma", d.Gamma, 3))
		d.List = warning.ListOf(append([]warning.Warning{outside}, d.WarningDetails...)...)
	}
	for i, p := range r.Positions {
		r.Positions[i].BreakEven = p.BreakEvenWith(d.Gamma, r.Lines)
	}
}

// isWithinEvidence reports whether any estimate's interval contains the decision. Rounding alone does not put it outside.
func (in Inputs) isWithinEvidence(r *gamma.Result) bool {
	d := r.Decision
	if !in.Settings.Method.Rules().CompareAtDecisionRate {
		return r.Holding(d.Gamma) != nil
	}
	beforeRounding := d.Product()
	if d.UnroundedTheta != nil {
		beforeRounding += *d.Distribution * (*d.UnroundedTheta - *d.Theta)
	}
	return r.Evidence.Holding(d.Gamma) != nil || r.Evidence.Holding(beforeRounding) != nil
}

func weightedLineWarning(name string, warnings []warning.Warning) warning.Warning {
	return warning.New(warning.RestsOnWarning, warning.Text("line", name), warning.Cause("; ", warnings...))
}

// warningsBehind gives, for each θ that has weight, the warnings of its source, those of its lines that concern
// the θ itself, and those that it would have in a line with each F that has weight. Then come those of each such F.
func (in Inputs) warningsBehind(d gamma.Decision, lines []gamma.Estimate, figures Figures) (all []warning.Warning) {
	for _, theta := range d.ThetaWeights {
		if theta.Share == 0 || theta.ID == statedID {
			continue
		}
		name := Lookup(in.Settings, theta.ID).Name()
		found := slices.Concat(figures[theta.ID].Warnings, in.sectionWarnings(theta.ID))
		for _, l := range slices.Backward(lines) {
			if l.Theta.ID == theta.ID {
				name = l.Name
				found = append(found, in.warningsOfTheta(l, figures)...)
			}
		}
		for _, f := range d.DistributionWeights {
			own, err := gamma.Combine([]gamma.Line{{Theta: theta.Quantity, Distribution: f.Quantity}})
			if f.Share > 0 && err == nil {
				found = append(found, own.Lines[0].WarningDetails...)
			}
			if f.Share > 0 && in.Settings.Method.Rules().CompareAtDecisionRate {
				found = append(found, distantPeriods(theta.Quantity, f.Quantity)...)
			}
		}
		if found != nil {
			all = append(all, weightedLineWarning(name, warning.Distinct(found)))
		}
	}
	for _, f := range d.DistributionWeights {
		if found := figures[f.ID].Warnings; f.Share > 0 && found != nil && in.Settings.Method.Rules().CompareAtDecisionRate {
			all = append(all, weightedLineWarning(Lookup(in.Settings, f.ID).Name(), found))
		}
	}
	return all
}

// warningsOfTheta leaves out those of a line's warnings that depend on its F, which a decision need not share.
func (in Inputs) warningsOfTheta(l gamma.Estimate, figures Figures) []warning.Warning {
	own := slices.DeleteFunc(slices.Clone(l.WarningDetails), func(w warning.Warning) bool {
		return warning.Has(figures[l.Distribution.ID].Warnings, w.Code)
	})
	if !in.Settings.Method.Rules().CompareAtDecisionRate {
		return own
	}
	ofPairing := []warning.Code{
		warning.MixedMeasures,
		warning.MixedScopes,
		warning.DisjointPeriods,
		warning.DistantPeriods,
		warning.OutsideZeroToOne,
		warning.RetainedAboveDistributed,
	}
	isOfPairing := func(w warning.Warning) bool { return slices.Contains(ofPairing, w.Code) }
	return slices.DeleteFunc(own, isOfPairing)
}

// sectionWarnings are those that a report gives with a θ's section, and not with its line.
func (in Inputs) sectionWarnings(id string) []warning.Warning {
	switch e := Lookup(in.Settings, id); {
	case e.Family == DropOff && e.window == "" && e.constant == "":
		return in.Dropoff.WarningDetails
	case e.Section == plan.Tax:
		return in.Utilisation.Tax.WarningDetails
	}
	return nil
}

// choices crosses every F that the run has, and any that the default lines take as a number, with every θ.
func (f Figures) choices(s settings.Study) gamma.Choices {
	var distributions, thetas []gamma.Quantity
	add := func(id string, isTheta bool) {
		if f.has(id) && isTheta {
			thetas = append(thetas, f[id].Quantity)
		} else if f.has(id) {
			distributions = append(distributions, f[id].Quantity)
		}
	}
	for _, e := range table {
		if !s.Quotes(e.ID) {
			add(e.ID, e.IsTheta())
		}
	}
	for _, q := range s.Gamma.Quoted {
		add(q.ID, q.View != "" || slices.ContainsFunc(s.Judgements(), func(j settings.Judgement) bool {
			return slices.Contains(j.Theta.IDs(), q.ID)
		}))
	}
	add(statedID, false)
	return gamma.Cross(distributions, thetas)
}
