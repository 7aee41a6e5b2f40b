package utilisation

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/gamma/internal/support/prose"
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

// FromAccounts measures distribution over the income years from and to; zero leaves that end open. A year
// counts only if it has its credits distributed and both balances. Each kind of problem gets one warning.
func FromAccounts(accounts []Account, from, to market.IncomeYear) AccountRates {
	out := AccountRates{Firms: []Payout{}, Warnings: []string{}}
	years := sortYears(accounts, from, to)
	for _, a := range years.usable {
		if n := len(out.Firms); n == 0 || out.Firms[n-1].Code != a.Code {
			out.Firms = append(out.Firms, Payout{Code: a.Code})
		}
		out.Firms[len(out.Firms)-1].add(a)
		out.Pooled.add(a)
	}
	if years.incomplete != nil {
		out.warn(warning.IncompleteAccount, firmYears(years.incomplete))
	}
	if years.early != nil {
		out.warn(warning.EarlyAccount, firmsFigure(codesOf(years.early)))
	}
	var overDistributing []string
	for _, f := range out.Firms {
		if f.Rate == nil || *f.Rate > 1 {
			overDistributing = append(overDistributing, f.Code)
		}
	}
	if overDistributing != nil {
		out.warn(warning.OverDistribution, firmsFigure(overDistributing))
	}
	return out
}

// UsableAccounts returns the years that [FromAccounts] counts, in order of code and year, each with its opening balance.
func UsableAccounts(accounts []Account, from, to market.IncomeYear) []Account {
	return sortYears(accounts, from, to).usable
}

// RateWithout returns the pooled rate with some firms left out, or nil where the rest created no credits.
func (r AccountRates) RateWithout(codes ...string) *float64 {
	rest := r.Pooled
	for _, code := range slices.Compact(slices.Sorted(slices.Values(codes))) {
		at, isCounted := slices.BinarySearchFunc(r.Firms, code, func(f Payout, code string) int { return cmp.Compare(f.Code, code) })
		if isCounted {
			rest.Years -= r.Firms[at].Years
			rest.Distributed -= r.Firms[at].Distributed
			rest.Rise -= r.Firms[at].Rise
		}
	}
	if rest.Years == 0 {
		return nil
	}
	return rest.rate()
}

// accountYears are the years of a window, sorted by whether they can be counted.
type accountYears struct {
	usable     []Account
	incomplete []Account // they lack an opening balance or the credits distributed
	early      []Account // their opening balance was not kept in tax paid
}

func sortYears(accounts []Account, from, to market.IncomeYear) (years accountYears) {
	accounts = slices.SortedFunc(slices.Values(accounts), func(a, b Account) int {
		return cmp.Or(cmp.Compare(a.Code, b.Code), cmp.Compare(a.Year, b.Year))
	})
	for i, a := range accounts {
		isFirst := i == 0 || accounts[i-1].Code != a.Code
		if math.IsNaN(a.Opening) && !isFirst && accounts[i-1].Year == a.Year-1 {
			a.Opening = accounts[i-1].Closing
		}
		switch {
		case a.Year < from || to != 0 && a.Year > to:
		case isFirst && math.IsNaN(a.Distributed): // it serves only to give the next year its opening balance
		case math.IsNaN(a.Opening) || math.IsNaN(a.Distributed):
			years.incomplete = append(years.incomplete, a)
		case a.Year <= firstTaxPaidYear:
			years.early = append(years.early, a)
		default:
			years.usable = append(years.usable, a)
		}
	}
	return years
}

func codesOf(sorted []Account) (codes []string) {
	for _, a := range sorted {
		codes = append(codes, a.Code)
	}
	return slices.Compact(codes)
}

// mostNamed is how many firms a warning names before it counts the rest.
const mostNamed = 8

func firmsFigure(codes []string) warning.Figure {
	if len(codes) == 1 {
		return warning.Text("firm", codes[0])
	}
	return warning.Text("firm", fmt.Sprintf("%d firms (%s)", len(codes), prose.FirstFew(codes, mostNamed)))
}

func firmYears(accounts []Account) warning.Figure {
	var names []string
	for _, a := range accounts {
		names = append(names, a.Code+" "+a.Year.String())
	}
	return warning.Text("years", prose.FirstFew(names, mostNamed))
}

func (p *Payout) add(a Account) {
	p.From = min(cmp.Or(p.From, a.Year), a.Year)
	p.To = max(p.To, a.Year)
	p.Years++
	p.Distributed += a.Distributed
	p.Rise = p.Rise + a.Closing - a.Opening
	p.Rate = p.rate()
}

func (p *Payout) rate() *float64 { return ratio(&p.Distributed, new(max(0, p.Distributed+p.Rise))) }

func (r *AccountRates) warn(code warning.Code, figures ...warning.Figure) {
	warning.Add(&r.Warnings, &r.WarningDetails, warning.New(code, figures...))
}
