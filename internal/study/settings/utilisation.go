package settings

import (
	"cmp"
	"errors"
	"fmt"

	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/support/notation"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

// UtilisationSettings give the windows of the national statistics, and the investor classes.
type UtilisationSettings struct {
	From      market.IncomeYear `toml:"from" json:"from"`
	To        market.IncomeYear `toml:"to" json:"to"`
	LastYears int               `toml:"last_years" json:"last_years"`
	Quarter   market.Quarter    `toml:"quarter" json:"quarter"`
	TaxRate   notation.Rate     `toml:"company_tax_rate" json:"company_tax_rate"`
	Classes   []Class           `toml:"class" json:"class"`
	// OwnershipFrom and OwnershipTo give ownership a window of its own. An end that is not set is the data's.
	OwnershipFrom market.Quarter `toml:"ownership_from" json:"ownership_from"`
	OwnershipTo   market.Quarter `toml:"ownership_to" json:"ownership_to"`
}

// Class is a utilisation.Class as a study file writes it.
type Class struct {
	Name         string         `toml:"name" json:"name"`
	Holdings     notation.Rate  `toml:"holdings" json:"holdings"`
	Credits      notation.Rate  `toml:"credits" json:"credits"`
	TaxRate      notation.Rate  `toml:"tax_rate" json:"tax_rate"`
	Usable       *notation.Rate `toml:"usable" json:"usable"`
	Offshore     bool           `toml:"offshore" json:"offshore"`
	Refundable   bool           `toml:"refundable" json:"refundable"`
	RiskAversion float64        `toml:"risk_aversion" json:"risk_aversion"`
}

func defaultUtilisation() UtilisationSettings { return UtilisationSettings{TaxRate: 0.30} }

func (u UtilisationSettings) hasOwnershipWindow() bool {
	return u.OwnershipFrom != 0 || u.OwnershipTo != 0
}

func (u UtilisationSettings) validate() error {
	if first := cmp.Or(u.From, u.To); first != 0 && first < market.FirstImputationYear {
		return fmt.Errorf("utilisation: %s is before imputation began, in %s", first, market.FirstImputationYear)
	}
	if u.Quarter != 0 && u.hasOwnershipWindow() {
		return errors.New("utilisation: give quarter, or ownership_from and ownership_to, not both")
	}
	if u.OwnershipTo != 0 && u.OwnershipFrom > u.OwnershipTo {
		return fmt.Errorf("utilisation: ownership_from (%s) is after ownership_to (%s)", u.OwnershipFrom, u.OwnershipTo)
	}
	_, err := u.InvestorRates(false) // refunds make nothing invalid
	return cmp.Or(window("utilisation", u.From, u.To, u.LastYears), fractions("company_tax_rate", u.TaxRate), err)
}

func (u UtilisationSettings) unused(running plan.Running) (keys unusedKeys) {
	keys.add(running.Has(plan.Tax) && u.TaxRate != defaultUtilisation().TaxRate && len(u.Classes) == 0,
		"utilisation.company_tax_rate", "it is for [[utilisation.class]] tables, and there are none")
	return keys
}

// InvestorRates aggregates the investor classes, of which there may be none.
func (u UtilisationSettings) InvestorRates(hasRefunds bool) (utilisation.InvestorRates, error) {
	if len(u.Classes) == 0 {
		return utilisation.InvestorRates{}, nil
	}
	var classes []utilisation.Class
	for _, c := range u.Classes {
		classes = append(classes, utilisation.Class{
			Name:         c.Name,
			Holdings:     float64(c.Holdings),
			Credits:      float64(c.Credits),
			TaxRate:      float64(c.TaxRate),
			Usable:       (*float64)(c.Usable),
			Offshore:     c.Offshore,
			Refundable:   c.Refundable,
			RiskAversion: c.RiskAversion,
		})
	}
	return utilisation.Aggregate(classes, float64(u.TaxRate), hasRefunds)
}

// Window fills the ends that the study leaves open from the span that the data suggests.
func (u UtilisationSettings) Window(first, last market.IncomeYear) (from, to market.IncomeYear) {
	to = cmp.Or(u.To, max(last, u.From))
	if u.LastYears > 0 {
		return max(to-market.IncomeYear(u.LastYears)+1, min(first, to)), to
	}
	return cmp.Or(u.From, min(first, to)), to
}
