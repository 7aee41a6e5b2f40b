package source_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	. "example.com/gamma/internal/support/testkit"
)

// check reads a file, and fails on any warning unless one is expected.
func (c outcome) check(t *testing.T, kind evidence.Kind, name string) {
	t.Helper()
	records, warnings, err := read(kind, name, c.content, c.options)
	if c.refusal != "" {
		Refused(t, err, c.refusal)
		return
	}
	OK(t, err)
	Equal(t, "records", records, c.records)
	Contains(t, strings.Join(warnings, "\n"), c.warning)
	if c.warning == "" && len(warnings) > 0 {
		t.Errorf("warned of %q", warnings)
	}
}

// expectNamed takes each outcome's name as its file's.
func expectNamed(t *testing.T, kind evidence.Kind, cases []outcome) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) { c.check(t, kind, c.name) })
	}
}

func TestTheSharedExportsOfMarketData(t *testing.T) {
	dir := Shared(t, "cases/real-exports")
	const caps = "AAA 2021-03-15 10100000000; BBB 2021-03-15 2505000000"
	sirca := outcome{records: "AAA 2021-03-15 10 10.1 true; AAA 2021-03-16 0 10.1 false; AAA 2021-03-17 10 9.9 true"}
	right := map[string][]outcome{ // one for each command
		"field-names-in-capitals":  {{records: "AAA 2021-03-15 0 10.1 true; AAA 2021-03-16 0 9.9 true"}},
		"datastream-company-names": {{refusal: "companies' names"}},
		"bloomberg-other-exchange": {{refusal: "AAA US Equity, which is listed on another exchange"}},
		"refinitiv-converted": {
			{records: "AAA 2021-03-16 7.741 7.66359 true; AAA 2021-03-15 7.753 7.83053 true", warning: "is in USD"},
		},
		"bloomberg-market-caps": {{records: "AAA 2021-03-15 10100250000; BBB 2021-03-15 505500000"}},
		"datastream-index": {
			{records: "ASX ALL ORDINARIES 2021-03-15 7010.1; ASX ALL ORDINARIES 2021-03-16 7050.9"},
		},
		"datastream-index-with-codes": {{records: "ASXAORD 2021-03-15 7010.1 75000.5; ASXAORD 2021-03-16 7050.9 75440.2"}},
		"datastream-total-returns":    {{refusal: "total return indices"}},
		"refinitiv-price-history":     {{records: "AAA 2021-03-16 10 9.9 true; AAA 2021-03-15 10 10.1 true"}},
		"compustat-global": {{refusal: "no code column"}, {
			records: "AAA 2021-03-15 0 10.1 true; AAA 2021-03-16 0 10.1 false; AAA 2021-03-17 0 9.9 true",
			warning: "blank volume",
		}},
		"sirca-daily":           {sirca, sirca},
		"caps-dated-in-title":   {{records: caps}},
		"asx-company-directory": {{records: caps, warning: "CCC SUSPENDED"}, {refusal: "--date"}},
		"asx-dividends-json":    {{refusal: "it is JSON"}},
	}
	var cases []struct {
		Name     string
		Commands [][]string
	}
	OK(t, json.Unmarshal(Must(os.ReadFile(filepath.Join(dir, "cases.json"))), &cases))
	for _, c := range cases {
		for i, want := range right[c.Name] {
			t.Run(c.Name, func(t *testing.T) {
				command := c.Commands[i] // ingest, the kind, the file, and flags
				want.content = string(Must(os.ReadFile(filepath.Join(dir, command[2]))))
				want.options = optionsOf(command)
				want.check(t, evidence.Kind(command[1]), command[2])
			})
		}
		delete(right, c.Name)
	}
	Equal(t, "cases not found", len(right), 0)
}

func optionsOf(command []string) (o source.Options) {
	for i, word := range command {
		switch word {
		case "--code":
			o.Code = command[i+1]
		case "--map":
			field, column, _ := strings.Cut(command[i+1], "=")
			o.Map = map[string]string{field: column}
		case "--skip-bad-rows":
			o.SkipBadRows = true
		}
	}
	return o
}

const oneClose = "WES 2012-02-20 0 10.5 true"

