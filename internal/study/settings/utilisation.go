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
	// OwnershipLastQuarters starts that window so many quarters before its end, in place of OwnershipFrom.
	OwnershipLastQuarters int `toml:"ownership_last_quarters,omitempty" json:"ownership_last_quarters,omitempty"`
	// AccountsFrom and AccountsTo give company accounts a window of their own. With neither, From, To and LastYears apply.
	AccountsFrom market.IncomeYear `toml:"accounts_from,omitempty" json:"accounts_from,omitempty"`
	AccountsTo   market.IncomeYear `toml:"accounts_to,omitempty" json:"accounts_to,omitempty"`
	// Exclusions take whole firms out of the company accounts.
	Exclusions []FirmExclusion `toml:"exclude,omitempty" json:"exclude,omitempty"`
}

// FirmExclusion is an [Exclusion] of whole firms, which has no dates.
type FirmExclusion struct {
	Code      string   `toml:"code,omitempty" json:"code,omitempty"`
	Codes     []string `toml:"codes,omitempty" json:"codes,omitempty"`
	Sectors   []string `toml:"sectors,omitempty" json:"sectors,omitempty"`
	Countries []string `toml:"countries,omitempty" json:"countries,omitempty"`
	Reason    string   `toml:"reason" json:"reason"`
}

// AccountExclusions returns the exclusions from the company accounts.
func (u UtilisationSettings) AccountExclusions() (exclusions []Exclusion) {
	for _, x := range u.Exclusions {
		exclusions = append(exclusions, Exclusion{
			Code:      x.Code,
			Codes:     x.Codes,
			Sectors:   x.Sectors,
			Countries: x.Countries,
			Reason:    x.Reason,
		})
	}
	return exclusions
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

// HasOwnershipWindow reports whether the study gives ownership a window of its own.
func (u UtilisationSettings) HasOwnershipWindow() bool {
	return u.OwnershipFrom != 0 || u.OwnershipTo != 0 || u.OwnershipLastQuarters != 0
}

// HasAccountsWindow reports whether the study gives company accounts a window of their own.
func (u UtilisationSettings) HasAccountsWindow() bool {
	return u.AccountsFrom != 0 || u.AccountsTo != 0
}

// HasTaxWindow reports whether the study sets the years of the tax statistics.
func (u UtilisationSettings) HasTaxWindow() bool { return u.From != 0 || u.To != 0 || u.LastYears != 0 }

func (u UtilisationSettings) validate() error {
	for _, year := range []market.IncomeYear{u.From, u.To, u.AccountsFrom, u.AccountsTo} {
		if year != 0 && year < market.FirstImputationYear {
			return fmt.Errorf("utilisation: %s is before imputation began, in %s", year, market.FirstImputationYear)
		}
	}
	_, ofClasses := u.InvestorRates(false) // refunds make nothing invalid
	return cmp.Or(
		u.validateOwnership(),
		u.validateAccounts(),
		window("utilisation", u.From, u.To, u.LastYears),
		fractions("company_tax_rate", u.TaxRate),
		ofClasses,
	)
}

func (u UtilisationSettings) validateOwnership() error {
	const mostQuarters = 400
	switch {
	case u.Quarter != 0 && u.OwnershipLastQuarters != 0:
		return errors.New("utilisation: give quarter or ownership_last_quarters, not both")
	case u.Quarter != 0 && u.HasOwnershipWindow():
		return errors.New("utilisation: give quarter, or ownership_from and ownership_to, not both")
	case u.OwnershipFrom != 0 && u.OwnershipLastQuarters != 0:
		return errors.New("utilisation: give ownership_from or ownership_last_quarters, not both")
	case u.OwnershipTo != 0 && u.OwnershipFrom > u.OwnershipTo:
		return fmt.Errorf("utilisation: ownership_from (%s) is after ownership_to (%s)", u.OwnershipFrom, u.OwnershipTo)
	}
	return between("utilisation.ownership_last_quarters", u.OwnershipLastQuarters, 0, mostQuarters)
}

func (u UtilisationSettings) validateAccounts() error {
	if u.AccountsTo != 0 && u.AccountsFrom > u.AccountsTo {
		return fmt.Errorf("utilisation: accounts_from (%s) is after accounts_to (%s)", u.AccountsFrom, u.AccountsTo)
	}
	for _, x := range u.AccountExclusions() {
		if len(x.codes()) == 0 && !x.IsByTrait() {
			return errors.New("utilisation.exclude: each exclusion needs a code, codes, sectors or countries")
		}
	}
	return validateExclusions("utilisation", u.AccountExclusions())
}

// MakeRoomFor unsets the inherited windows that a study file's own settings replace under other keys.
func (u *UtilisationSettings) MakeRoomFor(own UtilisationSettings) {
	if own.From != 0 || own.LastYears != 0 {
		u.From = 0
		u.LastYears = 0
	}
	if own.Quarter != 0 || own.HasOwnershipWindow() {
		u.Quarter = 0
		u.OwnershipFrom = 0
		u.OwnershipTo = 0
		u.OwnershipLastQuarters = 0
	}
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

// AccountsWindow returns the years of company accounts that the study takes, given the first and last that are loaded.
func (u UtilisationSettings) AccountsWindow(first, last market.IncomeYear) (from, to market.IncomeYear) {
	if u.HasAccountsWindow() {
		return UtilisationSettings{From: u.AccountsFrom, To: u.AccountsTo}.Window(first, last)
	}
	return u.Window(first, last)
}

// OwnershipWindow returns the quarters that the study names, given the first and last that are loaded.
func (u UtilisationSettings) OwnershipWindow(first, last market.Quarter) (from, to market.Quarter) {
	to = cmp.Or(u.OwnershipTo, last)
	if u.OwnershipLastQuarters > 0 {
		return to - market.Quarter(u.OwnershipLastQuarters) + 1, to
	}
	return cmp.Or(u.OwnershipFrom, first), to
}
