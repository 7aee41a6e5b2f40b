package wacc

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// Repayment is how a project's loan is paid back.
type Repayment string

// The kinds of repayment.
const (
	Annuity  Repayment = "annuity"  // equal payments of interest and principal
	Bullet   Repayment = "bullet"   // all the principal at the end
	Schedule Repayment = "schedule" // the principal of each year is given
)

// Loan is a project's debt, drawn at the start, at the cost of debt.
type Loan struct {
	Amount    float64
	Repayment Repayment
	Years     int       // of an annuity or bullet; zero means the project's life
	Principal []float64 // of a schedule: one amount for each year of the project
}

// Project is a finite stream of yearly flows, as in Hathaway (2004). Flows fall at each year's end.
type Project struct {
	Rates
	Revenue, Costs    []float64 // real, one for each year
	Inflation         float64
	Capex             float64 // spent at the start, and depreciated in a straight line
	DepreciationYears int     // zero means the project's life
	Residual          float64 // the nominal sale price at the end; its excess over book value is taxed
	Loan              Loan
	CarryLosses       bool     // carry tax losses forward, rather than offset them at once
	Gearing           *float64 // for every WACC; nil means that of the imputation debt-plus-equity value
}

// ProjectYear is one year's nominal flows.
type ProjectYear struct {
	Operating   float64 `json:"operating"` // revenue less costs, plus any sale
	Interest    float64 `json:"interest"`
	Principal   float64 `json:"principal"`
	Tax         float64 `json:"tax"`
	UngearedTax float64 `json:"ungeared_tax"`
	ResetWACC   float64 `json:"reset_wacc"` // vanilla, at the market values that open the year
}

func (y ProjectYear) flows() flows {
	return flows{operating: y.Operating, gearedTax: y.Tax, ungearedTax: y.UngearedTax}
}

// ProjectValuation is a WACC valuation with its error: value over the benchmark, less 1.
type ProjectValuation struct {
	Valuation
	Error float64 `json:"error"`
}

// ProjectValue holds present values before the outlay of Capex. Imputation and Classical are the
// debt-plus-equity benchmarks.
type ProjectValue struct {
	Rates
	Gearing     float64            `json:"gearing"` // used in every WACC
	Imputation  Claims             `json:"imputation"`
	Classical   Claims             `json:"classical"`
	NPV         float64            `json:"npv"` // the imputation benchmark less Capex
	Definitions []ProjectValuation `json:"definitions"`
	// PerpetuityBias is the vanilla WACC's error, which comes from holding gearing fixed for ever.
	PerpetuityBias float64 `json:"perpetuity_bias"`
	// ResetValue discounts the vanilla flows at a WACC reset each year, and has no such bias.
	ResetValue float64       `json:"reset_value"`
	Years      []ProjectYear `json:"years"`
}

// Value values the project as debt plus equity, and under each of Hathaway's definitions.
func (p Project) Value() (ProjectValue, error) {
	if err := p.validateProject(); err != nil {
		return ProjectValue{}, err
	}
	return p.value()
}

func (p Project) value() (ProjectValue, error) {
	v := ProjectValue{Rates: p.Rates, Years: p.years()}
	opening := claimsByYear(p.Rates, v.Years)
	v.Imputation = opening[0]
	v.Classical = claimsByYear(classicalVanilla.apply(p.Rates), v.Years)[0]
	if !(v.Imputation.Equity > 0 && v.Classical.Equity > 0) {
		return ProjectValue{}, errors.New("revenue does not cover the costs, tax and loan, so " +
			"equity has no value and gearing is outside 0 to 1")
	}
	v.Gearing = *cmp.Or(p.Gearing, &v.Imputation.Gearing)
	v.NPV = v.Imputation.Value - p.Capex
	for _, d := range Hathaway() {
		rate := d.Rate(p.Rates, v.Gearing)
		value := 0.0
		benchmark := v.Imputation.Value
		for t := len(v.Years) - 1; t >= 0; t-- {
			value = (value + d.cashFlow(p.Rates, v.Years[t].flows())) / (1 + rate)
		}
		if d.classical {
			benchmark = v.Classical.Value
		}
		firstFlow := d.cashFlow(p.Rates, v.Years[0].flows())
		v.Definitions = append(v.Definitions, ProjectValuation{
			Valuation: d.valuation(rate, firstFlow, value),
			Error:     value/benchmark - 1,
		})
		if d == vanilla {
			v.PerpetuityBias = value/benchmark - 1
		}
	}
	for t := len(v.Years) - 1; t >= 0; t-- {
		y := &v.Years[t]
		y.ResetWACC = p.CostOfEquity
		if opening[t].Debt != 0 {
			y.ResetWACC = vanilla.Rate(p.Rates, opening[t].Gearing)
		}
		v.ResetValue = (v.ResetValue + vanilla.cashFlow(p.Rates, y.flows())) / (1 + y.ResetWACC)
		if !finite(v.ResetValue + y.ResetWACC) {
			return ProjectValue{}, fmt.Errorf(
				"the loan is outstanding in year %d, when the project is worth nothing, so its gearing is undefined",
				t+1,
			)
		}
	}
	return v, nil
}

