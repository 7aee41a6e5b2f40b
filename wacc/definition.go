package wacc

import "slices"

// Rates are the inputs that every definition shares.
type Rates struct {
	CostOfEquity float64 `json:"cost_of_equity"` // after company tax and before personal tax, so with the value of credits in it
	CostOfDebt   float64 `json:"cost_of_debt"`
	TaxRate      float64 `json:"tax_rate"`
	Gamma        float64 `json:"gamma"`
}

// retained is 1 − T(1 − γ): what shareholders keep of a dollar of profit, credits included.
func (r Rates) retained() float64 { return 1 - r.TaxRate*(1-r.Gamma) }

// basis is the tax on which part of a cash flow is reckoned.
type basis int

const (
	ignored  basis = iota
	geared         // the tax really paid, after interest is deducted
	ungeared       // the tax that would be paid with no debt
)

// Definition is a WACC together with its cash flow: operating income, less tax on one basis, plus γ
// times tax on another. The rate follows from those two choices, so the two cannot be mismatched.
type Definition struct {
	id, name, source string
	tax, credits     basis
	classical        bool // γ is taken as zero
}

// The definitions. Officer's four after-tax ones are among Hathaway's six.
var (
	beforeTax = Definition{
		id:      "before-tax",
		name:    "Before tax",
		source:  "Officer eq. 5",
		tax:     ignored,
		credits: ignored,
	}
	allEquityIgnored = Definition{
		id:      "officer-1",
		name:    "All equity, credits ignored",
		source:  "Officer (i), eq. 7",
		tax:     ungeared,
		credits: ignored,
	}
	effectiveClassical = Definition{
		id:      "officer-2",
		name:    "Effective classical",
		source:  "Officer (ii), eq. 10",
		tax:     ungeared,
		credits: ungeared,
	}
	vanilla = Definition{
		id:      "vanilla",
		name:    "Vanilla",
		source:  "Officer (iii), eq. 12",
		tax:     geared,
		credits: geared,
	}
	creditsAddedBack = Definition{
		id:      "officer-4",
		name:    "Classical, credits added back",
		source:  "Officer (iv), eq. 13",
		tax:     ungeared,
		credits: geared,
	}
	gearedIgnored = Definition{
		id:      "geared-ignored",
		name:    "Geared, credits ignored",
		source:  "Hathaway Table 1",
		tax:     geared,
		credits: ignored,
	}
	gearedAllEquity = Definition{
		id:      "geared-all-equity",
		name:    "Geared, all-equity credits",
		source:  "Hathaway Table 1",
		tax:     geared,
		credits: ungeared,
	}

	classicalBeforeTax = Definition{
		id:        "classical-before-tax",
		name:      "Classical system, before tax",
		source:    "Officer, appendix",
		tax:       ignored,
		credits:   ignored,
		classical: true,
	}
	classicalAfterTax = Definition{
		id:        "classical-after-tax",
		name:      "Classical system, ungeared tax",
		source:    "Officer eq. 8",
		tax:       ungeared,
		credits:   ignored,
		classical: true,
	}
	classicalVanilla = Definition{
		id:        "classical-vanilla",
		name:      "Classical system, vanilla",
		source:    "Hathaway Table 1",
		tax:       geared,
		credits:   ignored,
		classical: true,
	}
)

// Vanilla is the definition with every tax effect in the cash flow, and none in the rate.
func Vanilla() Definition { return vanilla }

// BeforeTax is the definition that discounts operating income itself.
func BeforeTax() Definition { return beforeTax }

// Officer returns the definitions of Officer (1994): before tax, then (i) to (iv).
func Officer() []Definition {
	return []Definition{beforeTax, allEquityIgnored, effectiveClassical, vanilla, creditsAddedBack}
}

// Classical returns Officer's three definitions for a system without imputation.
func Classical() []Definition {
	return []Definition{classicalBeforeTax, classicalAfterTax, classicalVanilla}
}

// Hathaway returns the two classical and six imputation definitions of Hathaway (2004), in his order.
func Hathaway() []Definition {
	return []Definition{classicalVanilla, classicalAfterTax,
		vanilla, gearedIgnored, gearedAllEquity, creditsAddedBack, allEquityIgnored, effectiveClassical}
}

func everyDefinition() []Definition {
	return slices.Concat(Officer(), []Definition{gearedIgnored, gearedAllEquity}, Classical())
}

// ID returns the definition's stable short name.
func (d Definition) ID() string { return d.id }

// Rate returns the WACC at gearing g = D/V:
//
//	(1 − g)·rE·e/(1 − T(1 − γ)) + g·rD·d
//
// where e and d are what the definition's cash flow keeps of a dollar of profit and of a dollar of
// interest. Each equation of Officer and Hathaway is a case of this.
func (d Definition) Rate(r Rates, gearing float64) float64 {
	r = d.apply(r)
	ofProfit := d.cashFlow(r, flows{operating: 1, gearedTax: r.TaxRate, ungearedTax: r.TaxRate})
	ofInterest := d.cashFlow(r, flows{operating: 1, gearedTax: 0, ungearedTax: r.TaxRate})
	equityPart := (1 - gearing) * r.CostOfEquity * ofProfit / r.retained()
	debtPart := gearing * r.CostOfDebt * ofInterest
	return equityPart + debtPart
}

// CashFlow returns the flow that Rate discounts, for a year's operating income and interest.
func (d Definition) CashFlow(r Rates, income, interest float64) float64 {
	return d.cashFlow(r, flows{
		operating:   income,
		gearedTax:   r.TaxRate * (income - interest),
		ungearedTax: r.TaxRate * income,
	})
}

// flows is one year before financing.
type flows struct{ operating, gearedTax, ungearedTax float64 }

func (f flows) tax(b basis) float64 {
	switch b {
	case geared:
		return f.gearedTax
	case ungeared:
		return f.ungearedTax
	}
	return 0
}

// cashFlow is operating income − tax + γ × tax, each tax on the definition's own basis.
func (d Definition) cashFlow(r Rates, f flows) float64 {
	return f.operating - f.tax(d.tax) + d.apply(r).Gamma*f.tax(d.credits)
}

func (d Definition) apply(r Rates) Rates {
	if d.classical {
		r.Gamma = 0
	}
	return r
}

// Valuation is a value under one definition.
type Valuation struct {
	ID        string  `json:"id"`
	Name      string  `json:"name"`
	Source    string  `json:"source"`
	Classical bool    `json:"classical"`
	Rate      float64 `json:"wacc"`
	CashFlow  float64 `json:"cash_flow"` // of the first year
	Value     float64 `json:"value"`
}

func (d Definition) valuation(rate, cashFlow, value float64) Valuation {
	return Valuation{
		ID:        d.id,
		Name:      d.name,
		Source:    d.source,
		Classical: d.classical,
		Rate:      rate,
		CashFlow:  cashFlow,
		Value:     value,
	}
}
