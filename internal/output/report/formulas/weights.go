package formulas

import (
	"fmt"
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/document"
)

// This file has the Decision sheet's tables of weights.

// meanOf is the formula of a weighted F or θ.
func (s *decisionSheet) meanOf(of string) string {
	weights := "{weights of " + of + "}"
	values := "{values of " + of + "}"
	faults := []fault{
		{when: "COUNT(" + weights + ")<COUNTA(" + weights + ")", message: "A weight on " + of + " is not a number."},
		{when: "MIN(" + weights + ")<0", message: "A weight on " + of + " is negative; each must be zero or more."},
		{when: "SUM(" + weights + ")=0", message: "The weights on " + of + " add to 0; give one a weight above zero."},
		{
			when:    "SUMPRODUCT((" + weights + ">0)*(1-ISNUMBER(" + values + ")))>0",
			message: "A figure for " + of + " has weight, but no value.",
		},
	}
	if !s.decision.FromLines { // whose mean can pass 1
		faults = append(faults, fault{
			when:    "AND({stated weight of " + of + "}>0,OR({stated " + of + "}<0,{stated " + of + "}>1))",
			message: "The stated " + of + " must be 0 to 1.",
		})
	}
	return firstOf(faults, "SUMPRODUCT("+weights+","+values+")/SUM("+weights+")")
}

func (s *decisionSheet) weights() {
	s.options("F", s.choice.Distributions)
	s.options("θ", s.choice.Thetas)
}

func (s *decisionSheet) options(of string, options []document.Option) {
	s.title("The weights on " + of)
	first := s.head("Figure", of, "Weight", "Share", "Its id in a study", "Source")
	total := 0.0
	for _, o := range options {
		total += o.Weight
	}
	for i, o := range options {
		var share *float64
		if total > 0 {
			share = new(o.Weight / total)
		}
		formula := ifNumber("{mean "+of+"}", fmt.Sprintf("C%d/SUM({weights of %s})", first+i, of))
		value, source := s.optionValue(of, o)
		s.write(text(o.Name), value, input(exact, o.Weight), optional(ratio, formula, share), text(o.ID), text(source))
		s.name(fmt.Sprint(of, i), fmt.Sprint("$B$", first+i))
	}
	last := s.row()
	s.name("values of "+of, fmt.Sprintf("$B$%d:$B$%d", first, last))
	s.name("weights of "+of, fmt.Sprintf("$C$%d:$C$%d", first, last))
	s.name("stated "+of, fmt.Sprint("$B$", last))
	s.name("stated weight of "+of, fmt.Sprint("$C$", last))
}

// optionValue returns the cell of an F or a θ, and says whether it is derived or an input.
func (s *decisionSheet) optionValue(of string, o document.Option) (value cell, source string) {
	if address, isDerived := s.derived[o.ID]; isDerived {
		return optional(ratio, address, o.Value), "Derived on the sheet “" + derivationName + "”"
	}
	value = maybeInput(ratio, o.Value)
	if o.ID == "" && s.hasLineWeights() {
		return s.orFromLines(value, "{"+of+" of lines}"), "The mean of the weighted lines, above"
	}
	if o.ID == "" {
		return value, "Input: any number from 0 to 1"
	}
	figures := slices.Concat(s.result.Choices.Distributions, s.result.Choices.Thetas)
	if i := slices.IndexFunc(figures, func(q gamma.Quantity) bool { return q.ID == o.ID }); i >= 0 {
		return value, "Input, not derived here: " + figures[i].Source
	}
	return value, "Input, not derived here"
}

// figure returns a cell that follows an F or a θ in the tables of weights, or an input for a stated number.
func (s *decisionSheet) figure(q gamma.Quantity) cell {
	isIt := func(o document.Option) bool { return q.ID != "" && o.ID == q.ID }
	if i := slices.IndexFunc(s.choice.Distributions, isIt); i >= 0 {
		return computed(ratio, fmt.Sprint("{F", i, "}"), q.Value)
	}
	if i := slices.IndexFunc(s.choice.Thetas, isIt); i >= 0 {
		return computed(ratio, fmt.Sprint("{θ", i, "}"), q.Value)
	}
	return input(ratio, q.Value)
}

func (s *decisionSheet) hasLineWeights() bool {
	return s.decision.FromLines && s.decision.Distribution != nil
}

// orFromLines gives an input a formula, where the decision is the weighted mean of the lines of evidence.
func (s *decisionSheet) orFromLines(c cell, formula string) cell {
	if s.hasLineWeights() {
		c.Formula = formula
	}
	return c
}