func TestOnlyCodesAreTakenAsCodes(t *testing.T) {
	expectNamed(t, evidence.Prices, []outcome{
		{name: "unknown fields", content: "SECID,date,SYM,PXL\n7,2012-02-20,WES,10.5", refusal: "no close column"},
		{name: "codes in lower case", content: "DATE,TICKER,PX,SHS\n2012-02-20,wes,10.5,7", refusal: "no close column"},
		{name: "a name like a class", content: "Name,ORICA,BHP\n2012-02-20,1,2", refusal: "companies' names"},
		{name: "short fields", content: "DATE,PRC,VOL,RET\n2012-02-20,10.5,5,0.01", refusal: "no code column"},
		{name: "quotes", content: "DATE,BID,ASK,MID\n2012-02-20,10.4,10.6,10.5", refusal: "no close column"},
		{name: "returns", content: "date,PERMNO,RET,SHROUT\n2012-02-20,90001,0.01,1000", refusal: "no close column"},
		{name: "WES.csv", content: "DATE,PRC,VOL,RET\n2012-02-20,10.5,5,0.01", records: oneClose},
		{name: "names of one word", content: "Date,SANTOS,AMCOR,BORAL\n2012-02-20,1,2,3", refusal: "not by ASX codes"},
		{name: "names of two words", content: "Name,A BANK,B MINING\n2012-02-20,1,2", refusal: "companies' names"},
		{name: "names, some like codes", content: "Name,CSL,AMP,SEEK\n2012-02-20,1,2,3", refusal: "companies' names"},
		{name: "one name", content: "Date,WES,SANTOS\n2012-02-20,10.5,2", warning: "SANTOS",
			records: oneClose + "; SANTOS 2012-02-20 0 2 true"},
		{name: "hybrids and funds", content: "Date,WES,CBAPD,GOLD\n2012-02-20,10.5,2,3",
			records: oneClose + "; CBAPD 2012-02-20 0 2 true; GOLD 2012-02-20 0 3 true"},
		{name: "codes over names", content: "Code,WES\nName,AMCOR\n2012-02-20,10.5", records: oneClose},
		{name: "weekdays", content: "Date,Weekday,WES\n2012-02-20,MON,10.5", records: oneClose},
		{name: "returns by name", content: "Name,W - TOT RETURN IND\nCode,A:WESX\n2012-02-20,900", refusal: "total return"},
		{name: "returns by code", content: "Code,A:WESX(RI)\n2012-02-20,900", refusal: "total return"},
		{name: "caps by name", content: "Name,W - MARKET VALUE\nCode,A:WESX\n2012-02-20,900", refusal: "no close"},
		{name: "a code in a title", content: "Wesfarmers (ASX:WES) history\nDate,Close\n2012-02-20,10.5", records: oneClose},
		{name: "another in a title", content: "History of BHP.AX\nDate,Close\n2012-02-20,10.5",
			options: source.Options{Code: "WES"}, records: oneClose, warning: "names BHP"},
		{name: "statistics", records: oneClose, content: "WES.AX\nHigh,11,2012-02-01\nLow,9,2012-02-02\n" +
			"Max,900,2012-02-03\nMin,5,2012-02-06\nExchange Date,Close,Volume\n2012-02-20,10.5,7"},
	})
}

func TestAnotherExchangeOrCurrency(t *testing.T) {
	const other = "another exchange"
	const head = "Code,Date,Close,Volume,"
	const row = "\nWES,2012-02-20,10.5,100,"
	expectNamed(t, evidence.Prices, []outcome{
		{name: "a second row", content: "RIC,WES.N\nDate,WES\n2012-02-20,10.5", refusal: other},
		{name: "a row of exchanges", content: "Exchange,NYSE,NYSE\nDate,WES,BHP\n2012-02-20,10.5,3", refusal: other},
		{name: "the only row", content: "Date,WES.L,BHP.L\n2012-02-20,10.5,3", refusal: other},
		{name: "WES.csv", content: "WES LN Equity\nDate,PX_LAST\n2012-02-20,10.5", refusal: other},
		{name: "a column of exchanges", content: head + "Exchange" + row + "NZX", refusal: other},
		{name: "a column of tickers", content: head + "BBG" + row + "WES US Equity", refusal: other},
		{name: "the ASX", content: head + "Exchange" + row + "ASX", records: oneClose},
		{name: "a home listing", content: head + "Primary exchange" + row + "NZX", records: oneClose},
		{name: "turnover like the close", content: head + "Value (NZ$)" + row + "1050", records: oneClose, warning: "NZD"},
		{name: "turnover alone", content: head + "Turnover (USD)" + row + "735", records: oneClose},
		{name: "a cap alone", content: head + "Market cap (USD)" + row + "9000", records: oneClose},
	})
}

