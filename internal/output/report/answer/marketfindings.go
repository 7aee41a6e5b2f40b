package answer

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
)

// marketFindings are about how far the evidence from prices can be trusted.
func marketFindings(r *study.Result) []finding {
	return slices.Concat(noDropoff(r), marketDisagreement(r), marketError(r), firmDifferences(r),
		exclusionEffect(r), specificationEffect(r))
}

// noDropoff says why dividends were loaded and give no θ.
func noDropoff(r *study.Result) []finding {
	d := r.Dropoff
	if r.Sample == nil || d != nil && d.Converged && d.Theta != nil {
		return nil
	}
	const wholeRange = 1 // a θ that is missing could be anything
	f := finding{move: wholeRange, weight: 1}
	if r.Decision() != nil {
		f.weight = 0
	}
	f.Claim = "Share prices give no estimate of θ."
	f.Chapter = words.DropoffChapter
	switch {
	case d == nil:
		f.Detail = "No regression can be fitted to the " + words.Counted(r.Sample.Kept, "dividend") + " in the sample."
	case !d.Converged:
		f.Detail = "The regression did not converge."
	case d.Package != nil:
		f.Detail = "Every dividend is fully franked, so cash and credit cannot be separated."
	default:
		f.Detail = "No dividend is franked."
	}
	return []finding{f}
}

// marketDistribution is the F that turns a move in a market θ into a move in γ.
func marketDistribution(r *study.Result) float64 {
	if r.Gamma == nil || len(marketRows(r)) == 0 {
		return 1
	}
	return marketRows(r)[0].Distribution.Value
}

// marketDisagreement speaks where the joint test rejects that the market's estimates measure one θ.
func marketDisagreement(r *study.Result) []finding {
	if r.Gamma == nil || r.Gamma.Together == nil || !r.Gamma.Together.Rejects() || restsOnFewFirms(r, marketRows(r)) {
		return nil
	}
	t := r.Gamma.Together
	lowest := slices.Min(t.Theta)
	highest := slices.Max(t.Theta)
	where := func(theta float64) string {
		return lines.Lookup(r.Settings, t.IDs[slices.Index(t.Theta, theta)]).Compared
	}
	// Half the spread: how far an estimate in the middle would move to reach either end.
	f := finding{move: marketDistribution(r) * (highest - lowest) / 2, weight: ThetaWeight(r, plan.Fit, plan.Futures)}
	f.Claim = "The market's estimates disagree by more than chance."
	isTestedCrossCheck := func(row gamma.EvidenceRow) bool {
		return row.Role == gamma.CrossCheck && slices.Contains(t.IDs, row.Theta.ID)
	}
	if slices.ContainsFunc(marketRows(r), isTestedCrossCheck) {
		f.Claim = "With the cross-checks, market estimates disagree by more than chance."
	}
	f.Detail = fmt.Sprintf("θ is highest %s, and lowest %s.", where(highest), where(lowest))
	f.Chapter = words.EvidenceChapter
	return []finding{f}
}

// marketError gives the widest interval of the main market evidence, unless the decision has its own error.
func marketError(r *study.Result) []finding {
	rows := mainRows(r, gamma.MarketValue)
	if d := r.Decision(); d != nil && d.SE != nil || restsOnFewFirms(r, rows) {
		return nil
	}
	f := finding{weight: ThetaWeight(r, plan.Fit, plan.Futures)}
	for _, row := range rows {
		if row.Low != nil && row.SE != nil {
			f.move = max(f.move, *row.High-row.Gamma, row.Gamma-*row.Low)
		}
	}
	f.Claim = "The market's estimates are imprecise."
	f.Detail = fmt.Sprintf("Sampling error could move their γ by up to %s.", words.Short(f.move))
	f.Chapter = words.EvidenceChapter
	return []finding{f}
}

