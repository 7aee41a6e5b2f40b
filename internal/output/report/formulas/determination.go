package formulas

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/setting"
	"example.com/gamma/wacc"
)

// determination writes a network as live formulas. Each cell also carries package wacc's own value.
type determination struct {
	*yearSheet
	inputs  wacc.Determination
	revenue *wacc.Revenue
	index   []float64 // of prices, by year
}

func determinationSheet(v valuation.Result, known knownCells, banner string) *yearSheet {
	n := v.Cases[0].Network
	given, _ := v.Model.Determination(n.Rates) // it has been valued
	d := determination{yearSheet: newYearSheet(len(n.Years)), inputs: given, revenue: n}
	d.each("year", "Year", identifier.Of(0), func(t int) cell { return identifier.Of(float64(t + 1)) })
	d.title(v.Name)
	if banner != "" {
		d.rows = append(d.rows, styled(document.Warning, banner+"."))
	}
	d.say("Change only the shaded cells. γ is the WACC sheet's, unless you type over it.")
	d.rates(v.Model, v.Cases[0].Point, known)
	d.prices()
	if given.Assets == nil {
		d.givenBase()
	} else {
		for i := range given.Assets {
			d.class(i)
		}
		d.derivedBase()
	}
	d.blocks()
	if given.Assets != nil {
		d.recovery()
	}
	d.smoothing()
	return d.yearSheet
}

// yearly adds a row of one formula, with the value that the core has for each year.
func (d *determination) yearly(
	symbol, label string,
	style document.Style,
	start cell,
	formula string,
	value func(t int) float64,
) {
	d.each(symbol, label, start, func(t int) cell { return computed(style, formula, value(t)) })
}

func (d *determination) block(symbol, label, formula string, value func(wacc.RevenueYear) float64) {
	d.yearly(symbol, label, dollars, cell{}, formula, func(t int) float64 { return value(d.revenue.Years[t]) })
}

