// Package valuation holds valuation models and values them, with package wacc, at any γ.
package valuation

import (
	"cmp"
	"errors"
	"fmt"

	"example.com/gamma/internal/support/notation"
	"example.com/gamma/wacc"
)

// Model is a model file. It has exactly one of Perpetuity, Project, Monkhouse and Network.
type Model struct {
	// Include names a file whose keys are this one's defaults. It is cleared once read, so a record holds only the keys.
	Include string `toml:"include,omitempty" json:"-"`

	Name       string         `toml:"name" json:"name"`
	Source     string         `toml:"source" json:"source,omitempty"`
	Gamma      *notation.Rate `toml:"gamma" json:"gamma,omitempty"`
	TaxRate    *notation.Rate `toml:"tax_rate" json:"tax_rate"`
	CostOfDebt *notation.Rate `toml:"cost_of_debt" json:"cost_of_debt,omitempty"`
	Gearing    *notation.Rate `toml:"gearing" json:"gearing,omitempty"`
	Equity     Equity         `toml:"equity" json:"equity"`

	Perpetuity *perpetuity `toml:"perpetuity" json:"perpetuity,omitempty"`
	Project    *project    `toml:"project" json:"project,omitempty"`
	Monkhouse  *monkhouse  `toml:"monkhouse" json:"monkhouse,omitempty"`
	Network    *Network    `toml:"network" json:"network,omitempty"`
}

type perpetuity struct {
	Income float64 `toml:"operating_income" json:"operating_income"`
	Debts  []debt  `toml:"debt" json:"debt,omitempty"`
}

type debt struct {
	Name            string         `toml:"name" json:"name"`
	Face            float64        `toml:"face" json:"face"`
	Coupon          *notation.Rate `toml:"coupon" json:"coupon,omitempty"`
	Yield           *notation.Rate `toml:"yield" json:"yield"`
	Years           float64        `toml:"years" json:"years"`
	PaymentsPerYear int            `toml:"payments_per_year" json:"payments_per_year,omitempty"`
}

type project struct {
	Years             int                      `toml:"years" json:"years"`
	Revenue           notation.Yearly[float64] `toml:"revenue" json:"revenue"`
	Costs             notation.Yearly[float64] `toml:"costs" json:"costs"`
	Inflation         notation.Rate            `toml:"inflation" json:"inflation"`
	Capex             float64                  `toml:"capex" json:"capex"`
	DepreciationYears int                      `toml:"depreciation_years" json:"depreciation_years"`
	Residual          float64                  `toml:"residual" json:"residual"`
	TaxLosses         string                   `toml:"tax_losses" json:"tax_losses"`
	Loan              struct {
		Amount    float64        `toml:"amount" json:"amount"`
		Repayment wacc.Repayment `toml:"repayment" json:"repayment"`
		Years     int            `toml:"years" json:"years"`
		Principal []float64      `toml:"principal,omitempty" json:"principal,omitempty"`
	} `toml:"loan" json:"loan"`
	Simulation *struct {
		SD    float64 `toml:"sd" json:"sd"`
		Draws int     `toml:"draws" json:"draws"`
		Seed  uint64  `toml:"seed" json:"seed"`
	} `toml:"simulation" json:"simulation,omitempty"`
}

type monkhouse struct {
	CashFlow         float64        `toml:"cash_flow" json:"cash_flow"`
	Deductions       float64        `toml:"deductions" json:"deductions"`
	Debt             float64        `toml:"debt" json:"debt"`
	Payout           *notation.Rate `toml:"payout" json:"payout"`
	ThetaDistributed *notation.Rate `toml:"theta_distributed" json:"theta_distributed"`
	ThetaRetained    notation.Rate  `toml:"theta_retained" json:"theta_retained"`
}

// Validate refuses a model that cannot be valued.
func (m Model) Validate() error {
	_, err := m.at(conditions{Point: Point{Gamma: cmp.Or(value(m.Gamma), 0.5)}, own: true})
	return err
}

func value(r *notation.Rate) float64 { return float64(*cmp.Or(r, new(notation.Rate))) }

func need[T any](field string, v *T) error {
	if v == nil {
		return fmt.Errorf("%s is missing", field)
	}
	return nil
}

// unused refuses a key that would otherwise be ignored without a word.
func unused(field string, v *notation.Rate, reason string) error {
	if v != nil {
		return fmt.Errorf("%s cannot be used %s", field, reason)
	}
	return nil
}

// validateKeys checks which keys are present. Package wacc checks their values.
func (m Model) validateKeys() error {
	kinds := 0
	for _, given := range []bool{m.Perpetuity != nil, m.Project != nil, m.Monkhouse != nil, m.Network != nil} {
		if given {
			kinds++
		}
	}
	if kinds != 1 {
		return errors.New("a model needs exactly one of [perpetuity], [project], [monkhouse] and [network]")
	}
	var err error
	switch {
	case m.Monkhouse != nil:
		const reason = "in a Monkhouse model"
		err = cmp.Or(
			need("monkhouse.payout", m.Monkhouse.Payout),
			need("monkhouse.theta_distributed", m.Monkhouse.ThetaDistributed),
			unused("gamma", m.Gamma, reason),
			unused("gearing", m.Gearing, reason),
			unused("cost_of_debt", m.CostOfDebt, reason),
			unused("equity.cost", m.Equity.Cost, reason),
			unused("equity.distribution", m.Equity.Distribution, reason),
			unused("equity.tax_penalty", m.Equity.TaxPenalty, reason),
		)
	case m.Network != nil:
		err = cmp.Or(need("gearing", m.Gearing), m.Network.validateKeys())
		if m.Network.CostsOfDebt == nil {
			err = cmp.Or(err, need("cost_of_debt", m.CostOfDebt))
		}
	case m.Perpetuity != nil && len(m.Perpetuity.Debts) > 0:
		err = unused("cost_of_debt", m.CostOfDebt, "with a list of debts, which gives it")
		for _, d := range m.Perpetuity.Debts {
			err = cmp.Or(err, need(fmt.Sprintf("yield of debt %q", d.Name), d.Yield))
		}
	case value(m.Gearing) != 0 || m.Project != nil && m.Project.Loan.Amount != 0:
		err = need("cost_of_debt", m.CostOfDebt)
	case m.Perpetuity != nil && m.Gearing == nil:
		err = unused("cost_of_debt", m.CostOfDebt, "without gearing")
	}
	return cmp.Or(need("tax_rate", m.TaxRate), err, m.Equity.validate(m.Gamma))
}

func fraction(field string, v float64) error {
	if v < 0 || v > 1 {
		return fmt.Errorf(`%s is %g; it must be 0 to 1, as 0.06 or "6%%"`, field, v)
	}
	return nil
}
