package utilisation

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"example.com/gamma/warning"
)

// Class is a group of investors who are taxed alike. Give Holdings, Credits or both; either stands
// in for the other, as it would if all classes held the same portfolio.
type Class struct {
	Name     string
	Holdings float64 // of domestic equity, in any unit common to the classes
	Credits  float64 // received, likewise
	TaxRate  float64
	// Usable is the share of its credits that the class can use without cash refunds. Nil means none
	// for an offshore class, and for a resident one only what offsets the tax on the dividend itself.
	Usable       *float64
	Offshore     bool
	Refundable   bool    // it can claim unused credits in cash, from July 2000
	RiskAversion float64 // relative; zero means 1
}

// Factor returns Monkhouse's (1993, eq. 4.3) utilisation factor θ = (α − t)/(1 − t), for an investor
// at tax rate t who uses the share α of the credits received. An offshore investor has α = t.
func Factor(alpha, t float64) float64 { return (alpha - t) / (1 - t) }

// AfterAllTaxes returns what an investor keeps of company income that is taxed and paid out fully
// franked: (D + θ·FC)(1 − t), from Monkhouse's eq. 4.3 and Table 1.
func AfterAllTaxes(income, companyRate, alpha, t float64) float64 {
	return income * (1 - companyRate + Factor(alpha, t)*companyRate) * (1 - t)
}

// ClassRate is one class under one regime.
type ClassRate struct {
	Name   string  `json:"name"`
	Usable float64 `json:"usable"`
	Factor float64 `json:"factor"` // Monkhouse's θ
}

// InvestorRates is the market's utilisation under one regime.
type InvestorRates struct {
	Classes []ClassRate `json:"classes"`
	// Simple is credits used over credits received (Handley 2008, §2.3).
	Simple float64 `json:"simple"`
	// WealthWeighted weights the usable shares by holdings over risk aversion (Handley §2.2).
	WealthWeighted float64 `json:"wealth_weighted"`
	// Market weights the factors by holdings/(risk aversion × (1 − t)) (Monkhouse §5).
	Market   float64  `json:"monkhouse"`
	Warnings []string `json:"warnings"`
	// WarningDetails are the same warnings, with their codes and figures.
	WarningDetails []warning.Warning `json:"warning_details,omitempty"`
}

// Aggregate returns the market's utilisation at a company tax rate, with or without cash refunds.
func Aggregate(classes []Class, companyRate float64, refunds bool) (InvestorRates, error) {
	if len(classes) == 0 || !(companyRate > 0 && companyRate < 1) {
		return InvestorRates{}, errors.New(
			"investor classes need at least one class, and a company tax rate between 0 and 1",
		)
	}
	out := InvestorRates{Warnings: []string{}}
	var credits, tolerance, taxed float64
	for _, c := range classes {
		if err := c.validate(classes[0]); err != nil {
			return InvestorRates{}, fmt.Errorf("investor class %q: %w", c.Name, err)
		}
		rate := c.rate(companyRate, refunds)
		out.Classes = append(out.Classes, rate)
		if rate.Factor < 0 {
			negative := warning.New(warning.NegativeFactor, warning.Text("class", c.Name))
			warning.Add(&out.Warnings, &out.WarningDetails, negative)
		}
		received := cmp.Or(c.Credits, c.Holdings)
		weight := cmp.Or(c.Holdings, c.Credits) / cmp.Or(c.RiskAversion, 1)
		credits += received
		out.Simple += received * rate.Usable
		tolerance += weight
		out.WealthWeighted += weight * rate.Usable
		taxed += weight / (1 - c.TaxRate)
		out.Market += weight / (1 - c.TaxRate) * rate.Factor
	}
	out.Simple = out.Simple / credits
	out.WealthWeighted = out.WealthWeighted / tolerance
	out.Market = out.Market / taxed
	return out, nil
}

func (c Class) rate(companyRate float64, refunds bool) ClassRate {
	r := ClassRate{Name: c.Name}
	switch {
	case refunds && c.Refundable:
		r.Usable = 1
	case c.Usable != nil:
		r.Usable = *c.Usable
	case !c.Offshore:
		r.Usable = min(1, c.TaxRate/companyRate)
	}
	r.Factor = Factor(r.Usable, c.TaxRate)
	if c.Offshore {
		r.Factor = r.Usable // it is not taxed on the credit, so what it uses is all gain
	}
	return r
}

func (c Class) validate(first Class) error {
	size := c.Holdings + c.Credits
	if !(c.Holdings >= 0 && c.Credits >= 0 && size > 0) || math.IsInf(size, 0) {
		return errors.New("holdings or credits must be above zero")
	}
	if (c.Holdings > 0) != (first.Holdings > 0) || (c.Credits > 0) != (first.Credits > 0) {
		return errors.New("every class must give the same of holdings and credits")
	}
	if !(c.TaxRate >= 0 && c.TaxRate < 1) {
		return fmt.Errorf("tax_rate is %g; it must be a fraction, at least 0 and under 1", c.TaxRate)
	}
	if c.Usable != nil && !(*c.Usable >= 0 && *c.Usable <= 1) {
		return fmt.Errorf("usable is %g; it must be 0 to 1", *c.Usable)
	}
	if !(c.RiskAversion >= 0) || math.IsInf(c.RiskAversion, 0) {
		return errors.New("risk_aversion must be above zero")
	}
	if c.Offshore && c.Refundable {
		return errors.New("an offshore class cannot claim refunds")
	}
	return nil
}
