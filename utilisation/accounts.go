package utilisation

import (
	"cmp"
	"math"
	"slices"

	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// Account is one year of a company's franking account, in dollars of tax paid.
type Account struct {
	Code        string
	Year        market.IncomeYear
	Closing     float64
	Opening     float64 // NaN where not given: the year before's closing balance is used
	Distributed float64 // credits attached to the year's dividends; NaN where not given
}

// Payout is credits distributed over those distributed plus the rise in the balance.
type Payout struct {
	Code        string            `json:"code,omitempty"`
	From        market.IncomeYear `json:"from"`
	To          market.IncomeYear `json:"to"`
	Years       int               `json:"years"`
	Distributed float64           `json:"distributed"`
	Rise        float64           `json:"rise_in_balance"`
	Rate        *float64          `json:"distribution_rate"` // nil where no credits were created
}

// AccountRates is the distribution rate of each company, and of all together.
type AccountRates struct {
	Firms    []Payout `json:"firms"`
	Pooled   Payout   `json:"pooled"`
	Warnings []string `json:"warnings"`
	// WarningDetails are the same warnings, with their codes and figures.
	WarningDetails []warning.Warning `json:"warning_details,omitempty"`
}

// FromAccounts measures distribution over the years from and to; zero leaves that end open. A year
// counts only if it has its credits distributed and both balances.
func FromAccounts(accounts []Account, from, to market.IncomeYear) AccountRates {
	accounts = slices.SortedFunc(slices.Values(accounts), func(a, b Account) int {
		return cmp.Or(cmp.Compare(a.Code, b.Code), cmp.Compare(a.Year, b.Year))
	})
	out := AccountRates{Firms: []Payout{}, Warnings: []string{}}
	for i, a := range accounts {
		first := i == 0 || accounts[i-1].Code != a.Code
		if math.IsNaN(a.Opening) && !first && accounts[i-1].Year == a.Year-1 {
			a.Opening = accounts[i-1].Closing
		}
		if a.Year < from || to != 0 && a.Year > to {
			continue
		}
		// A firm's first year often serves only to give the next one its opening balance.
		if math.IsNaN(a.Opening + a.Distributed) {
			if !first || !math.IsNaN(a.Distributed) {
				out.warn(warning.IncompleteAccount, warning.Text("firm", a.Code), warning.Shown("year", a.Year))
			}
			continue
		}
		if a.Year <= firstTaxPaidYear {
			out.warn(warning.EarlyAccount, warning.Text("firm", a.Code), warning.Shown("year", a.Year))
			continue
		}
		if n := len(out.Firms); n == 0 || out.Firms[n-1].Code != a.Code {
			out.Firms = append(out.Firms, Payout{Code: a.Code})
		}
		out.Firms[len(out.Firms)-1].add(a)
		out.Pooled.add(a)
	}
	for _, f := range out.Firms {
		if f.Rate == nil || *f.Rate > 1 {
			out.warn(warning.OverDistribution, warning.Text("firm", f.Code))
		}
	}
	return out
}

func (p *Payout) add(a Account) {
	p.From = min(cmp.Or(p.From, a.Year), a.Year)
	p.To = max(p.To, a.Year)
	p.Years++
	p.Distributed += a.Distributed
	p.Rise = p.Rise + a.Closing - a.Opening
	p.Rate = ratio(&p.Distributed, new(max(0, p.Distributed+p.Rise)))
}

func (r *AccountRates) warn(code warning.Code, figures ...warning.Figure) {
	warning.Add(&r.Warnings, &r.WarningDetails, warning.New(code, figures...))
}
