package source

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

var eventSchema = schema{
	harmless: vocabulary.HarmlessBesideEvents,
	fields: slices.Concat([]field{
		codeField.asRequired(),
		exField,
		moneyField("dividend", ofDividends, vocabulary.Dividend).asRequired(),
	}, frankingFields, []field{
		typeField,
		dividendTypeField,
		currencyField,
		{name: "cum_price", cellType: prices, subject: ofPrices, required: true, meanings: means(vocabulary.CumPrice)},
		{name: "ex_price", cellType: prices, subject: ofPrices, required: true, meanings: means(vocabulary.ExPrice)},
		{name: "ex_open", cellType: prices, subject: ofPrices, meanings: means(vocabulary.ExOpen)},
		numberField("market_return", vocabulary.MarketReturn),
		numberField("volatility", vocabulary.Volatility),
		numberField("cap_share", vocabulary.CapShare),
		numberField("peer_return"),
		numberField("peer_overnight_return"),
		numberField("accumulation_return"),
		{name: "near_capital_change"},
		{name: "price_sensitive_news"},
		{name: "status"},
		{name: "reason"},
		numberField("declared_amount"),
		{name: "declared_currency"},
		numberField("exchange_rate"),
		{name: "exchange_rate_date", cellType: dates},
	}),
	oneOf: frankingNames,
}

// ReadEvents reads a ready-made event table. Where it has no status column, every event is kept.
func ReadEvents(file table.File, o Options) ([]dropoff.Event, Report, error) {
	var events []dropoff.Event
	report, err := scanFile(file, o, maxEvents, inTable(eventSchema, func(s *scan) error {
		err := s.readFranked(func(r frankingReader) bool {
			if !isCashDividend(r.cursor, "") {
				return false
			}
			e := readEvent(r)
			if !r.ok() {
				return false
			}
			if e.Status == dropoff.StatusKept {
				isNew := recordEventIfNew(r.cursor, e)
				if !isNew {
					return false
				}
			}
			events = append(events, e)
			return true
		})
		s.warnOfUnusedOptions()
		return err
	}), nil)
	return events, report, err
}

func recordEventIfNew(r *cursor, e dropoff.Event) bool {
	values := []float64{e.Dividend, e.Credit, e.CumPrice, e.ExPrice, e.MarketReturn, e.Volatility, e.CapShare}
	return r.recordIfNew(r.column("dividend"), e.Code, e.ExDate, values...)
}

func readEvent(r frankingReader) dropoff.Event {
	const lowestReturn = -0.5
	d := market.Dividend{
		Code:   r.code(r.column("code")),
		ExDate: r.date(r.column("ex_date")),
		Cash:   r.price("dividend"),
	}
	declared := readDeclared(r.cursor)
	credit := math.NaN()
	if declared != nil && math.IsNaN(d.Cash) { // no rate converted it
		d.FrankingPct = r.percent(r.column("franking_pct"))
	} else {
		r.required(r.column("dividend"), d.Cash)
		credit = readEventCredit(r, &d)
	}
	e := dropoff.Event{
		Code:                d.Code,
		ExDate:              d.ExDate,
		Dividend:            d.Cash,
		FrankingPct:         d.FrankingPct,
		Credit:              credit,
		Declared:            declared,
		SecurityType:        readSecurityType(r.cursor),
		CumPrice:            r.price("cum_price"),
		ExPrice:             r.price("ex_price"),
		ExOpen:              r.price("ex_open"),
		MarketReturn:        r.fraction("market_return", lowestReturn, 1),
		Volatility:          r.fraction("volatility", 0, math.Inf(1)),
		CapShare:            r.fraction("cap_share", 0, 1),
		PeerReturn:          r.fraction("peer_return", lowestReturn, 1),
		PeerOvernightReturn: r.fraction("peer_overnight_return", lowestReturn, 1),
		AccumulationReturn:  r.fraction("accumulation_return", lowestReturn, 1),
		NearCapitalChange:   r.flag(r.column("near_capital_change")),
		Announced:           r.flag(r.column("price_sensitive_news")),
		Status:              dropoff.StatusKept,
		Reason:              strings.Clone(r.text(r.column("reason"))),
	}
	if status := r.column("status"); status.present() {
		e.Status = dropoff.Status(strings.ReplaceAll(strings.ToLower(r.text(status)), " ", "_"))
		if !slices.Contains(dropoff.Statuses(), e.Status) && e.Status != dropoff.StatusNoExchangeRate {
			e.Status = dropoff.StatusExcluded
			e.Reason = cmp.Or(e.Reason, r.text(status))
			r.remark(warning.UnknownStatus, "")
		}
	}
	if e.Status == dropoff.StatusKept {
		checkKept(r.cursor, e)
	}
	return e
}

// readEventCredit sets the dividend's franking, and returns its credit.
func readEventCredit(r frankingReader, d *market.Dividend) float64 {
	const maxRounding = 0.025
	credit := r.readFranking(d)
	if !credit.known() {
		return d.Credit()
	}
	if r.ok() && math.Abs(credit.dollars-d.Credit()) > maxRounding*credit.dollars {
		r.remark(warning.CreditReworked, "")
		return d.Credit()
	}
	return credit.dollars
}

// readDeclared reads what a ledger says of a foreign dividend, whose own column is in Australian dollars.
// It returns nil for any other row.
func readDeclared(r *cursor) *dropoff.Declared {
	currency := r.text(r.column("declared_currency"))
	if table.Missing(currency) || currency == table.AUD {
		return nil
	}
	declared := &dropoff.Declared{
		Amount:   r.number(r.column("declared_amount")),
		Currency: strings.Clone(currency),
		Rate:     r.number(r.column("exchange_rate")),
	}
	declared.RateDate, _ = r.optionalDate("exchange_rate_date")
	if math.IsNaN(declared.Rate) && !math.IsNaN(r.price("dividend")) {
		r.fail(r.column("declared_currency"), "the dividend was declared in %s, and no exchange_rate shows that "+
			"it has been converted; convert it and give the rate", currency)
	}
	return declared
}

func checkKept(r *cursor, e dropoff.Event) {
	needPositive := func(name string, v float64) {
		if !(v > 0) {
			r.fail(r.column(name), "a kept event needs a %s above zero", name)
		}
	}
	needPositive("dividend", e.Dividend)
	needPositive("cum_price", e.CumPrice)
	needPositive("ex_price", e.ExPrice)
	if e.Dividend >= e.CumPrice {
		r.fail(r.column("dividend"),
			"a dividend of $%g is not less than the cum price of $%g; if it is in cents, %s",
			e.Dividend, e.CumPrice, r.options.adviseUnit("cents"))
	}
}
