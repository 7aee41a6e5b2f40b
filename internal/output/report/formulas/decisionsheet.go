package formulas

import (
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/valuation"
)

// The cells at the top of the Decision sheet, in the order that newDecisionSheet writes them. Other sheets name them.
const (
	decidedGamma = "Decision!$B$1"
	valuedTheta  = "Decision!$B$5"
)

const (
	absent     = "–"
	outOfRange = "γ is outside 0 to 1, so no model is valued at it."
)

// decisionSheet works out one γ as gamma.Judgement.Decide does. A formula names a cell or a range as {symbol},
// which may be defined further down.
type decisionSheet struct {
	sheet
	choice   document.Choice
	decision gamma.Decision // that the choice gives, for the stored values
	symbols  []string       // pairs of {symbol} and address
}

func (s *decisionSheet) name(symbol, address string) {
	s.symbols = append(s.symbols, "{"+symbol+"}", address)
}

func (s *decisionSheet) define(symbol, label string, cells ...cell) {
	row := s.write(append([]cell{text(label)}, cells...)...)
	s.name(symbol, fmt.Sprint("$B$", row))
}

// either is a formula that gives a number, or words. otherwise is stored where value is nil.
func either(style document.Style, formula string, value *float64, otherwise string) cell {
	c := style.Maybe(value)
	c.Formula = formula
	if value == nil {
		c.Text = otherwise
	}
	return c
}

// ifNumber is a formula that shows a dash unless a cell holds a number.
func ifNumber(address, formula string) string {
	return fmt.Sprintf(`IF(ISNUMBER(%s),%s,"%s")`, address, formula, absent)
}

// fault is a condition under which there is no γ, with what to say.
type fault struct{ when, message string }

// firstOf is a formula that gives the message of the first fault, or else another formula.
func firstOf(faults []fault, otherwise string) string {
	for _, f := range slices.Backward(faults) {
		otherwise = fmt.Sprintf(`IF(%s,"%s",%s)`, f.when, f.message, otherwise)
	}
	return otherwise
}

// notFraction is true of a cell that is neither empty nor from 0 to 1.
func notFraction(address string) string {
	return fmt.Sprintf("IF(ISNUMBER(%[1]s),OR(%[1]s<0,%[1]s>1),NOT(ISBLANK(%[1]s)))", address)
}

// meanOf is the formula of a weighted F or θ.
func meanOf(of string) string {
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
		{
			when:    "AND({stated weight of " + of + "}>0,OR({stated " + of + "}<0,{stated " + of + "}>{most " + of + "}))",
			message: "The stated " + of + " must be 0 to 1.",
		},
	}
	return firstOf(faults, "SUMPRODUCT("+weights+","+values+")/SUM("+weights+")")
}

