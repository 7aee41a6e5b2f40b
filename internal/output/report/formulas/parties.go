package formulas

import (
	"fmt"
	"slices"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/valuation"
)

// party is a row of the Decision sheet's table of whose γ is worth what.
type party struct {
	valuation.Point
	f, theta, gamma cell
	isDecision      bool // so the models' own sheets are at its γ
}

func (s *decisionSheet) allParties() []party {
	d := s.decision
	own := party{
		Point:      valuation.DecisionPoint(d),
		f:          optional(ratio, ifNumber("{F}", "{F}"), d.Distribution),
		theta:      optional(ratio, ifNumber("{θ}", "{θ}"), d.Theta),
		gamma:      computed(ratio, ifNumber("{γ}", "{γ}"), d.Gamma),
		isDecision: true,
	}
	own.Name = "The γ above"
	all := []party{own}
	if d.InForce != nil {
		all = append(all, party{Point: valuation.Point{Name: "In force", Gamma: *d.InForce}, gamma: input(ratio, *d.InForce)})
	}
	for i, position := range s.result.Positions {
		follow := func(name string, value float64) cell { return computed(ratio, "{"+positionSymbol(i, name)+"}", value) }
		p := party{Point: valuation.DecisionPoint(position), gamma: follow("γ", position.Gamma)}
		if position.Distribution != nil {
			p.f = follow("F", *position.Distribution)
			p.theta = follow("θ", *position.Theta)
		}
		all = append(all, p)
	}
	return all
}

// parties writes a row for the decision, the γ in force and each position, and a column for each model.
// The networks that the study adds up come first, after their total.
func (s *decisionSheet) parties(values []modelValue, networks valuation.Networks) {
	var added, others []modelValue
	for _, v := range values {
		isRepeat := slices.ContainsFunc(added, func(earlier modelValue) bool { return earlier.Model.SameAs(v.Model) })
		if networks.Contains(v.Model) && !isRepeat {
			added = append(added, v)
		} else if !isRepeat {
			others = append(others, v)
		}
	}
	models := slices.Concat(added, others)
	headings := []string{"Whose", "F", "θ", "γ"}
	if added != nil {
		headings = append(headings, "Total revenue", "Less that at the γ above")
	}
	for _, v := range models {
		headings = append(headings, v.heading())
	}
	s.title("What each γ is worth")
	first := s.head(headings...)
	var totalAtDecision *float64
	for _, p := range s.allParties() {
		row := s.row() + 1
		var amounts []cell
		for _, v := range models {
			amounts = append(amounts, p.valueOf(v, row))
		}
		cells := []cell{text(p.Name), p.f, p.theta, p.gamma}
		if added != nil {
			total := totalOf(amounts[:len(added)], len(cells)+2, row)
			if p.isDecision {
				totalAtDecision = total.Value
			}
			cells = append(cells, total, changeFrom(totalAtDecision, total.Value, first, row))
		}
		s.write(append(cells, amounts...)...)
	}
	s.notesOnValues(models, s.row() > first, added != nil)
}

func (s *decisionSheet) notesOnValues(models []modelValue, hasOthers, hasRevenue bool) {
	if len(models) == 0 {
		return
	}
	if hasRevenue {
		s.say("Revenue is nominal and undiscounted, over each network's regulatory period.")
	}
	if hasOthers && slices.ContainsFunc(models, func(v modelValue) bool { return v.atAnyGamma == "" }) {
		s.say("A model marked * is recalculated only in the first row. The other rows have the report's values, " +
			"which become a dash if their F, θ or γ changes, and do not follow a change in the model's own inputs.")
	}
	const typedOver = "Another γ is typed in cell B1 of the WACC sheet, which has its dollars."
	why := firstOf([]fault{
		{when: "NOT(ISNUMBER({γ}))", message: ""},
		{when: "OR({γ}<0,{γ}>1)", message: outOfRange},
		{when: "WACC!$B$1<>{γ}", message: typedOver},
	}, `""`)
	notice := cell{Formula: why, Role: document.Warning}
	if !canValue(s.decision.Gamma) {
		notice.Text = outOfRange
	}
	s.write(notice)
}

func (v modelValue) heading() string {
	heading := v.Name + ": " + v.Measure
	if v.Model.IsExample() {
		heading += " (made up)"
	}
	if v.atAnyGamma == "" {
		heading += " *"
	}
	return heading
}

// valueOf returns the cell of a model's value at the party's γ, which is in column D of a row.
func (p party) valueOf(v modelValue, row int) cell {
	var value *float64
	if h := v.Model.HeadlineAt(p.Point); h != nil {
		value = &h.Value
	}
	var formula string
	switch {
	case p.isDecision:
		formula = onlyIf("WACC!$B$1=$D#", v.formula)
	case v.atAnyGamma != "":
		formula = v.atAnyGamma
	case value == nil:
		return text(absent)
	default:
		formula = onlyIf(p.isUnchanged(), fmt.Sprint(*value))
	}
	return optional(dollars, inRow(ifNumber("$D#", onlyIf("AND($D#>=0,$D#<=1)", formula)), row), value)
}

// isUnchanged is true while the party's row has the figures of the report.
func (p party) isUnchanged() string {
	moved := fmt.Sprintf("ABS($D#-(%v))", *p.gamma.Value)
	if p.f.Value != nil {
		moved += fmt.Sprintf("+ABS($B#-(%v))+ABS($C#-(%v))", *p.f.Value, *p.theta.Value)
	}
	return moved + "<0.000000000001"
}

// totalOf adds up amounts that start in a column of a row. A sum with a missing part is missing.
func totalOf(amounts []cell, column, row int) cell {
	parts := fmt.Sprintf("%s%d:%s%[2]d", columnLetters(column), row, columnLetters(column+len(amounts)-1))
	formula := onlyIf(fmt.Sprintf("COUNT(%s)=%d", parts, len(amounts)), "SUM("+parts+")")
	total := 0.0
	for _, amount := range amounts {
		if amount.Value == nil {
			return optional(dollars, formula, nil)
		}
		total += *amount.Value
	}
	return computed(dollars, formula, total)
}

// changeFrom is the total in column E of a row, less that of the first row.
func changeFrom(base, total *float64, first, row int) cell {
	if row == first {
		return document.Blank()
	}
	from := fmt.Sprint("$E$", first)
	to := fmt.Sprint("E", row)
	var change *float64
	if base != nil && total != nil {
		change = new(*total - *base)
	}
	return optional(dollars, onlyIf(allNumbers(from, to), to+"-"+from), change)
}
