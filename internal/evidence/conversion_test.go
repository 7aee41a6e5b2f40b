package evidence

import (
	"math"
	"testing"
	"time"

	"example.com/gamma/market"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

func TestForeignAccountsConvertAtYearEndAndMeanRates(t *testing.T) {
	usd := func(year int, month time.Month, day int, rate float64) market.ExchangeRate {
		return market.ExchangeRate{Date: market.NewDate(year, month, day), Currency: "USD", Rate: rate}
	}
	rates := []market.ExchangeRate{
		usd(2019, time.June, 23, 0.5), // the earliest that serves for 30 June
		usd(2019, time.September, 30, 0.6),
		usd(2019, time.December, 31, 0.7),
		usd(2020, time.March, 31, 0.7),
		usd(2020, time.June, 30, 0.8),
		usd(2021, time.June, 22, 0.9), // a day too early
		usd(2022, time.June, 30, 0.5),
	}
	account := func(year market.IncomeYear, opening float64, currency string) Account {
		figures := utilisation.Account{Code: "A" + currency, Year: year, Opening: opening, Closing: 160, Distributed: 70}
		return Account{Account: figures, Currency: currency}
	}
	declared := []Account{account(2019, 100, ""), account(2019, 100, "USD"), account(2020, 160, "USD"), account(2021, math.NaN(), "USD")}
	got, warnings := accountsInDollars(declared, rates)
	if len(got) != 3 || got[0] != declared[0].Account || got[2].Year != 2021 {
		t.Fatalf("got %+v", got)
	}
	if a := got[1]; a.Opening != 200 || a.Closing != 200 || math.Abs(a.Distributed-100) > 1e-9 {
		t.Errorf("2019-20 is %+v", a)
	}
	if len(warnings) != 2 || warnings[0].Code != warning.AccountsUnconverted || warnings[0].Figures[1].Text != "AUSD 2020-21" ||
		warnings[1].Code != warning.AccountsPartlyRated || warnings[1].Figures[1].Text != "AUSD 2021-22" {
		t.Errorf("got %v", warnings)
	}
}