func newDecisionSheet(choice document.Choice, d gamma.Decision, about, banner string) *decisionSheet {
	s := &decisionSheet{choice: choice, decision: d}
	const weights = "{weights of F},{weights of θ}"
	const isAlone = "AND(NOT(ISBLANK({alone})),MIN(" + weights + ")=0,MAX(" + weights + ")=0," +
		"COUNT(" + weights + ")=COUNTA(" + weights + "))"
	unlessAlone := func(formula string) string { return fmt.Sprintf(`IF(%s,"%s",%s)`, isAlone, absent, formula) }

	rounded := firstOf(
		[]fault{{when: notFraction("{round}"), message: "The rounding must be 0 to 1, as 0.05."}},
		"IF({round}=0,{unrounded},ROUND(INT({unrounded}/{round}+0.5+0.000000001)*{round},12))",
	)
	s.define("γ", "γ", computed(ratio, "IF(ISNUMBER({unrounded}),"+rounded+",{unrounded})", d.Gamma))
	s.rows[0][0].Role = document.Title
	s.rows[0][1].Role = document.Title
	s.define("F", "F, the distribution rate", either(ratio, unlessAlone(meanOf("F")), d.Distribution, absent))
	s.define("θ", "θ, the value of a distributed credit", either(ratio, unlessAlone(meanOf("θ")), d.Theta, absent))

	alone := firstOf([]fault{{when: notFraction("{alone}"), message: "γ alone must be 0 to 1."}}, "{alone}")
	weighed := firstOf(
		[]fault{{when: notFraction("{retained}"), message: "The value of a retained credit must be 0 to 1."}},
		"{F}*{θ}+(1-{F})*{retained}",
	)
	unrounded := "IF(" + isAlone + "," + alone + ",IF(ISNUMBER({F}),IF(ISNUMBER({θ})," + weighed + ",{θ}),{F}))"
	s.define("unrounded", "Unrounded: F × θ + (1 − F) × a retained credit", computed(ratio, unrounded, d.Unrounded))

	// As valuation.DecisionPoint has it.
	const atF = `IF({γ}={unrounded},{θ},IF({F}>0,({γ}-(1-{F})*{retained})/{F},"` + absent + `"))`
	theta := valuation.DecisionPoint(d).OwnTheta()
	s.define("valued θ", "θ for the models: a rounded γ keeps its F",
		either(ratio, ifNumber("{γ}", ifNumber("{F}", atF)), theta, absent))

	s.write()
	s.define("round", "Round γ to the nearest (0 for no rounding)", input(exact, choice.Round))
	s.define("retained", "Value of a retained credit", input(ratio, choice.Retained))
	s.define("alone", "γ alone, which is used while every weight is 0", maybeInput(ratio, choice.Gamma))
	s.say(about)
	s.say("Change only the shaded cells; the formulas follow them. The weights are below.")
	s.warn(banner)
	return s
}

// link is the cells by which the WACC sheet follows the Decision sheet.
type link struct {
	driver       cell // for B1
	gamma, theta cell // for the list of points
}

// link leaves the models at another γ only where the study's decision cannot be valued.
func (s *decisionSheet) link(p valuation.Point, otherwise float64) link {
	const inside = "IF(AND(" + decidedGamma + ">=0," + decidedGamma + "<=1)," + decidedGamma
	follow := func(outside string) string {
		return "IF(ISNUMBER(" + decidedGamma + ")," + inside + "," + outside + ")," + decidedGamma + ")"
	}
	l := link{
		driver: computed(ratio, follow(`"`+outOfRange+`"`), p.Gamma),
		gamma:  computed(ratio, decidedGamma, p.Gamma),
		theta:  either(ratio, valuedTheta, p.OwnTheta(), absent),
	}
	if !canValue(p.Gamma) {
		l.driver = computed(ratio, follow(fmt.Sprint(otherwise)), otherwise)
	}
	l.driver.Role = document.Input
	return l
}

func (s *decisionSheet) positions(positions []gamma.Decision) {
	if len(positions) == 0 {
		return
	}
	s.title("The positions")
	s.head("Whose", "γ", "Less the γ above")
	for _, p := range positions {
		gap := ifNumber("{γ}", fmt.Sprintf("B%d-{γ}", len(s.rows)+1))
		s.write(text(p.Name), ratio.Of(p.Gamma), computed(ratio, gap, p.Gamma-s.decision.Gamma))
	}
}

func (s *decisionSheet) dollars(values []modelValue, positions []gamma.Decision) {
	if len(values) == 0 {
		return
	}
	s.title("The dollars")
	s.head("Model", "Value", "Less that at the γ above")
	faults := []fault{
		{when: "NOT(ISNUMBER({γ}))", message: absent},
		{when: "OR({γ}<0,{γ}>1)", message: outOfRange},
		{when: "WACC!$B$1<>{γ}", message: "Another γ is typed in cell B1 of the WACC sheet, which has its dollars."},
	}
	for _, v := range values {
		var now *float64
		if canValue(s.decision.Gamma) {
			now = &v.Cases[0].Value
		}
		label := v.Name + ": " + v.Measure
		if v.Model.IsExample() {
			label += " (made up)"
		}
		row := s.write(text(label), either(dollars, firstOf(faults, v.formula), now, outOfRange))
		for _, p := range positions {
			h := v.Model.HeadlineAt(valuation.DecisionPoint(p))
			if h == nil {
				continue
			}
			var gap *float64
			if now != nil {
				gap = new(h.Value - *now)
			}
			formula := ifNumber(fmt.Sprint("B", row), fmt.Sprintf("B%d-B%d", len(s.rows)+1, row))
			s.write(text("    at the γ of "+p.Name), dollars.Of(h.Value), either(dollars, formula, gap, absent))
		}
	}
	if len(positions) > 0 {
		s.say("A position's value is fixed. If you change a model's own inputs, its differences no longer hold.")
	}
}

