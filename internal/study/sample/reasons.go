package sample

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/dropoff"
)

// FilterTest is one filter's verdict on one dividend.
type FilterTest struct {
	Filter dropoff.Status `json:"filter"`
	Value  string         `json:"value"`
	Limit  string         `json:"limit"`
	Passed bool           `json:"passed"`
}

// Reason says why the dividend failed, with its figure.
func (t FilterTest) Reason() string {
	if t.Limit == noLimit {
		return t.Value
	}
	return t.Value + "; the study needs " + t.Limit
}

const noLimit = "none"

func percentage(v float64) string { return strconv.FormatFloat(100*v, 'g', 4, 64) + "%" }

func either(holds bool, yes, no string) string {
	if holds {
		return yes
	}
	return no
}

// filterTest sets a dividend against one filter, whether or not an earlier one has stopped it.
func filterTest(filter dropoff.Status, e dropoff.Event, r dropoff.Rules) FilterTest {
	t := FilterTest{Filter: filter, Limit: noLimit, Passed: true}
	needs := func(isOn bool, limit string, holds bool) {
		if isOn {
			t.Limit = limit
			t.Passed = holds
		}
	}
	switch filter {
	case dropoff.StatusNotTradingDay:
		isTradingDay := e.Status != dropoff.StatusNotTradingDay
		t.Value = either(isTradingDay, "the index has a level on ", "the index has no level on ") + e.ExDate.String()
		needs(true, "a trading day", isTradingDay)
	case dropoff.StatusNoExchangeRate:
		if e.Declared != nil {
			t.Value = DeclaredInWords(*e.Declared)
			needs(true, "a rate from the 7 days before the ex-date", !math.IsNaN(e.Dividend))
		}
	case dropoff.StatusSecurityType:
		t.Value = "its security type is " + e.SecurityType
		needs(
			len(r.SecurityTypes) > 0,
			strings.Join(r.SecurityTypes, " or "),
			slices.Contains(r.SecurityTypes, e.SecurityType),
		)
	case dropoff.StatusNoTrade:
		cum := either(e.CumPrice > 0, fmt.Sprintf("$%g on the cum day", e.CumPrice), "no trade on the cum day")
		ex := either(e.ExPrice > 0, fmt.Sprintf("$%g on the ex day", e.ExPrice), "no trade on the ex day")
		t.Value = cum + " and " + ex
		needs(true, "a trade on both", e.CumPrice > 0 && e.ExPrice > 0)
	case dropoff.StatusCapitalChange:
		isNear := e.NearCapitalChange || e.Status == filter
		t.Value = either(isNear, "a split or issue", "no known split or issue") + " within 5 trading days"
		needs(true, "no such change", !isNear)
	case dropoff.StatusAnnouncement:
		hasNews := e.Announced || e.Status == filter
		t.Value = either(hasNews, "price-sensitive news", "no known price-sensitive news") + " on the cum or ex day"
		needs(r.DropAnnouncements, "no such news", !hasNews)
	case dropoff.StatusYield:
		if math.IsNaN(e.Dividend) {
			t.Value = "not tested, because there is no amount in Australian dollars"
			break
		}
		t.Value = either(e.CumPrice > 0, "the dividend is "+percentage(e.Yield())+" of the price", "no price is known")
		needs(r.MaxYield > 0, "at most "+percentage(r.MaxYield), e.Yield() <= r.MaxYield)
	case dropoff.StatusSize:
		t.Value = either(
			e.CapShare > 0,
			"its market capitalisation is "+percentage(e.CapShare)+" of the market",
			"its market capitalisation on the cum day is not known",
		)
		needs(r.MinCapShare > 0, "at least "+percentage(r.MinCapShare), e.CapShare >= r.MinCapShare)
		if !t.Passed && e.CapShare > 0 {
			t.Value = "too small: " + t.Value
		}
	case dropoff.StatusVolatility:
		t.Value = either(
			e.Volatility > 0,
			"its volatility (σ) is "+percentage(e.Volatility)+" a day",
			"there are under 60 daily returns in the year before, too few to estimate volatility",
		)
		needs(r.NeedVolatility, "a volatility above zero", e.Volatility > 0)
	case dropoff.StatusExcluded:
		t.Value = "no exclusion covers it"
		t.Passed = e.Status != filter
		if !t.Passed {
			t.Value = e.Reason
		}
		for _, x := range r.Exclusions {
			if x.Covers(e.Code, e.ExDate) {
				t.Value = x.Reason
				t.Passed = false
			}
		}
	}
	return t
}

// DeclaredInWords gives a foreign dividend as declared: each part, with its rate and the rate's date.
func DeclaredInWords(declared dropoff.Declared) string {
	var parts []string
	for _, d := range declared.Parts() {
		part := fmt.Sprintf("%s %.10g", d.Currency, d.Amount)
		if math.IsNaN(d.Rate) {
			part += ", with no exchange rate"
		} else if d.RateDate != 0 {
			part += fmt.Sprintf(", at %g to the Australian dollar on %s", d.Rate, d.RateDate)
		}
		parts = append(parts, part)
	}
	return "declared as " + strings.Join(parts, ", plus ")
}