// lineWeights follows gamma.Result.WeightedLines.
func (s *decisionSheet) lineWeights() {
	if !s.hasLineWeights() {
		return
	}
	s.title("The weights on the lines of evidence")
	first := s.head("Line", "F", "θ", "Weight", "Value of a retained credit")
	for _, l := range s.result.Lines {
		if l.Weight > 0 {
			s.write(text(l.Name), s.figure(l.Distribution), s.figure(l.Theta), input(exact, l.Weight), input(ratio, l.Retained))
		}
	}
	last := s.row()
	column := func(letter string) string { return fmt.Sprintf("%[1]s%[2]d:%[1]s%[3]d", letter, first, last) }
	f := column("B")
	weight := column("D")
	isComplete := fmt.Sprintf("COUNT(B%d:E%d)=%d", first, last, 4*(last-first+1))
	meanOf := func(values, weights, otherwise string) string {
		total := "SUMPRODUCT(" + weights + ")"
		return onlyIf(isComplete, fmt.Sprintf("IF(%s=0,%s,SUMPRODUCT(%s,%s)/%[1]s)", total, otherwise, weights, values))
	}
	const dash = `"` + absent + `"`
	d := s.decision
	s.define("F of lines", "Mean F: ΣwF/Σw", optional(ratio, meanOf(f, weight, dash), d.Distribution))
	s.define("θ of lines", "Mean θ: ΣwFθ/ΣwF", optional(ratio, meanOf(column("C"), weight+"*"+f, dash), d.Theta))
	s.define("retained of lines", "Mean value of a retained credit, weighted by w(1 − F)",
		computed(ratio, meanOf(column("E"), weight+"*(1-"+f+")", "0"), d.Retained))
}

// positionWeights writes what each position's F, θ and γ are made from.
func (s *decisionSheet) positionWeights() {
	for i, p := range s.result.Positions {
		symbol := func(name string) string { return positionSymbol(i, name) }
		s.title("Position: " + p.Name)
		if p.Distribution == nil {
			s.define(symbol("product"), "Its γ, as stated", input(ratio, p.Unrounded))
		} else {
			s.head("Figure", "Value", "Weight")
			s.positionFactor(i, "F", p.DistributionWeights, p.RoundDistribution, *p.Distribution)
			s.positionFactor(i, "θ", p.ThetaWeights, p.RoundTheta, *p.Theta)
			retained := s.labelled("Its value of a retained credit", input(ratio, p.Retained))
			f := "{" + symbol("F") + "}"
			theta := "{" + symbol("θ") + "}"
			product := onlyIf(allNumbers(f, theta), fmt.Sprintf("%[1]s*%[2]s+(1-%[1]s)*%[3]s", f, theta, retained))
			s.define(symbol("product"), "Its γ before rounding", computed(ratio, product, p.Product()))
		}
		product := "{" + symbol("product") + "}"
		s.roundedAs(symbol("γ"), "Its γ", ifNumber(product, product), p.Round, p.Gamma)
	}
}

func positionSymbol(i int, name string) string { return fmt.Sprint(name, " of position ", i) }

func (s *decisionSheet) positionFactor(i int, of string, weights []gamma.Weighting, multiple, value float64) {
	named := slices.Concat(s.choice.Distributions, s.choice.Thetas)
	first := s.row() + 1
	for _, w := range weights {
		name := w.ID
		if at := slices.IndexFunc(named, func(o document.Option) bool { return o.ID == w.ID }); at >= 0 {
			name = named[at].Name
		}
		s.write(text(of+": "+name), s.figure(w.Quantity), input(exact, w.Weight))
	}
	values := fmt.Sprintf("B%d:B%d", first, s.row())
	shares := fmt.Sprintf("C%d:C%d", first, s.row())
	isValid := fmt.Sprintf("AND(COUNT(%s,%s)=%d,MIN(%[2]s)>=0,SUM(%[2]s)>0)", values, shares, 2*len(weights))
	mean := onlyIf(isValid, fmt.Sprintf("SUMPRODUCT(%s,%s)/SUM(%[2]s)", values, shares))
	s.roundedAs(positionSymbol(i, of), "Its "+of, mean, multiple, value)
}

// roundedAs writes a position's figure, which is rounded as the position asks.
func (s *decisionSheet) roundedAs(symbol, label, formula string, multiple, value float64) {
	if multiple > 0 {
		label += ", to the nearest " + exact.Format(multiple)
		formula = ifNumber(formula, toNearest(formula, fmt.Sprint(multiple)))
	}
	s.define(symbol, label, computed(ratio, formula, value))
}