// firmDifferences speaks where allowing for differences between firms moves the main drop-off by more than chance.
func firmDifferences(r *study.Result) []finding {
	if r.Dropoff == nil {
		return nil
	}
	_, significant := sections.JudgeDifferences(r.Compared)
	significant = slices.DeleteFunc(significant, func(fit sections.ComparedFit) bool {
		isAboutFirms := fit.Approach == sections.WithinFirms || fit.Approach == sections.WithTraits
		return !isAboutFirms || fit.ExPrice != r.Dropoff.ExPrice
	})
	if len(significant) == 0 {
		return nil
	}
	largest := slices.MaxFunc(significant, func(a, b sections.ComparedFit) int {
		return cmp.Compare(math.Abs(a.Difference.Value), math.Abs(b.Difference.Value))
	})
	f := finding{move: marketDistribution(r) * largest.Difference.Value, weight: ThetaWeight(r, plan.Fit)}
	f.Claim = "The drop-off may reflect differences between firms."
	verb := "raises"
	if f.move < 0 {
		verb = "lowers"
	}
	f.Detail = fmt.Sprintf("Allowing for them %s its θ to %s.", verb, words.Short(largest.Theta.Value))
	f.Chapter = words.ComparedChapter
	return []finding{f}
}

// withinFirmsCoversZero reports whether the interval for θ within firms includes zero, though the usual one does not.
func withinFirmsCoversZero(r *study.Result) bool {
	return r.Dropoff != nil && slices.ContainsFunc(r.Compared, func(fit sections.ComparedFit) bool {
		usual := sections.UsualEstimate(fit, r.Compared).Theta
		isAtMainHour := fit.Approach == sections.WithinFirms && fit.ExPrice == r.Dropoff.ExPrice
		return isAtMainHour && fit.Theta != nil && fit.Theta.Covers(0) && usual != nil && !usual.Covers(0)
	})
}

// exclusionEffect says what the study's own exclusions do to the drop-off θ.
func exclusionEffect(r *study.Result) []finding {
	d := r.Dropoff
	if d == nil || d.Theta == nil || d.WithExcluded == nil || d.WithExcluded.Theta == nil || !d.WithExcluded.Converged {
		return nil
	}
	whole := d.WithExcluded.Theta.Value
	f := finding{move: marketDistribution(r) * (whole - d.Theta.Value), weight: ThetaWeight(r, plan.Fit)}
	f.Claim = "The study's exclusions change the drop-off."
	f.Detail = fmt.Sprintf("Without them, θ is %s %s.", words.Short(math.Abs(whole-d.Theta.Value)), higherOrLower(whole-d.Theta.Value))
	f.Chapter = words.DropoffChapter
	return []finding{f}
}

// specificationEffect names the regression's choice that moves θ most. The window is left to [marketDisagreement].
func specificationEffect(r *study.Result) []finding {
	if r.Grid == nil || r.Dropoff == nil || r.Dropoff.Theta == nil {
		return nil
	}
	effects := slices.Clone(r.Grid.Effects)
	if len(marketDisagreement(r)) > 0 {
		effects = slices.DeleteFunc(effects, func(e dropoff.Effect) bool { return e.Choice == "window" })
	}
	if len(effects) == 0 {
		return nil
	}
	largest := slices.MaxFunc(effects, func(a, b dropoff.Effect) int { return cmp.Compare(a.Mean, b.Mean) })
	// An effect is a spread from lowest to highest, so half of it is the move from the middle.
	f := finding{move: marketDistribution(r) * largest.Mean / 2, weight: ThetaWeight(r, plan.Fit)}
	f.Claim = "The drop-off depends on the method."
	f.Detail = fmt.Sprintf("The choice of %s moves θ by %s on average.", largest.Choice, words.Short(largest.Mean))
	f.Chapter = words.SpecificationsChapter
	if fault, _ := r.LargestFault(sample.GridTheta); fault.Shift() >= largest.Max/2 { // the method is then not the cause
		f.Claim = "Suspect data distort some other specifications of the drop-off."
		f.Detail = ""
		f.Chapter = words.ChecksChapter
	}
	return []finding{f}
}