func (s *decisionSheet) weights() {
	s.options("F", s.choice.Distributions)
	s.options("θ", s.choice.Thetas)
}

func (s *decisionSheet) options(of string, options []document.Option) {
	s.title("The weights on " + of)
	first := s.head("Figure", of, "Weight", "Share", "Its id in a study")
	total := 0.0
	for _, o := range options {
		total += o.Weight
	}
	for i, o := range options {
		var share *float64
		if total > 0 {
			share = new(o.Weight / total)
		}
		formula := ifNumber("{"+of+"}", fmt.Sprintf("C%d/SUM({weights of %s})", first+i, of))
		s.write(
			text(o.Name),
			maybeInput(ratio, o.Value),
			input(exact, o.Weight),
			either(ratio, formula, share, absent),
			text(o.ID),
		)
		s.name(fmt.Sprint(of, i), fmt.Sprint("$B$", first+i))
	}
	last := len(s.rows)
	s.name("values of "+of, fmt.Sprintf("$B$%d:$B$%d", first, last))
	s.name("weights of "+of, fmt.Sprintf("$C$%d:$C$%d", first, last))
	s.name("stated "+of, fmt.Sprint("$B$", last))
	s.name("stated weight of "+of, fmt.Sprint("$C$", last))
	most := 1.0
	if stated := options[len(options)-1].Value; stated != nil { // the mean of weighted lines can pass 1
		most = max(most, *stated*(1+1e-12))
	}
	s.name("most "+of, fmt.Sprint(most))
}

// axis is a row or a column of the table of F against θ.
type axis struct {
	name, symbol string
	value        *float64
}

// axes returns the weighted figure, and then each figure of the evidence.
func axes(of string, weighted *float64, options []document.Option) []axis {
	all := []axis{{name: "The weighted " + of, symbol: "{" + of + "}", value: weighted}}
	for i, o := range options[:len(options)-1] {
		all = append(all, axis{name: o.Name, symbol: fmt.Sprint("{", of, i, "}"), value: o.Value})
	}
	return all
}

func (a axis) cell() cell { return either(ratio, ifNumber(a.symbol, a.symbol), a.value, absent) }

func (s *decisionSheet) cross() {
	s.title("γ for each F against each θ")
	distributions := axes("F", s.decision.Distribution, s.choice.Distributions)
	headings := []string{"θ from", "θ"}
	values := []cell{text("F"), {}}
	for _, f := range distributions {
		headings = append(headings, f.name)
		values = append(values, f.cell())
	}
	s.head(headings...)
	s.write(values...)
	for _, theta := range axes("θ", s.decision.Theta, s.choice.Thetas) {
		row := []cell{text(theta.name), theta.cell()}
		for _, f := range distributions {
			var product *float64
			if f.value != nil && theta.value != nil {
				product = new(*f.value * *theta.value)
			}
			formula := ifNumber(f.symbol, ifNumber(theta.symbol, f.symbol+"*"+theta.symbol))
			row = append(row, either(ratio, formula, product, absent))
		}
		s.write(row...)
	}
	s.write(text("Each cell is F × θ, unrounded, with a retained credit worth nothing. " +
		"The report marks the pairs that give a redemption rate any F but its own."))
}

// calculation turns the symbols into addresses.
func (s *decisionSheet) calculation() document.Calculation {
	addresses := strings.NewReplacer(s.symbols...)
	for _, row := range s.rows {
		for i := range row {
			row[i].Formula = addresses.Replace(row[i].Formula)
		}
	}
	return document.Calculation{
		Name:   "Decision",
		Opens:  true,
		Widths: append([]float64{62}, slices.Repeat([]float64{20}, max(4, len(s.choice.Distributions)+1))...),
		Rows:   s.rows,
	}
}
