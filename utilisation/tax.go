package utilisation

import (
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// Rates is what the tax statistics say of a window of income years. With net tax T, rise in
// franking balances ΔB and credits redeemed R, a figure is nil where an input is missing.
type Rates struct {
	From   market.IncomeYear `json:"from"`
	To     market.IncomeYear `json:"to"`
	NetTax *float64          `json:"net_tax"`

	Balance  Measure  `json:"balance_measure"`  // distributed = T − ΔB
	Dividend Measure  `json:"dividend_measure"` // distributed = franked dividends × t/(1 − t) − credits received by companies
	Gap      *float64 `json:"unexplained_gap"`  // the first less the second, in dollars

	Classes  []ClassRedemption `json:"redeemed_by_class"`
	Redeemed *float64          `json:"redeemed"`
	Gamma    *float64          `json:"gamma"` // R/T, the same under both measures
	// GammaAtLeast is R/T from the figures that there are, given only where a main class is missing.
	GammaAtLeast *float64 `json:"gamma_at_least,omitempty"`
	Warnings     []string `json:"warnings"`
	// WarningDetails are the same warnings, with their codes and figures.
	WarningDetails []warning.Warning `json:"warning_details,omitempty"`
}

// Measure is one way to count the credits distributed.
type Measure struct {
	Distributed      *float64 `json:"distributed"`
	DistributionRate *float64 `json:"distribution_rate"` // distributed/T
	RedemptionRate   *float64 `json:"redemption_rate"`   // R/distributed
}

// ClassRedemption is the credits redeemed by one class of investor; nil where any year is missing.
type ClassRedemption struct {
	Class  Series   `json:"class"`
	Amount *float64 `json:"amount"`
}

// Window returns the rates over the income years from and to, inclusive.
func (s *Statistics) Window(from, to market.IncomeYear) Rates {
	r := Rates{From: from, To: to, Warnings: []string{}}
	if from < market.FirstImputationYear || to < from {
		r.warn(warning.BackwardWindow, warning.Shown("first_year", market.FirstImputationYear))
		return r
	}
	r.NetTax = s.needed(&r, NetTax, "so there is no distribution rate or γ")
	s.balanceMeasure(&r)
	paid := s.needed(&r, FrankedDividends, "so there is no dividend measure")
	received := s.needed(
		&r,
		CreditsReceived,
		"so there is no dividend measure (without it, that measure would be too high)",
	)
	if paid != nil && received != nil {
		credits := -*received
		for y := from; y <= to; y++ {
			dividends, _ := s.Amount(FrankedDividends, y)
			credits += dividends * market.CreditPerDollar(y.TaxRate())
		}
		r.Dividend.Distributed = &credits
		if to >= 2016 {
			r.warn(warning.SmallCompanyRate)
		}
	}
	s.redemptions(&r)
	r.Gamma = ratio(r.Redeemed, r.NetTax)
	for _, m := range []*Measure{&r.Balance, &r.Dividend} {
		m.DistributionRate = ratio(m.Distributed, r.NetTax)
		m.RedemptionRate = ratio(r.Redeemed, m.Distributed)
	}
	if r.Balance.Distributed != nil && r.Dividend.Distributed != nil {
		r.Gap = new(*r.Balance.Distributed - *r.Dividend.Distributed)
	}
	if slices.ContainsFunc([]*float64{
		r.Gamma,
		r.Balance.DistributionRate,
		r.Balance.RedemptionRate,
		r.Dividend.DistributionRate,
		r.Dividend.RedemptionRate,
	},
		func(rate *float64) bool { return rate != nil && (*rate < 0 || *rate > 1) }) {
		r.warn(warning.RateOutOfRange)
	}
	return r
}

func (r *Rates) warn(code warning.Code, figures ...warning.Figure) {
	warning.Add(&r.Warnings, &r.WarningDetails, warning.New(code, figures...))
}

// warnOfMissing says what cannot be computed because a series is missing in some years.
func (r *Rates) warnOfMissing(series Series, years []market.IncomeYear, consequence string) {
	r.warn(
		warning.MissingSeries,
		warning.Term("series", string(series), series.Words()),
		warning.Text("years", yearList(years)),
		warning.Text("consequence", consequence),
	)
}

func ratio(top, bottom *float64) *float64 {
	if top == nil || bottom == nil || *bottom == 0 {
		return nil
	}
	return new(*top / *bottom)
}

func (s *Statistics) sum(series Series, from, to market.IncomeYear) (total float64, missing []market.IncomeYear) {
	for y := from; y <= to; y++ {
		amount, ok := s.usable(series, y)
		total += amount
		if !ok {
			missing = append(missing, y)
		}
	}
	return total, missing
}

// needed sums a series over the window, or warns of the years that it lacks.
func (s *Statistics) needed(r *Rates, series Series, consequence string) *float64 {
	total, missing := s.sum(series, r.From, r.To)
	if missing != nil {
		r.warnOfMissing(series, missing, consequence)
		return nil
	}
	return &total
}

// yearList writes runs of years as ranges.
func yearList(years []market.IncomeYear) string {
	var runs []string
	for i := 0; i < len(years); i++ {
		run := years[i].String()
		start := i
		for i+1 < len(years) && years[i+1] == years[i]+1 {
			i++
		}
		if i > start {
			run += " to " + years[i].String()
		}
		runs = append(runs, run)
	}
	return strings.Join(runs, ", ")
}

// balanceMeasure sets the credits distributed to T − ΔB.
func (s *Statistics) balanceMeasure(r *Rates) {
	opening, known := s.neededBalance(r, r.From-1)
	if !known {
		return
	}
	closing, known := s.neededBalance(r, r.To)
	if known && r.NetTax != nil {
		r.Balance.Distributed = new(*r.NetTax - (closing - opening))
	}
}

func (s *Statistics) neededBalance(r *Rates, y market.IncomeYear) (float64, bool) {
	balance, known := s.Balance(y)
	if !known {
		r.warnOfMissing(ClosingBalance, []market.IncomeYear{y}, "so there is no balance measure")
	} else if y >= market.FirstImputationYear && y < firstTaxPaidYear {
		r.warn(warning.ConvertedBalance, warning.Shown("year", y))
	}
	return balance, known
}

func (s *Statistics) redemptions(r *Rates) {
	redeemed := 0.0
	complete := true
	var absent, absentInWords []string
	for _, class := range slices.Concat(mainClasses, minorClasses) {
		total, missing := s.sum(class, r.From, r.To)
		redeemed += total
		c := ClassRedemption{Class: class}
		switch {
		case missing == nil:
			c.Amount = &total
		case slices.Contains(mainClasses, class):
			complete = false
			state := "missing"
			if class == RedeemedIndividuals && missing[0] < firstCredibleYear {
				state = fmt.Sprintf("missing (or, before %s, not credible)", firstCredibleYear)
			}
			r.warn(
				warning.MissingRedemption,
				warning.Term("series", string(class), class.Words()),
				warning.Text("state", state),
				warning.Text("years", yearList(missing)),
			)
		default:
			absent = append(absent, fmt.Sprintf("%s (%s)", class, yearList(missing)))
			years := " (" + yearList(missing) + ")"
			if last := len(absentInWords) - 1; last >= 0 { // the same years are given once
				absentInWords[last] = strings.TrimSuffix(absentInWords[last], years)
			}
			absentInWords = append(absentInWords, class.Words()+years)
		}
		r.Classes = append(r.Classes, c)
	}
	switch {
	case complete:
		r.Redeemed = &redeemed
		if absent != nil {
			classes := warning.Term("classes", strings.Join(absent, " or "), strings.Join(absentInWords, " or "))
			r.warn(warning.MissingMinorClasses, classes)
		}
	case redeemed > 0:
		r.GammaAtLeast = ratio(&redeemed, r.NetTax)
	}
}

// Annual returns the rates of each year of imputation that has a figure.
func (s *Statistics) Annual() []Rates {
	years := []Rates{}
	for y := max(s.first, market.FirstImputationYear); y <= s.last; y++ {
		if slices.ContainsFunc(AllSeries(), func(series Series) bool {
			_, ok := s.Amount(series, y)
			return ok
		}) {
			years = append(years, s.Window(y, y))
		}
	}
	return years
}

// Cumulative is the distribution rate from the first year that a measure covers, up to one year.
type Cumulative struct {
	To           market.IncomeYear `json:"to"`
	Balance      *float64          `json:"balance_measure"` // from 1987-88, when the balance was nil
	Dividend     *float64          `json:"dividend_measure"`
	DividendFrom market.IncomeYear `json:"dividend_measure_from"`
}

// Cumulative returns the running distribution rates, for each year that has either.
func (s *Statistics) Cumulative() []Cumulative {
	out := []Cumulative{}
	var start market.IncomeYear
	for y := market.FirstImputationYear; y <= s.last; y++ {
		if s.Window(y, y).Dividend.DistributionRate == nil {
			start = 0
		} else if start == 0 {
			start = y
		}
		c := Cumulative{
			To:           y,
			Balance:      s.Window(market.FirstImputationYear, y).Balance.DistributionRate,
			Dividend:     s.Window(start, y).Dividend.DistributionRate,
			DividendFrom: start,
		}
		if c.Balance != nil || c.Dividend != nil {
			out = append(out, c)
		}
	}
	return out
}

// DefaultWindow returns the latest unbroken run of the years that have the most to say: those with
// γ and both measures if there are any, else those with a distribution rate. It starts after the
// balances changed basis where it can.
func (s *Statistics) DefaultWindow() (from, to market.IncomeYear) {
	for _, has := range []func(Rates) bool{
		func(r Rates) bool { return r.Gamma != nil && r.Gap != nil },
		func(r Rates) bool { return r.Gamma != nil },
		func(r Rates) bool { return r.Balance.DistributionRate != nil || r.Dividend.DistributionRate != nil },
	} {
		for to = s.last; to >= s.first; to-- {
			if !has(s.Window(to, to)) {
				continue
			}
			for from = to; from != firstTaxPaidYear+1 && has(s.Window(from-1, from-1)); {
				from--
			}
			return from, to
		}
	}
	return max(s.first, market.FirstImputationYear), s.last
}