// claimsByYear returns the present values of the debt's and the equity's flows at the start of each year.
func claimsByYear(r Rates, years []ProjectYear) []Claims {
	claims := make([]Claims, len(years))
	var equity, debt float64
	for t := len(years) - 1; t >= 0; t-- {
		service := years[t].Interest + years[t].Principal
		debt = (debt + service) / (1 + r.CostOfDebt)
		equity = (equity + vanilla.cashFlow(r, years[t].flows()) - service) / (1 + r.CostOfEquity)
		claims[t] = newClaims(equity, debt)
	}
	return claims
}

func (p Project) years() []ProjectYear {
	life := len(p.Revenue)
	years := make([]ProjectYear, life)
	book := p.Capex
	owed := p.Loan.Amount
	var gearedLosses, ungearedLosses float64
	for t := range years {
		y := &years[t]
		y.Operating = (p.Revenue[t] - p.Costs[t]) * math.Pow(1+p.Inflation, float64(t+1))
		deduction := min(book, p.Capex/float64(cmp.Or(p.DepreciationYears, life)))
		if t == life-1 {
			y.Operating += p.Residual
			deduction = book
		}
		y.Interest = p.CostOfDebt * owed
		y.Principal = p.principal(t, owed)
		book = book - deduction
		owed = owed - y.Principal
		y.Tax = p.tax(y.Operating-deduction-y.Interest, &gearedLosses)
		y.UngearedTax = p.tax(y.Operating-deduction, &ungearedLosses)
	}
	return years
}

func (p Project) principal(t int, owed float64) float64 {
	if p.Loan.Repayment == Schedule {
		return p.Loan.Principal[t]
	}
	left := float64(cmp.Or(p.Loan.Years, len(p.Revenue)) - t)
	if left <= 1 {
		return owed
	}
	if p.Loan.Repayment == Bullet {
		return 0
	}
	if p.CostOfDebt == 0 {
		return owed / left
	}
	return owed * p.CostOfDebt / math.Expm1(left*math.Log1p(p.CostOfDebt))
}

// tax sets income against any losses that are brought forward, and updates them.
func (p Project) tax(income float64, losses *float64) float64 {
	if !p.CarryLosses {
		return p.TaxRate * income
	}
	income -= *losses
	*losses = max(0, -income)
	return p.TaxRate * max(0, income)
}

func (p Project) validateProject() error {
	life := len(p.Revenue)
	return cmp.Or(
		p.validate(),
		within("years", float64(life), 1, longestLife),
		yearly("revenue", p.Revenue, life),
		yearly("costs", p.Costs, life),
		within("inflation", p.Inflation, -0.5, 0.5),
		amount("capex", p.Capex),
		amount("residual", p.Residual),
		within("depreciation_years", float64(p.DepreciationYears), 0, longestLife),
		share("gearing", *cmp.Or(p.Gearing, new(0.0))),
		amount("loan.amount", p.Loan.Amount),
		within("loan.years", float64(p.Loan.Years), 0, float64(life)),
		p.Loan.validateRepayment(life),
	)
}

func (l Loan) validateRepayment(life int) error {
	if l.Repayment == Schedule {
		return l.validateSchedule(life)
	}
	if l.Principal != nil {
		return errors.New(`loan.principal is given, so loan.repayment must be "schedule"`)
	}
	if l.Amount > 0 && l.Repayment != Annuity && l.Repayment != Bullet {
		return fmt.Errorf("loan.repayment is %q; it must be annuity, bullet or schedule", l.Repayment)
	}
	return nil
}

func (l Loan) validateSchedule(life int) error {
	if err := yearly("loan.principal", l.Principal, life); err != nil {
		return err
	}
	total := 0.0
	for _, v := range l.Principal {
		total += v
	}
	if math.Abs(total-l.Amount) > 1e-9*l.Amount {
		return fmt.Errorf("loan.principal adds up to %g, not to the amount of %g", total, l.Amount)
	}
	return nil
}
