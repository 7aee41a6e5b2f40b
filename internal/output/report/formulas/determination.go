package formulas

import (
	"cmp"
	"strconv"
	"strings"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/notation"
	"example.com/gamma/wacc"
)

// determination writes a network as live formulas. Each cell also carries package wacc's own value.
type determination struct {
	*yearSheet
	inputs  wacc.Determination
	revenue *wacc.Revenue
	index   []float64 // of prices, by year
}

func determinationSheet(v valuation.ModelResult, known knownCells, banner string) *yearSheet {
	n := v.Cases[0].Network
	given, _ := v.Model.Determination(n.Rates) // it has been valued
	d := determination{yearSheet: newYearSheet(len(n.Years)), inputs: given, revenue: n}
	for t := range n.Years {
		d.put("year", "Year", identifier.Of(float64(t+1)))
	}
	d.start("year", identifier.Of(0))
	d.title(v.Name)
	d.warn(banner)
	d.say("Change only the shaded cells. γ is the WACC sheet's, unless you type over it.")
	d.rates(v.Model, v.Cases[0].Point, known)
	d.prices()
	if given.Assets == nil {
		d.givenBase()
	} else {
		d.rowOf["firstClassRow"] = d.row() + 1
		for i := range given.Assets {
			d.class(i)
		}
		d.rowOf["lastClassRow"] = d.row()
		d.derivedBase()
	}
	d.blocks()
	if given.Assets != nil {
		d.recovery()
	}
	d.smoothing()
	return d.yearSheet
}

func (d *determination) rates(m valuation.Model, at valuation.Point, known knownCells) {
	n := d.revenue
	rate := func(r *notation.Rate) float64 { return float64(*cmp.Or(r, new(notation.Rate))) }
	gamma := computed(ratio, "WACC!$B$1", n.Gamma)
	gamma.Role = document.Input
	d.one("gamma", "γ", gamma)
	d.one("taxRate", "Tax rate", input(percent, n.TaxRate))
	d.one("gearing", "Gearing", input(percent, n.Gearing))
	e := m.Equity
	if e.Cost != nil {
		d.one("equity", "Cost of equity", input(percent, n.CostOfEquity))
		return
	}
	d.one("free", "Risk-free rate", input(percent, rate(e.RiskFree)))
	d.one("beta", "Beta", input(ratio, *e.Beta))
	d.one("premium", "Market premium", input(percent, rate(e.MarketPremium)))
	d.one("yield", "Market credit yield", input(percent, float64(e.CreditYield)))
	if e.Distribution != nil {
		d.one("F", "Distribution rate, F, for a bare γ", input(ratio, rate(e.Distribution)))
		d.one("theta", "θ: the evidence's own, or γ/F", computed(ratio, known.theta("{gamma}", "{F}"), thetaAt(at, e)))
	} else {
		d.one("theta", "Value of a credit in the premium", input(ratio, rate(m.Gamma)))
	}
	d.one("tau", "Tax penalty on dividends, τ (Brennan)", input(ratio, rate(e.TaxPenalty)))
	d.one("dividends", "Dividend yield", input(percent, rate(e.DividendYield)))
	d.one("market", "Market dividend yield", input(percent, rate(e.MarketDividendYield)))
	const brennan = "{free}+{beta}*({premium}+{theta}*{yield}-{tau}*({market}-{free}))+{tau}*({dividends}-{free})"
	d.one("equity", "Cost of equity", computed(percent, brennan, n.CostOfEquity))
}

func (d *determination) prices() {
	d.title("Rates by year")
	d.given("f", "Inflation", percent, d.inputs.Inflation)
	index := 1.0
	for t, y := range d.revenue.Years {
		if d.inputs.Inflation != nil {
			index *= 1 + d.inputs.Inflation[t]
		}
		d.index = append(d.index, index)
		d.put("debt", "Cost of debt", input(percent, y.CostOfDebt))
		d.put("I", "Price index", computed(document.Fine, "{I-}*(1+{f})", index))
		d.put("w", "Vanilla WACC", computed(percent, "{equity}*(1-{gearing})+{debt}*{gearing}", y.WACC))
		d.put("discount", "Discount factor", computed(document.Fine, "{discount-}/(1+{w})", y.Discount))
	}
	d.start("I", document.Fine.Of(1))
	d.start("discount", document.Fine.Of(1))
}

// The share of an opening value that a year writes off, and the same for what was added in earlier years.
// A # stands for the class's number.
const (
	ofOpening   = "IF({LIFE#}>0,MIN(1,{year}/{LIFE#})-MIN(1,({year}-1)/{LIFE#}),0)"
	ofAdditions = "IF({LIFE#}>0,SUMPRODUCT({ADDED#:}*(({year}-{year:}<={LIFE#})+" +
		"({year}-{year:}>{LIFE#})*({year}-{year:}-1<{LIFE#})*({LIFE#}-{year}+{year:}+1)))/{LIFE#},0)"
)

