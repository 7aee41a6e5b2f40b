package utilisation

import (
	"cmp"
	"slices"

	"example.com/gamma/internal/support/lists"
	"example.com/gamma/market"
)

// Series names a line of the national tax statistics.
type Series string

// The series, all in dollars.
const (
	NetTax           Series = "net_tax"
	FrankedDividends Series = "franked_dividends"
	CreditsReceived  Series = "credits_received" // by companies
	// ClosingBalance and OpeningBalance are franking account balances as published: in frankable
	// dividends until 30 June 2002, and in tax paid since.
	ClosingBalance Series = "franking_balance"
	OpeningBalance Series = "opening_franking_balance"

	RedeemedIndividuals Series = "redeemed_individuals"
	RedeemedViaTrusts   Series = "redeemed_individuals_trusts"
	RedeemedAPRAFunds   Series = "redeemed_apra_funds"
	RedeemedSMSF        Series = "redeemed_smsf"
	RedeemedCharities   Series = "redeemed_charities"
	RedeemedLifeOffices Series = "redeemed_life_offices"
)

var seriesWords = map[Series]string{
	NetTax:              "net tax",
	FrankedDividends:    "franked dividends",
	CreditsReceived:     "credits received by companies",
	ClosingBalance:      "the franking balance",
	OpeningBalance:      "the opening franking balance",
	RedeemedIndividuals: "redemption by individuals",
	RedeemedViaTrusts:   "redemption through trusts",
	RedeemedAPRAFunds:   "redemption by APRA funds",
	RedeemedSMSF:        "redemption by SMSFs",
	RedeemedCharities:   "redemption by charities",
	RedeemedLifeOffices: "redemption by life offices",
}

// Words names the series for people.
func (s Series) Words() string { return seriesWords[s] }

// A redemption rate needs every main class. The minor ones count where they are loaded.
var (
	mainClasses  = []Series{RedeemedIndividuals, RedeemedViaTrusts, RedeemedAPRAFunds, RedeemedSMSF}
	minorClasses = []Series{RedeemedCharities, RedeemedLifeOffices}
)

// AllSeries returns every series.
func AllSeries() []Series {
	return slices.Concat(
		[]Series{NetTax, FrankedDividends, CreditsReceived, ClosingBalance, OpeningBalance},
		mainClasses,
		minorClasses,
	)
}

// Figure is one published amount.
type Figure struct {
	Series  Series            `json:"series"`
	Year    market.IncomeYear `json:"year"`
	Amount  float64           `json:"amount"`
	Edition market.IncomeYear `json:"edition"` // of Taxation Statistics; zero where unknown
	Source  string            `json:"source"`
}

// Revision is a figure that was replaced by a different one.
type Revision struct {
	Used     Figure `json:"used"`
	Replaced Figure `json:"replaced"`
}

type seriesYear struct {
	series Series
	year   market.IncomeYear
}

func (f Figure) key() seriesYear { return seriesYear{series: f.Series, year: f.Year} }

// Statistics holds one figure for each series and year.
type Statistics struct {
	amounts     map[seriesYear]float64
	first, last market.IncomeYear
	Revisions   []Revision
}

// NewStatistics settles overlaps among figures, which must be in the order they were loaded. The
// latest edition wins whatever that order. Between it and a figure of no edition, the later loaded wins.
func NewStatistics(figures []Figure) *Statistics {
	s := &Statistics{amounts: map[seriesYear]float64{}, Revisions: []Revision{}}
	for _, f := range figures {
		s.first = min(cmp.Or(s.first, f.Year), f.Year)
		s.last = max(s.last, f.Year)
	}
	for _, rivals := range lists.GroupBy(figures, Figure.key) {
		latest := slices.MaxFunc(rivals, func(a, b Figure) int { return cmp.Compare(a.Edition, b.Edition) }).Edition
		var used Figure
		for _, f := range rivals {
			if f.Edition == latest || f.Edition == 0 {
				used = f
			}
		}
		s.amounts[used.key()] = used.Amount
		for _, f := range rivals {
			if f.Amount != used.Amount {
				s.Revisions = append(s.Revisions, Revision{Used: used, Replaced: f})
			}
		}
	}
	slices.SortStableFunc(s.Revisions, func(a, b Revision) int {
		return cmp.Or(cmp.Compare(a.Used.Series, b.Used.Series), cmp.Compare(a.Used.Year, b.Used.Year))
	})
	return s
}

const (
	firstTaxPaidYear  market.IncomeYear = 2002 // balances are in tax paid from 1 July 2002
	firstCredibleYear market.IncomeYear = 1995 // of RedeemedIndividuals
)

// Amount returns the figure in use for a series and year, as published.
func (s *Statistics) Amount(series Series, y market.IncomeYear) (float64, bool) {
	amount, ok := s.amounts[seriesYear{series: series, year: y}]
	return amount, ok
}

// usable is Amount without the figures that cannot be believed.
func (s *Statistics) usable(series Series, y market.IncomeYear) (float64, bool) {
	if series == RedeemedIndividuals && y < firstCredibleYear {
		return 0, false
	}
	return s.Amount(series, y)
}

// Balance returns the credits left undistributed at the end of y, in tax paid.
func (s *Statistics) Balance(y market.IncomeYear) (float64, bool) {
	if y < market.FirstImputationYear {
		return 0, true
	}
	amount, ok := s.Amount(ClosingBalance, y)
	published := y
	if !ok {
		published = y + 1
		amount, ok = s.Amount(OpeningBalance, published)
	}
	if published < firstTaxPaidYear {
		amount *= market.CreditPerDollar(published.TaxRate())
	}
	return amount, ok
}
