package prices

import (
	"fmt"
	"slices"

	"example.com/gamma/dropoff"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study/sections"
)

var constantWords = map[dropoff.Constant]string{
	dropoff.NoConstant:     "None",
	dropoff.DollarConstant: "In dollars",
	dropoff.ReturnConstant: "As a share of the price",
	dropoff.RiskConstant:   "For risk (price × volatility)",
}

// constantTable is empty where the estimator leaves no choice of constant.
func constantTable(d *sections.Dropoff) *doc.Table {
	t := doc.NewTable("constants", "a and θ under each constant")
	if len(d.Constants) < 2 {
		return t
	}
	for _, fit := range d.Constants {
		name := doc.Cell{Text: string(fit.Constant), Words: constantWords[fit.Constant]}
		failure := fit.Error
		if failure == "" && !fit.Converged {
			failure = "the regression did not converge"
		}
		style := doc.Fine // a constant in dollars, or as a share of the price, is tiny
		if fit.Constant == dropoff.RiskConstant {
			style = doc.Ratio
		}
		row := t.NewRow()
		row.Put("Constant", t.Cite(name, failure))
		row.Put("Its value", style.Maybe(ValueCell(fit.Intercept).Value))
		row.Put("Its SE", style.Maybe(errorCell(fit.Intercept).Value))
		row.Put("a", ValueCell(fit.A))
		row.Put("θ", ValueCell(fit.Theta))
		row.Put("θ SE", errorCell(fit.Theta))
		row.Put("θ/a", ValueCell(fit.ThetaOverA))
		row.Put("θ given a = 1", t.Cite(ValueCell(fit.GivenA.Theta), fit.GivenA.Error))
	}
	return t
}

// riskSentence says what the risk constant does to a and θ, and whether its sign is that of a risk premium.
func riskSentence(d *sections.Dropoff) string {
	risk := d.UnderConstant(dropoff.RiskConstant)
	switch {
	case risk == nil:
		return "The " + words.For(d.Estimator) + " estimator cannot take a risk constant."
	case risk.Theta == nil || risk.Intercept == nil || !risk.Converged:
		return "With the risk constant, the regression gives no reliable estimate of θ."
	}
	var reading string
	switch constant := risk.Intercept; {
	case whyUntested(d) != "":
		reading = "the constant is not tested, because " + whyUntested(d)
	case constant.Low == nil:
		reading = "the constant is not tested, because it has no standard error"
	case *constant.High < 0:
		reading = "the constant is below zero by more than chance, which is consistent with a risk premium but is not proof of one"
	case *constant.Low > 0:
		reading = "the constant is above zero by more than chance, which is the opposite of what a risk premium would give"
	default:
		reading = "the constant cannot be distinguished from zero, so these data give no evidence of a risk premium"
	}
	return fmt.Sprintf("With the risk constant, a is %s and θ is %s; %s.",
		words.Short(risk.A.Value), words.Short(risk.Theta.Value), reading)
}

// measuresOfTheta returns θ, θ/a and θ given a = 1, or nil unless the fit has all three.
func measuresOfTheta(fit *sections.ConstantFit) []float64 {
	if fit == nil || !fit.Converged || fit.ThetaOverA == nil || fit.GivenA.Theta == nil {
		return nil
	}
	return []float64{fit.Theta.Value, fit.ThetaOverA.Value, fit.GivenA.Theta.Value}
}

// reconciliationSentence speaks only where the risk constant brings together three measures of θ that were apart.
func reconciliationSentence(d *sections.Dropoff) string {
	const together, apart = 0.02, 0.05 // from the lowest measure to the highest
	without := measuresOfTheta(d.UnderConstant(dropoff.NoConstant))
	with := measuresOfTheta(d.UnderConstant(dropoff.RiskConstant))
	if without == nil || with == nil || whyUntested(d) != "" {
		return ""
	}
	if slices.Max(with)-slices.Min(with) > together || slices.Max(without)-slices.Min(without) < apart {
		return ""
	}
	return "The table's three measures of θ then agree, whereas with no constant they run from " + rangeOf(without...) + "."
}

func riskPart(s *doc.Section, d *sections.Dropoff) {
	if d.Theta == nil || d.Constants == nil {
		return
	}
	s.Subheading("Allowing for the risk of trading")
	s.Say("Trading around the ex-date is risky, and a premium for that risk would make prices fall by less " +
		"(Handley 2008, §2.4). A constant in the regression allows for a part of the fall that is unrelated to the dividend.")
	sayAll(s, riskSentence(d), reconciliationSentence(d))
	s.Show(constantTable(d))
}
