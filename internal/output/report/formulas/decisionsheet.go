package formulas

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/valuation"
)

// The cells at the top of the Decision sheet, in the order that answer writes them. Other sheets name them.
const (
	decidedGamma = "Decision!$B$1"
	valuedTheta  = "Decision!$B$5"
)

const outOfRange = "γ is outside 0 to 1, so no model is valued at it."

// decisionSheet works out one γ as gamma.Judgement.Decide does. A formula names a cell or a range as {symbol},
// which may be defined further down.
type decisionSheet struct {
	sheet
	choice   document.Choice
	decision gamma.Decision // that the choice gives, for the stored values
	result   *gamma.Result
	derived  map[string]string // the cell of each F and θ that another sheet derives, by id
	symbols  []string          // pairs of {symbol} and address
}

func (s *decisionSheet) name(symbol, address string) {
	s.symbols = append(s.symbols, "{"+symbol+"}", address)
}

func (s *decisionSheet) define(symbol, label string, cells ...cell) {
	s.name(symbol, s.labelled(label, cells...))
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

// toNearest is the formula that rounds a half up, even where floating point leaves it just short.
func toNearest(value, multiple string) string {
	return fmt.Sprintf("IF(%[2]s<0.000000000001,%[1]s,ROUND(INT(%[1]s/%[2]s+0.5+0.000000001)*%[2]s,12))", value, multiple)
}

// rounded is toNearest for the decision's own cells. It passes on a message, and refuses what the program refuses.
func rounded(name, value, multiple string) string {
	nearest := toNearest(value, multiple)
	isTooCoarse := "AND(" + nearest + ">1," + value + "<=1)"
	return firstOf([]fault{
		{when: notFraction(multiple), message: "The rounding of " + name + " must be 0 to 1, as 0.05."},
		{when: isTooCoarse, message: "Rounding takes " + name + " above 1; use a step that divides 1."},
	}, nearest)
}

// withNumber is a formula that passes on the words in a cell, unless it holds a number.
func withNumber(address, formula string) string {
	return fmt.Sprintf("IF(ISNUMBER(%[1]s),%[2]s,%[1]s)", address, formula)
}

// answer writes γ, and each step from the weighted F and θ to it.
func (s *decisionSheet) answer(about, banner string) {
	d := s.decision
	const weights = "{weights of F},{weights of θ}"
	const isAlone = "AND(NOT(ISBLANK({alone})),MIN(" + weights + ")=0,MAX(" + weights + ")=0," +
		"COUNT(" + weights + ")=COUNTA(" + weights + "))"
	unlessAlone := func(formula string) string { return fmt.Sprintf(`IF(%s,"%s",%s)`, isAlone, absent, formula) }

	s.define("γ", "γ", computed(ratio, withNumber("{product}", rounded("γ", "{product}", "{round}")), d.Gamma))
	s.rows[0][0].Role = document.Title
	s.rows[0][1].Role = document.Title
	f := withNumber("{mean F}", rounded("F", "{mean F}", "{round F}"))
	theta := withNumber("{mean θ}", rounded("θ", "{mean θ}", "{round θ}"))
	s.define("F", "F, the distribution rate", optional(ratio, f, d.Distribution))
	s.define("θ", "θ, the value of a distributed credit", optional(ratio, theta, d.Theta))

	alone := firstOf([]fault{{when: notFraction("{alone}"), message: "γ alone must be 0 to 1."}}, "{alone}")
	const sum = "{F}*{θ}+(1-{F})*{retained}"
	product := "IF({round F}+{round θ}=0," + sum + ",ROUND(" + sum + ",12))"
	if !d.FromLines { // whose mean of retained values can pass 1
		invalid := fault{when: notFraction("{retained}"), message: "The value of a retained credit must be 0 to 1."}
		product = firstOf([]fault{invalid}, product)
	}
	product = "IF(" + isAlone + "," + alone + "," + withNumber("{F}", withNumber("{θ}", product)) + ")"
	s.define("product", "γ before it is rounded: F × θ + (1 − F) × a retained credit", computed(ratio, product, d.Product()))

	// As valuation.DecisionPoint has it.
	const atF = `IF({γ}={product},{θ},IF({F}>0,({γ}-(1-{F})*{retained})/{F},"` + absent + `"))`
	s.define("valued θ", "θ for the models: a rounded γ keeps its F",
		optional(ratio, ifNumber("{γ}", ifNumber("{F}", atF)), valuation.DecisionPoint(d).OwnTheta()))
	s.define("mean F", "F before it is rounded, from the weights below",
		optional(ratio, unlessAlone(s.meanOf("F")), cmp.Or(d.UnroundedDistribution, d.Distribution)))
	s.define("mean θ", "θ before it is rounded, from the weights below",
		optional(ratio, unlessAlone(s.meanOf("θ")), cmp.Or(d.UnroundedTheta, d.Theta)))

	s.write()
	s.define("round F", "Round F to the nearest (0 for no rounding)", input(exact, s.choice.RoundDistribution))
	s.define("round θ", "Round θ to the nearest", input(exact, s.choice.RoundTheta))
	s.define("round", "Round γ to the nearest", input(exact, s.choice.Round))
	s.define("retained", "Value of a retained credit", s.orFromLines(input(ratio, s.choice.Retained), "{retained of lines}"))
	s.define("alone", "γ alone, which is used while every weight is 0", maybeInput(ratio, s.choice.Gamma))
	s.say(about + " Change only the shaded cells. The formulas follow them, but the Summary and the report's tables do not.")
	s.warn(banner)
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
		theta:  optional(ratio, valuedTheta, p.OwnTheta()),
	}
	if !canValue(p.Gamma) {
		l.driver = computed(ratio, follow(fmt.Sprint(otherwise)), otherwise)
	}
	l.driver.Role = document.Input
	return l
}

// axis is a row or a column of the table of F against θ.
type axis struct {
	name, symbol string
	value        *float64
}

// axes returns the decision's figure, and then each figure of the evidence.
func axes(of string, weighted *float64, options []document.Option) []axis {
	all := []axis{{name: "The decision's " + of, symbol: "{" + of + "}", value: weighted}}
	for i, o := range options[:len(options)-1] {
		all = append(all, axis{name: o.Name, symbol: fmt.Sprint("{", of, i, "}"), value: o.Value})
	}
	return all
}

func (a axis) cell() cell { return optional(ratio, ifNumber(a.symbol, a.symbol), a.value) }

func (s *decisionSheet) cross() {
	s.title("γ for each F against each θ")
	distributions := axes("F", s.decision.Distribution, s.choice.Distributions)
	headings := []string{"θ from", "θ"}
	values := []cell{text("F"), document.Blank()}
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
			row = append(row, optional(ratio, formula, product))
		}
		s.write(row...)
	}
	s.write(text("Each cell is F × θ, unrounded, with a retained credit worth nothing. " +
		"The report marks the pairs that give a redemption rate any F but its own."))
}

// calculation turns the symbols into addresses.
func (s *decisionSheet) calculation() document.Calculation {
	addresses := strings.NewReplacer(s.symbols...)
	columns := 0
	for _, row := range s.rows {
		columns = max(columns, len(row))
		for i := range row {
			row[i].Formula = addresses.Replace(row[i].Formula)
		}
	}
	return document.Calculation{
		Name:   decisionName,
		Opens:  true,
		Widths: append([]float64{54, 12, 12, 12, 42}, slices.Repeat([]float64{20}, columns)...),
		Rows:   s.rows,
	}
}