// The labels of the rows that are added up over the classes.
const (
	openingValue    = "Opening value"
	expensedCapex   = "Of which, expensed for tax"
	contributions   = "Contributions, in dollars of year 0"
	realCapex       = "Real capex, with half a year's return"
	realWrittenOff  = "Real depreciation"
	realClosing     = "Real closing value"
	taxDepreciation = "Tax depreciation"
)

func (d *determination) sumOfClasses(label string) string {
	return d.sumByLabel("firstClassRow", "lastClassRow", label)
}

func (d *determination) class(i int) {
	a := d.inputs.Assets[i]
	own := strings.NewReplacer("#", strconv.Itoa(i)).Replace
	with := func(formula, life, added string) string {
		return strings.NewReplacer("LIFE", life, "ADDED", added).Replace(formula)
	}
	diminishing := 0.0
	if a.TaxMethod == wacc.Diminishing {
		diminishing = 1
	}
	d.title(a.Name)
	d.one(own("opening#"), openingValue, input(dollars, a.Opening))
	onOpening := "{opening#}*" + with(ofOpening, "left", "")
	if a.OpeningDepreciation == nil {
		d.one(own("left#"), "Remaining life (0 for none)", input(exact, a.RemainingLife))
	} else {
		d.given(own("tracked#"), "Its depreciation, in dollars of year 0", dollars, a.OpeningDepreciation)
		onOpening = "{tracked#}"
	}
	d.one(own("life#"), "Life of new assets", input(exact, a.Life))
	d.one(own("taxOpening#"), "Opening tax value", input(dollars, a.TaxOpening))
	onTaxOpening := "{taxOpening#}*" + with(ofOpening, "taxLeft", "")
	leftOfTaxOpening := "{taxOpening#}*IF({taxLeft#}>0,1-MIN(1,({year}-1)/{taxLeft#}),1)"
	if a.TaxOpeningDepreciation == nil {
		d.one(own("taxLeft#"), "Remaining tax life", input(exact, a.TaxRemainingLife))
	} else {
		d.given(own("taxTracked#"), "Its tax depreciation, in nominal dollars", dollars, a.TaxOpeningDepreciation)
		onTaxOpening = "{taxTracked#}"
		leftOfTaxOpening = "({taxOpening#}-SUM({taxTracked#:}))"
	}
	d.one(own("taxLife#"), "Tax life of new assets", input(exact, a.TaxLife))
	d.one(
		own("diminishing#"),
		"Diminishing value for new assets (1) or straight line (0)",
		input(identifier, diminishing),
	)
	d.given(own("spent#"), "Capex, in dollars of year 0", dollars, a.Capex)
	d.given(own("expensed#"), expensedCapex, dollars, a.Expensed)
	d.given(own("paid#"), contributions, dollars, a.Contributions)

	ofNewAssets := "({taxClosing#-}-" + leftOfTaxOpening + ")"
	straightLine := with(ofAdditions, "taxLife", "taxAdded")
	const rate = "MIN(1,2/{taxLife#})"
	const lastYear = "ROUNDUP({life#},0)"
	const writeOff = "IF({life#}>0,SUMPRODUCT({taxAdded#:}*({year}-{year:}=" + lastYear + "))*" +
		"(1-" + rate + ")^" + lastYear + ",0)"
	declining := ofNewAssets + "*" + rate + "+" + writeOff
	onNewAssets := "IF(AND({diminishing#}=1,{taxLife#}>0)," + declining + "," + straightLine + ")"
	written := onOpening + "+" + with(ofAdditions, "life", "added")
	taxWritten := onTaxOpening + "+" + onNewAssets
	row := func(symbol, label, formula string, value float64) { d.amount(own(symbol), label, own(formula), value) }
	for t, y := range d.revenue.Assets[i].Years {
		row("added#", realCapex, "{spent#}*SQRT((1+{w})/(1+{f}))", y.Capex/d.index[t])
		row("written#", realWrittenOff, written, y.Depreciation/d.index[t])
		row("closing#", realClosing, "{closing#-}+{added#}-{written#}", y.Closing/d.index[t])
		row("taxAdded#", "Added to the tax base", "({spent#}-{expensed#}+{paid#})*{I}", y.TaxAdditions)
		row("taxWritten#", taxDepreciation, taxWritten, y.TaxDepreciation)
		row("taxClosing#", "Closing tax value", "{taxClosing#-}+{taxAdded#}-{taxWritten#}", y.TaxClosing)
	}
	d.start(own("added#"), dollars.Of(0))
	d.start(own("closing#"), computed(dollars, own("{opening#}"), a.Opening))
	d.start(own("taxAdded#"), dollars.Of(0))
	d.start(own("taxClosing#"), computed(dollars, own("{taxOpening#}"), a.TaxOpening))
}

func (d *determination) closingBase(start cell) {
	for _, y := range d.revenue.Years {
		d.amount("base", "Closing asset base", "{base-}+{capex}-{depreciation}", y.AssetBase+y.Capex-y.Depreciation)
	}
	d.start("base", start)
}