func (d *determination) rates(m valuation.Model, at valuation.Point, known knownCells) {
	n := d.revenue
	rate := func(r *setting.Rate) float64 { return float64(*cmp.Or(r, new(setting.Rate))) }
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

func (d *determination) inflation(t int) float64 {
	if d.inputs.Inflation == nil {
		return 0
	}
	return d.inputs.Inflation[t]
}

func (d *determination) prices() {
	years := d.revenue.Years
	index := 1.0
	for t := range years {
		index *= 1 + d.inflation(t)
		d.index = append(d.index, index)
	}
	d.title("Rates by year")
	d.given("f", "Inflation", percent, d.inputs.Inflation)
	d.each("debt", "Cost of debt", cell{}, func(t int) cell { return input(percent, years[t].CostOfDebt) })
	d.yearly(
		"I",
		"Price index",
		document.Fine,
		document.Fine.Of(1),
		"{I-}*(1+{f})",
		func(t int) float64 { return d.index[t] },
	)
	d.yearly(
		"w",
		"Vanilla WACC",
		percent,
		cell{},
		"{equity}*(1-{gearing})+{debt}*{gearing}",
		func(t int) float64 { return years[t].WACC },
	)
	d.yearly(
		"discount",
		"Discount factor",
		document.Fine,
		document.Fine.Of(1),
		"{discount-}/(1+{w})",
		func(t int) float64 { return years[t].Discount },
	)
}

// The share of an opening value that a year writes off, and the same for what was added in earlier years.
// A # stands for the class's number.
const (
	ofOpening   = "IF({LIFE#}>0,MIN(1,{year}/{LIFE#})-MIN(1,({year}-1)/{LIFE#}),0)"
	ofAdditions = "IF({LIFE#}>0,SUMPRODUCT({ADDED#:}*(({year}-{year:}<={LIFE#})+" +
		"({year}-{year:}>{LIFE#})*({year}-{year:}-1<{LIFE#})*({LIFE#}-{year}+{year:}+1)))/{LIFE#},0)"
)

func (d *determination) class(i int) {
	a := d.inputs.Assets[i]
	roll := d.revenue.Assets[i].Years
	own := strings.NewReplacer("#", strconv.Itoa(i)).Replace
	with := func(formula, life, added string) string {
		return strings.NewReplacer("LIFE", life, "ADDED", added).Replace(formula)
	}
	row := func(symbol, label string, start cell, formula string, value func(t int) float64) {
		d.yearly(own(symbol), label, dollars, start, own(formula), value)
	}
	diminishing := 0.0
	if a.TaxMethod == wacc.Diminishing {
		diminishing = 1
	}
	d.title(a.Name)
	d.one(own("opening#"), "Opening value", input(dollars, a.Opening))
	d.one(own("left#"), "Remaining life (0 for none)", input(exact, a.RemainingLife))
	d.one(own("life#"), "Life of new assets", input(exact, a.Life))
	d.one(own("taxOpening#"), "Opening tax value", input(dollars, a.TaxOpening))
	d.one(own("taxLeft#"), "Remaining tax life", input(exact, a.TaxRemainingLife))
	d.one(own("taxLife#"), "Tax life of new assets", input(exact, a.TaxLife))
	d.one(
		own("diminishing#"),
		"Diminishing value for new assets (1) or straight line (0)",
		input(identifier, diminishing),
	)
	d.given(own("spent#"), "Capex, in dollars of year 0", dollars, a.Capex)
	d.given(own("expensed#"), "Of which, expensed for tax", dollars, a.Expensed)
	d.given(own("paid#"), "Contributions, in dollars of year 0", dollars, a.Contributions)

	row("added#", "Real capex, with half a year's return", dollars.Of(0), "{spent#}*SQRT((1+{w})/(1+{f}))",
		func(t int) float64 { return roll[t].Capex / d.index[t] })
	row(
		"written#",
		"Real depreciation",
		cell{},
		"{opening#}*"+with(ofOpening, "left", "")+"+"+with(ofAdditions, "life", "added"),
		func(t int) float64 { return roll[t].Depreciation / d.index[t] },
	)
	row(
		"closing#",
		"Real closing value",
		computed(dollars, own("{opening#}"), a.Opening),
		"{closing#-}+{added#}-{written#}",
		func(t int) float64 { return roll[t].Closing / d.index[t] },
	)

	row("taxAdded#", "Added to the tax base", dollars.Of(0), "({spent#}-{expensed#}+{paid#})*{I}",
		func(t int) float64 { return roll[t].TaxAdditions })
	const ofNewAssets = "({taxClosing#-}-{taxOpening#}*IF({taxLeft#}>0,1-MIN(1,({year}-1)/{taxLeft#}),1))"
	straightLine := with(ofAdditions, "taxLife", "taxAdded")
	const rate = "MIN(1,2/{taxLife#})"
	const lastYear = "ROUNDUP({life#},0)"
	const writeOff = "IF({life#}>0,SUMPRODUCT({taxAdded#:}*({year}-{year:}=" + lastYear + "))*" +
		"(1-" + rate + ")^" + lastYear + ",0)"
	const declining = ofNewAssets + "*" + rate + "+" + writeOff
	onNewAssets := "IF(AND({diminishing#}=1,{taxLife#}>0)," + declining + "," + straightLine + ")"
	row("taxWritten#", "Tax depreciation", cell{}, "{taxOpening#}*"+with(ofOpening, "taxLeft", "")+"+"+onNewAssets,
		func(t int) float64 { return roll[t].TaxDepreciation })
	row(
		"taxClosing#",
		"Closing tax value",
		computed(dollars, own("{taxOpening#}"), a.TaxOpening),
		"{taxClosing#-}+{taxAdded#}-{taxWritten#}",
		func(t int) float64 { return roll[t].TaxClosing },
	)
}

func (d *determination) closingBase(start cell) {
	d.yearly("base", "Closing asset base", dollars, start, "{base-}+{capex}-{depreciation}", func(t int) float64 {
		y := d.revenue.Years[t]
		return y.AssetBase + y.Capex - y.Depreciation
	})
}

func (d *determination) derivedBase() {
	sum := func(symbol string) string {
		var terms []string
		for i := range d.inputs.Assets {
			terms = append(terms, fmt.Sprintf("{%s%d}", symbol, i))
		}
		return "(" + strings.Join(terms, "+") + ")"
	}
	d.title("All classes, in nominal dollars")
	d.given("realOpex", "Opex, in dollars of year 0", dollars, d.inputs.Opex)
	d.block("opex", "Opex", "{realOpex}*{I}", func(y wacc.RevenueYear) float64 { return y.Opex })
	d.block("capex", "Capex", sum("added")+"*{I}", func(y wacc.RevenueYear) float64 { return y.Capex })
	d.block(
		"depreciation",
		"Regulatory depreciation",
		sum("written")+"*{I}-{f}*{base-}",
		func(y wacc.RevenueYear) float64 { return y.Depreciation },
	)
	d.block(
		"taxDepreciation",
		"Tax depreciation, with capex expensed",
		sum("taxWritten")+"+"+sum("expensed")+"*{I}",
		func(y wacc.RevenueYear) float64 { return y.TaxDepreciation },
	)
	d.block(
		"contributions",
		"Contributions",
		sum("paid")+"*{I}",
		func(y wacc.RevenueYear) float64 { return y.Contributions },
	)
	d.closingBase(computed(dollars, sum("opening"), d.revenue.Years[0].AssetBase))
}

func (d *determination) givenBase() {
	row := func(symbol, label string, value func(wacc.RevenueYear) float64) {
		d.each(symbol, label, cell{}, func(t int) cell { return input(dollars, value(d.revenue.Years[t])) })
	}
	d.title("In nominal dollars")
	row("opex", "Opex", func(y wacc.RevenueYear) float64 { return y.Opex })
	row("capex", "Capex", func(y wacc.RevenueYear) float64 { return y.Capex })
	row("depreciation", "Regulatory depreciation", func(y wacc.RevenueYear) float64 { return y.Depreciation })
	row("taxDepreciation", "Tax depreciation", func(y wacc.RevenueYear) float64 { return y.TaxDepreciation })
	row("contributions", "Contributions", func(y wacc.RevenueYear) float64 { return y.Contributions })
	d.closingBase(input(dollars, d.revenue.Years[0].AssetBase))
}

func (d *determination) blocks() {
	n := d.revenue
	const income = "({capital}+{depreciation}+{contributions}-{taxDepreciation}-{interest})"
	d.title("Building blocks")
	d.block(
		"capital",
		"Return on capital",
		"{w}*{base-}",
		func(y wacc.RevenueYear) float64 { return y.ReturnOnCapital },
	)
	d.block("interest", "Interest", "{debt}*{gearing}*{base-}", func(y wacc.RevenueYear) float64 { return y.Interest })
	d.block(
		"taxable",
		"Taxable before the allowance",
		"MAX(0,"+income+"-{losses-})",
		func(y wacc.RevenueYear) float64 { return y.Taxable },
	)
	d.yearly("losses", "Tax losses carried", dollars, input(dollars, d.inputs.TaxLosses), "MAX(0,{losses-}-"+income+")",
		func(t int) float64 { return n.Years[t].LossesCarried })
	d.block(
		"tax",
		"Tax",
		"{taxRate}*{taxable}/(1-{taxRate}*(1-{gamma}))",
		func(y wacc.RevenueYear) float64 { return y.Tax },
	)
	d.block("allowance", "Tax allowance", "(1-{gamma})*{tax}", func(y wacc.RevenueYear) float64 { return y.Allowance })
	d.block(
		"revenue",
		"Revenue",
		"{capital}+{depreciation}+{opex}+{allowance}",
		func(y wacc.RevenueYear) float64 { return y.Revenue },
	)
	d.one("total", "Total allowed revenue", computed(dollars, "SUM({revenue*})", n.Total))
	d.one("present", "Present value", computed(dollars, "SUMPRODUCT({revenue*},{discount*})", n.PresentValue))
}

// recovery checks the blocks against the closing values that the classes roll forward for themselves.
// Against the blocks' own closing base it would be an identity.
func (d *determination) recovery() {
	n := d.revenue
	last := func(symbol string) string { return d.address(symbol, d.years) }
	var closing []string
	for i := range d.inputs.Assets {
		closing = append(closing, last(fmt.Sprint("closing", i)))
	}
	recovered := "SUMPRODUCT({revenue*}-{opex*}-{allowance*}-{capex*},{discount*})+" +
		"(" + strings.Join(closing, "+") + ")*" + last("I") + "*" + last("discount") + "-" + d.address("base", 0)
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
	d.yearly(
		"smoothed",
		"Smoothed revenue",
		dollars,
		input(dollars, *d.inputs.LastRevenue),
		"{smoothed-}*(1+{f})*(1-{X})",
		func(t int) float64 { return *n.Years[t].Smoothed },
	)
	for _, y := range n.Years {
		gap += *y.Smoothed * y.Discount
	}
	d.one(
		"gap",
		"Check: its present value, less that of the blocks",
		computed(dollars, "SUMPRODUCT({smoothed*},{discount*})-{present}", gap),
	)
	d.say("X is a value. If you change anything else, use Goal Seek on X to bring this check back to zero.")
}
