package formulas

import (
	"fmt"
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/valuation"
)

// Study is what a report's sheets of formulas are made from.
type Study struct {
	Valuations  []valuation.ModelResult
	Gamma       *gamma.Result
	Choice      *document.Choice // nil for a result that has no table of F against θ
	Utilisation sections.Utilisation
	Settings    settings.UtilisationSettings
	Networks    valuation.Networks // whose revenue is added up
	Banner      string
}

// The sheets whose names are fixed.
const (
	decisionName   = "Decision"
	derivationName = "F and θ"
	holdingsName   = "Holdings"
	sharesName     = "Domestic shares"
	accountsName   = "Franking accounts"
	firmsName      = "F by firm"
	taxName        = "Tax statistics"
	investorsName  = "Investor classes"
	waccName       = "WACC"
)

// reservedNames are those that no network's sheet can have.
func reservedNames() document.SheetNames {
	names := document.NewSheetNames()
	fixed := []string{
		decisionName, derivationName, holdingsName, sharesName, accountsName, firmsName, taxName, investorsName, waccName,
	}
	for _, name := range fixed {
		names.Claim(name)
	}
	return names
}

// ownGamma returns the γ of the first of the user's models that has one, or else of the first example,
// and says where it is from.
func ownGamma(valuations []valuation.ModelResult) (value float64, source string) {
	for _, examples := range []bool{false, true} {
		for _, v := range valuations {
			if v.Model.Gamma != nil && v.Model.IsExample() == examples {
				return float64(*v.Model.Gamma), "the γ of the model “" + v.Name + "”"
			}
		}
	}
	return 0.5, "0.5, which is only a place to start"
}

// Opening returns the γ at which a study with no decision opens, and words that say so.
func Opening(valuations []valuation.ModelResult) (value float64, about string) {
	value, source := ownGamma(valuations)
	return value, "This study makes no decision, so γ opens at " + source + ". To make one, give weight to an F and a θ."
}

// BareNote says which F a model gives a bare γ, or is "" where that does not matter.
func BareNote(v valuation.ModelResult) string {
	if !v.Model.MovesWithTheta() {
		return ""
	}
	return fmt.Sprintf("In “%s”, a γ alone is valued at the model's F of %s. θ moves the market premium, "+
		"so the same γ at another F has another value.", v.Name, ratio.Format(float64(*v.Model.Equity.Distribution)))
}

// valuedAt returns the valuations with their first case at a point.
func valuedAt(all []valuation.ModelResult, p valuation.Point) []valuation.ModelResult {
	all = slices.Clone(all)
	for i, v := range all {
		if c, err := v.Model.AtPoint(p); err == nil { // or else its stored values stand until the sheet is calculated
			all[i].Cases = []valuation.Case{c}
		}
	}
	return all
}

// Sheets returns the Decision sheet, the sheets that derive its F and θ from the data, and the models' sheets that
// it drives. They open at the decision, or else at a model's own γ.
func (s Study) Sheets() []document.Calculation {
	own, about := Opening(s.Valuations)
	if s.Choice == nil {
		return Sheets(valuedAt(s.Valuations, valuation.Point{Gamma: own}), s.Banner)
	}
	choice := *s.Choice
	decision := gamma.Decision{Unrounded: own, Gamma: own}
	if s.Gamma.Decision != nil {
		decision = *s.Gamma.Decision
		about = "The report's γ is " + ratio.Format(decision.Gamma) + "."
	} else {
		choice.Gamma = &own
	}
	derived := derive(s.Utilisation, s.Settings, s.Banner)
	sheet := &decisionSheet{choice: choice, decision: decision, result: s.Gamma, derived: derived.cells}
	sheet.answer(about, s.Banner)
	point := valuation.DecisionPoint(decision)
	link := sheet.link(point, own)
	if !canValue(point.Gamma) {
		point = valuation.Point{Gamma: own}
	}
	models, values := modelSheets(valuedAt(s.Valuations, point), s.Banner, &link)
	sheet.parties(values, s.Networks)
	for _, v := range s.Valuations {
		if note := BareNote(v); note != "" {
			sheet.say(note)
		}
	}
	sheet.lineWeights()
	sheet.weights()
	sheet.positionWeights()
	sheet.cross()
	return slices.Concat([]document.Calculation{sheet.calculation()}, derived.calculations(), models)
}

func canValue(gamma float64) bool { return gamma >= 0 && gamma <= 1 }
