package sections

import (
	"fmt"
	"slices"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

// AccountsResult is the distribution rate of the companies that the study includes, and what it depends on.
type AccountsResult struct {
	utilisation.AccountRates
	Window AccountsWindow `json:"window"`
	// WithoutEach is the pooled rate with each firm left out in turn, in the order of Firms.
	WithoutEach []RateWithoutFirm         `json:"without_each_firm"`
	Exclusions  []sample.AccountExclusion `json:"exclusions,omitempty"`
	// WithExcluded is the same measure with the excluded firms put back, if the study has exclusions.
	WithExcluded *AccountsWithExcluded `json:"without_exclusions,omitempty"`

	// Years are the accounts that Pooled adds up, by firm and year, each with its opening balance.
	Years  []utilisation.Account `json:"-"`
	Sample *sample.Accounts      `json:"-"`
	// Findings are what the data checks found in the accounts. JSON has them with the other checks.
	Findings []sample.Finding `json:"-"`
}

// HasFewFirms reports whether F rests on too few companies to stand for listed companies in general.
func (r *AccountsResult) HasFewFirms() bool {
	const fewest = 10
	return len(r.Firms) < fewest
}

// AccountsWindow is the years of accounts that the study takes.
type AccountsWindow struct {
	From  market.IncomeYear `json:"from"`
	To    market.IncomeYear `json:"to"`
	SetBy WindowSource      `json:"set_by"`
}

// WindowSource says which settings chose the years of the accounts.
type WindowSource string

// The sources of a window.
const (
	AllYears  WindowSource = "data"     // the study sets no window
	OwnWindow WindowSource = "accounts" // accounts_from or accounts_to
	TaxWindow WindowSource = "tax"      // from, to or last_years
)

// RateWithoutFirm is the pooled distribution rate of every firm but one.
type RateWithoutFirm struct {
	Code string   `json:"code"`
	Rate *float64 `json:"distribution_rate"` // nil where the others created no credits
}

// AccountsWithExcluded is the distribution rate of every firm, whether the study excludes it or not.
type AccountsWithExcluded struct {
	Firms  []utilisation.Payout `json:"firms"`
	Pooled utilisation.Payout   `json:"pooled"`
}

// AccountsKinds returns the kinds of data that the national statistics and company accounts read. Changes of code
// and the list of firms say whose accounts are whose.
func AccountsKinds() []evidence.Kind {
	return append(evidence.UtilisationKinds(), evidence.CodeChanges, evidence.Firms)
}

// Accounts gives the distribution rate of the companies whose accounts are loaded.
func Accounts(in evidence.Inputs, s settings.Study) (*AccountsResult, error) {
	u := s.Utilisation
	if len(in.Accounts) == 0 && len(in.AccountWarnings) > 0 { // no year could be converted to Australian dollars
		return nil, in.AccountWarnings[0]
	}
	if len(in.Accounts) == 0 {
		const need = "a distribution rate for listed companies needs their franking accounts"
		return nil, notLoaded(in, need, evidence.Accounts)
	}
	chosen, err := sample.ChooseAccounts(in, u)
	if err != nil {
		return nil, err
	}
	r := &AccountsResult{
		AccountRates: chosen.Rates(),
		Window:       AccountsWindow{From: chosen.From, To: chosen.To, SetBy: windowSource(u)},
		WithoutEach:  []RateWithoutFirm{},
		Exclusions:   chosen.Exclusions,
		Years:        chosen.Counted(),
		Sample:       chosen,
	}
	r.Warn(in.AccountWarnings...)
	r.Warn(chosen.Warnings...)
	r.Findings = chosen.Check(s.Checks.Accept)
	r.Warn(suspectWarning(r.Findings, r.AccountRates)...)
	for _, firm := range r.Firms {
		r.WithoutEach = append(r.WithoutEach, RateWithoutFirm{Code: firm.Code, Rate: r.RateWithout(firm.Code)})
	}
	if len(u.Exclusions) > 0 {
		all := utilisation.FromAccounts(chosen.All, chosen.From, chosen.To)
		r.WithExcluded = &AccountsWithExcluded{Firms: all.Firms, Pooled: all.Pooled}
	}
	if len(r.Firms) == 0 {
		r.Warn(warning.New(warning.NoAccountsCounted, warning.Period("window", chosen.From, chosen.To)))
	}
	return r, nil
}

// suspectWarning names the firms whose open findings reach F, and gives F without them.
func suspectWarning(findings []sample.Finding, rates utilisation.AccountRates) []warning.Warning {
	var firms []string
	for _, f := range findings {
		if f.IsOpen() {
			firms = append(firms, f.Code)
		}
	}
	if firms == nil {
		return nil
	}
	slices.Sort(firms)
	firms = slices.Compact(firms)
	effect := "the other firms give no F"
	if without := rates.RateWithout(firms...); without != nil {
		effect = fmt.Sprintf("the other firms give an F of %.2f", *without)
	}
	named := warning.Text("firms", sample.FirstFew(firms))
	return []warning.Warning{warning.New(warning.SuspectAccounts, named, warning.Text("effect", effect))}
}

// Warn adds warnings.
func (r *AccountsResult) Warn(warnings ...warning.Warning) {
	warning.Add(&r.Warnings, &r.WarningDetails, warnings...)
}

func windowSource(u settings.UtilisationSettings) WindowSource {
	switch {
	case u.HasAccountsWindow():
		return OwnWindow
	case u.HasTaxWindow():
		return TaxWindow
	}
	return AllYears
}