func (d *determination) derivedBase() {
	sum := d.sumOfClasses
	d.title("All classes, in nominal dollars")
	d.given("realOpex", "Opex, in dollars of year 0", dollars, d.inputs.Opex)
	deducted := sum(taxDepreciation) + "+" + sum(expensedCapex) + "*{I}"
	for _, y := range d.revenue.Years {
		d.amount("opex", "Opex", "{realOpex}*{I}", y.Opex)
		d.amount("capex", "Capex", sum(realCapex)+"*{I}", y.Capex)
		d.amount("depreciation", "Regulatory depreciation", sum(realWrittenOff)+"*{I}-{f}*{base-}", y.Depreciation)
		d.amount("taxDepreciation", "Tax depreciation, with capex expensed", deducted, y.TaxDepreciation)
		d.amount("contributions", "Contributions", sum(contributions)+"*{I}", y.Contributions)
	}
	d.closingBase(computed(dollars, sum(openingValue), d.revenue.Years[0].AssetBase))
}

func (d *determination) givenBase() {
	d.title("In nominal dollars")
	for _, y := range d.revenue.Years {
		d.put("opex", "Opex", input(dollars, y.Opex))
		d.put("capex", "Capex", input(dollars, y.Capex))
		d.put("depreciation", "Regulatory depreciation", input(dollars, y.Depreciation))
		d.put("taxDepreciation", "Tax depreciation", input(dollars, y.TaxDepreciation))
		d.put("contributions", "Contributions", input(dollars, y.Contributions))
	}
	d.closingBase(input(dollars, d.revenue.Years[0].AssetBase))
}

func (d *determination) blocks() {
	n := d.revenue
	const income = "({capital}+{depreciation}+{contributions}-{taxDepreciation}-{interest})"
	d.title("Building blocks")
	for _, y := range n.Years {
		d.amount("capital", "Return on capital", "{w}*{base-}", y.ReturnOnCapital)
		d.amount("interest", "Interest", "{debt}*{gearing}*{base-}", y.Interest)
		d.amount("taxable", "Taxable before the allowance", "MAX(0,"+income+"-{losses-})", y.Taxable)
		d.amount("losses", "Tax losses carried", "MAX(0,{losses-}-"+income+")", y.LossesCarried)
		d.amount("tax", "Tax", "{taxRate}*{taxable}/(1-{taxRate}*(1-{gamma}))", y.Tax)
		d.amount("allowance", "Tax allowance", "(1-{gamma})*{tax}", y.Allowance)
		d.amount("revenue", "Revenue", "{capital}+{depreciation}+{opex}+{allowance}", y.Revenue)
	}
	d.start("losses", input(dollars, d.inputs.TaxLosses))
	d.one("total", "Total allowed revenue", computed(dollars, "SUM({revenue*})", n.Total))
	before, taxable := beforeAllowance(n)
	d.one("before", beforeAllowanceLabel, computed(dollars, "SUM({capital*},{depreciation*},{opex*})", before))
	d.one("allTaxable", taxableLabel, computed(dollars, "SUM({taxable*})", taxable))
	d.one("present", "Present value", computed(dollars, "SUMPRODUCT({revenue*},{discount*})", n.PresentValue))
}

// recovery checks the blocks against the closing values that the classes roll forward for themselves.
// Against the blocks' own closing base it would be an identity.
func (d *determination) recovery() {
	n := d.revenue
	last := func(symbol string) string { return d.address(symbol, d.years) }
	inLastYear := strings.NewReplacer("{firstClassRow}", last("firstClassRow"), "{lastClassRow}", last("lastClassRow"))
	closing := inLastYear.Replace(d.sumOfClasses(realClosing))
	recovered := "SUMPRODUCT({revenue*}-{opex*}-{allowance*}-{capex*},{discount*})+" +
		closing + "*" + last("I") + "*" + last("discount") + "-" + d.address("base", 0)
	d.one(
		"recovered",
		"Check: capital recovered, less the opening base",
		computed(dollars, recovered, n.Recovered-n.Years[0].AssetBase),
	)
}

func (d *determination) smoothing() {
	n := d.revenue
	if n.X == nil {
		return
	}
	d.title("Smoothing")
	d.one("X", "X", input(percent, *n.X))
	gap := -n.PresentValue
	for _, y := range n.Years {
		d.amount("smoothed", "Smoothed revenue", "{smoothed-}*(1+{f})*(1-{X})", *y.Smoothed)
		gap += *y.Smoothed * y.Discount
	}
	d.start("smoothed", input(dollars, *d.inputs.LastRevenue))
	d.one(
		"gap",
		"Check: its present value, less that of the blocks",
		computed(dollars, "SUMPRODUCT({smoothed*},{discount*})-{present}", gap),
	)
	d.say("X is a value. If you change anything else, use Goal Seek on X to bring this check back to zero.")
}