func TestAnIndexByItsName(t *testing.T) {
	const names = "Name,S&P/ASX 200 - PRICE INDEX,S&P/ASX 200 - TOT RETURN IND\n"
	const levels = "2012-02-20,4200,33000"
	const two = "Code,ASX200I(PI),ASXAORD(PI)\n2012-02-20,4200,4300"
	expectNamed(t, evidence.Index, []outcome{
		{name: "both series", content: names + levels, records: "S&P/ASX 200 2012-02-20 4200 33000"},
		{name: "converted", content: names + "CURRENCY,U$,U$\n" + levels, refusal: "USD"},
		{name: "converted in the code", content: "Code,ASXAORD(PI)~U$\n2012-02-20,4200", refusal: "USD"},
		{name: "only returns", content: "Name,ALL ORDS - TOT RETURN IND\n2012-02-20,33000", refusal: "no close"},
		{name: "two", content: two, refusal: "--code"},
		{name: "one of two", content: two, options: source.Options{Code: "asxaord"}, records: "ASXAORD 2012-02-20 4300"},
	})
}

func TestTheDayAndUnitOfMarketCaps(t *testing.T) {
	const list = "Code,Market Cap\nWES,35000000000"
	const want = "WES 2012-02-20 35000000000"
	dated := source.Options{Date: "2012-02-20"}
	expectNamed(t, evidence.MarketCaps, []outcome{
		{name: "no date", content: list, refusal: "--date"},
		{name: "the flag 2011-01-01", content: "As at 1 May 2010\n" + list, options: dated, records: want},
		{name: "an idle flag", content: "Code,Date,Cap\nWES,2012-02-20,35000000000", options: dated, records: want,
			warning: "--date has no effect"},
		{name: "a title 2011-01-01", content: "Top 200 as of February 20, 2012\n" + list, records: want},
		{name: "a label", content: "As at,20/02/2012\n" + list, records: want},
		{name: "two titles", content: "As at 20 Feb 2012\nPrinted 1 Mar 2012\n" + list, refusal: "both"},
		{name: "20120220-asx200.csv", content: list, records: want},
		{name: "caps_03-04-2012.csv", content: list, refusal: "day first or month first"},
		{name: "other dates", content: "Run 1 Mar 2012\nCode,Week to,Cap\nWES,2012-02-20,9", refusal: "Week to"},
		{name: "dollars", content: "Ticker,Date,CUR_MKT_CAP\nWES,2012-02-20,35000000000", records: want},
		{name: "millions", content: "Ticker,Date,CUR_MKT_CAP\nWES,2012-02-20,35000", records: want},
		{name: "after a name", content: "Name,W - MARKET VALUE\nCode,A:WESX\n2012-02-20,35000", records: want},
		{name: "no unit", content: "Code,Date,Cap\nWES,2012-02-20,35000", records: "WES 2012-02-20 35000", warning: "--unit"},
	})
}

func TestWhatIsNoTableIsNamed(t *testing.T) {
	expectNamed(t, evidence.Prices, []outcome{
		{name: "an object", content: "\ufeff{\n  \"data\": [1]\n}", refusal: "JSON"},
		{name: "lines", content: "{\"a\":1}\n{\"a\":2}\n", refusal: "JSON"},
		{name: "lists", content: `[["code","date"],["WES","2012-02-20"]]`, refusal: "JSON"},
		{name: "prices.xls", content: "<!DOCTYPE html>\n<table></table>", refusal: "HTML"},
		{name: "a feed", content: `<?xml version="1.0"?><rows/>`, refusal: "XML"},
		{name: "brackets", content: "[Code],[Date],[Close]\nWES,2012-02-20,10.5", records: oneClose},
	})
}
