package source_test

import (
	"archive/zip"
	"bytes"
	"regexp"
	"strings"
	"testing"
	"time"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/input/table"
	. "example.com/gamma/internal/support/testkit"
)

// export is a file, with | for each line end, and what reading it must give.
type export struct {
	content string
	records string // a pattern for all of them
	said    string // a pattern for the warnings or the error; empty if there must be none
}

func checkExports(t *testing.T, kind evidence.Kind, o source.Options, cases []export) {
	t.Helper()
	for _, c := range cases {
		content := c.content
		if !strings.HasPrefix(content, "PK") {
			content = strings.ReplaceAll(content, "|", "\n") + "\n"
		}
		records, warnings, err := read(kind, "file.csv", content, o)
		said := ""
		for _, w := range warnings {
			if !strings.Contains(w, "no security_type column") {
				said += w + "\n"
			}
		}
		if err != nil {
			records = ""
			said = "refused: " + err.Error()
		}
		isRight := regexp.MustCompile("^"+c.records+"$").MatchString(records) &&
			regexp.MustCompile(c.said).MatchString(said) && (c.said == "") == (said == "")
		if !isRight {
			t.Errorf("%.200q\ngave %q and %q\nwant %q and %q", c.content, records, said, c.records, c.said)
		}
	}
}

func TestUnreadColumnsOfFiguresGetOneWarning(t *testing.T) {
	const dividend, cells = "Code,Ex Date,Amount,Franking,", "|AAA,2021-03-15,0.2,100%,"
	const unread = `^[^\n]* were not read[^\n]*\n$`
	checkExports(t, evidence.Dividends, source.Options{}, []export{
		{dividend + "Bonus cash" + cells + "|BBB,2021-03-15,0.2,100%,5c", ".*", unread},
		{dividend + "CFI,Steuer" + cells + "0.05,26%", ".*", `^[^\n]*columns "CFI", "Steuer" were not read.*--ignore CFI --ignore Steuer\n$`},
		{dividend + "Basis" + cells + "per 100 shares", ".*", unread},
		{dividend + "Currency,Scale" + cells + "AUD,cents", ".*", unread},
		{dividend + "Quoted in" + cells + "AUD cents", ".*", unread},
		{dividend + "Special yield amount" + cells + "0.1", ".*", unread},
		{dividend + "Estimated special" + cells + "0.1", ".*", unread},
		{dividend + cells + "0.1", ".*", unread},
		{dividend + "Half" + cells + "0.15", ".*", unread},
		{dividend + "Scale" + cells + "x1000", ".*", unread},
		{dividend + "Magnitude" + cells + "'000", ".*", unread},
		{dividend + "Quoted" + cells + "AUc", ".*", unread},
		{dividend + "Gross yield (%),Share price,Year,ID,Declared" + cells + "4.2,10.5,2021,77,20210220", ".*", ""},
		{dividend + "Name,Frequency,Special,Cancelled" + cells + "3P Learning,M,0.00,0", ".*", ""},
		{dividend + "Tax rate applied (%)" + cells + "30", ".*", ""},
	})
	checkExports(t, evidence.Dividends, source.Options{Ignore: []string{"CFI"}}, []export{{dividend + "CFI" + cells + "0.05", ".*", ""}})
	for kind, content := range map[evidence.Kind]string{
		evidence.Accounts:       "Code,Year,Closing,Distributed,Denomination|AAA,2019-20,12,4,Thousands",
		evidence.Tax:            "year,series,amount,Multiplier|2019-20,net_tax,12,1000000",
		evidence.Ownership:      "quarter,market,holder,amount,Unit|2020-03,listed,households,12,$ Millions",
		evidence.Futures:        "Code,Date,Expiry,Price,Contract size|AAA,2021-03-15,2021-06-17,1005,100",
		evidence.Announcements:  "Code,Date,Price sensitive,Materiality|AAA,2021-03-15,Y,3",
		evidence.CapitalChanges: "Code,Date,Cash|AAA,2021-03-15,0.2",
		evidence.CodeChanges:    "Old code,New code,Date,Ratio|AAA,BBB,2021-03-15,10",
		evidence.ExchangeRates:  "Date,Currency,Rate,Per|2021-03-15,USD,0.77,100",
	} {
		checkExports(t, kind, source.Options{}, []export{{content, ".+", unread}})
	}
	checkExports(t, evidence.Prices, source.Options{}, []export{{"Code,Date,Close,Volume,XQ|AAA,2021-03-15,10,5,7", ".+", ""}})
}

func TestATotalIsNotAddedToItsParts(t *testing.T) {
	rows := func(heading string, cells ...string) string {
		return "Code,Ex Date,Franking," + heading + ",Amount|AAA,2021-03-15,100%," + strings.Join(cells, "|AAA,2021-03-15,100%,")
	}
	const parts = `AAA \S+ 0.2 [^;]*; AAA \S+ 0.07 [^;]*`
	const total = `^[^\n]*has the total of the other rows[^\n]*\n$`
	checkExports(t, evidence.Dividends, source.Options{}, []export{
		{rows("Type", "TOTAL,0.27", "Final,0.20", "Special,0.07"), parts, total},
		{rows("Dividend type", "Ordinary,0.20", "Special,0.07", "Total dividend,0.27"), parts, total},
		{rows("Component", "Ordinary,0.20", "Special,0.07", "Combined,0.27"), parts, total},
		{rows("Description", "Ordinary,0.20", "Special,0.07", "Ordinary + special,0.27"), parts, total},
		{rows("Type", "Final,0.20", "Special,0.07", "Final (including special dividend),0.27"), parts, total},
		{rows("Type", "Final,0.20", "Special,0.07", "Final,0.27"), parts, total},
		{rows("Type", "Interim,0.20", "Special,0.07", "Final,0.27"), `([^;]*;){2}[^;]*`, "added to them"},
		{rows("Type", "Final & special,0.20", "Final & special,0.07"), parts, "added up"},
		{rows("Type", "Special,0.07", "Final incl. special,0.27"), "", "refused: .*line 3.*add up to 0.07"},
		{rows("Type", "Final,0.27", "of which special,0.07"), "", "refused: .*line 3.*included in another"},
		{rows("Type", ",0.10", ",0.10", ",0.20"), ".*", "the same dividend again"},
		{rows("Type", "Ordinary,0.20", "Preference,0.07"), `.* ordinary; .* preference`, "another type of security"},
		{rows("Name", "AAA Limited,0.20", "AAA Ltd Preference Shares,0.07"), `.* ordinary; .* preference`, "another type of security"},
		{rows("Name", "Preferred Capital,0.20"), `.* ordinary`, ""},
		{rows("Comment", "Not paid on preference shares,0.20"), `.* ordinary`, ""},
		{rows("Comment", "Plus 5c special,0.20"), `.* ordinary`, "may change the meaning"},
		{rows("Comment", "Includes 5c special,0.20"), `.* ordinary`, ""},
		{rows("Art", "A,0.20", "B,0.07", "Gesamt,0.27"), parts, total},
		{rows("Type", "Ordinary,0.20", "Total,0.20"), `AAA \S+ 0.2 [^;]*`, total},
		{rows("Type", "Ordinary,0.10", "Special,0.10", "Total,0.20"), `AAA \S+ 0.1 [^;]*; AAA \S+ 0.1 [^;]*`, "has the total"},
		{rows("Type", "Special,0.07", "Total,0.27"), "", "refused: .*line 3.*add up to 0.07"},
		{rows("Type", "Total,0.27"), `AAA \S+ 0.27 [^;]*`, ""},
		{rows("Type", "Ordinary,0.20", "Special,0.07"), parts, ""},
		{rows("Company", "Total Brain,0.20", "Total Brain,0.07"), parts, ""},
		{rows("Security type", "Ordinary,0.20", "Preference,0.07"), parts, `line 3.*another type of security.*preference`},
	})
	checkExports(t, evidence.Accounts, source.Options{}, []export{
		{"Code,Year,Closing,Distributed|AAA,2019-20,12,4|Total,2019-20,12,4", "", "refused: .*is a total"},
	})
	checkExports(t, evidence.Ownership, source.Options{}, []export{
		{"quarter,market,holder,amount|2020-03,listed,All sectors,12", "", "refused: .*count twice"},
	})
}

func TestAYearsTotalIsNotADividend(t *testing.T) {
	const year = "Code,Franking,Ex Date,Amount,Type|AAA,100%,2021-03-15,0.2,Interim|AAA,100%,2021-09-15,0.3,Final|AAA,100%,"
	const three, refused = `([^;]*;){2}[^;]*`, "refused: .*line 4.*from 2021-03-15 to 2021-09-15"
	checkExports(t, evidence.Dividends, source.Options{}, []export{
		{year + "2021-06-30,0.5,Total", "", refused},
		{year + "2021-12-31,0.5,Total for the year", "", refused},
		{year + "2021-09-15,0.5,Full year", "", refused},
		{year + "2022-03-14,0.5,Full year", three, ""},
		{year + "2022-03-14,0.5,Interim + special", three, ""},
		{year + "2022-03-14,0.4,Total", three, ""},
	})
}

func TestPutOptionsAreNotFutures(t *testing.T) {
	const trade = "Code,Date,Expiry,Price,Strike,Call/Put|AAA,2021-03-15,2021-06-17,10,0.01,"
	checkExports(t, evidence.Futures, source.Options{}, []export{
		{trade + "C", "AAA .*", ""},
		{trade + "P", "", "refused: .*put option"},
	})
}

func TestATaxRateInTheFrankingCell(t *testing.T) {
	const start = "Code,Ex Date,Amount,Franking|AAA,2021-03-15,0.2,"
	checkExports(t, evidence.Dividends, source.Options{}, []export{
		{start + "100% franked at 27.5%", `AAA \S+ 0.2 100 0.275 .*`, "franked at that rate"},
		{start + "50% (26% tax rate)", `AAA \S+ 0.2 50 0.26 .*`, "franked at that rate"},
		{start + "100@30%", `AAA \S+ 0.2 100 0 .*`, ""},
		{start + "Partly franked (30%)", "", "refused: .*column of its own"},
		{start + "Franked at 30%", "", "refused: .*column of its own"},
	})
}

func TestOnlyCapitalChangesAreTakenFromCorporateActions(t *testing.T) {
	const split, skipped = `BBB 2021-06-15 true`, `^[^\n]*no split[^\n]*AAA on line 2[^\n]*\n$`
	checkExports(t, evidence.CapitalChanges, source.Options{}, []export{
		{"ticker,date,divCash,splitFactor|AAA,2021-03-15,0.2,1.0|BBB,2021-06-15,0,2", split, skipped},
		{"Code,Date,Dividend,Ratio|AAA,2021-03-15,0.2,|BBB,2021-06-15,,1:1", split, skipped},
		{"Code,Date,Action,Factor|AAA,2021-03-15,Cash dividend,0.98|BBB,2021-06-15,Stock dividend,0.9", split, skipped},
		{"Code,Date,Event|AAA,2021-03-15,Annual general meeting|BBB,2021-06-15,Split", split, skipped},
		{"Code,Date,Type,Split ratio|BBB,2021-06-15,Rights issue,0", split, ""},
		{"Code,Date,Ratio|BBB,2021-06-15,1", split, ""},
	})
}

func TestAnnouncementsAfterTheCloseAreMarked(t *testing.T) {
	const late, early = `AAA 2021-03-15 true true`, `AAA 2021-03-15 true false`
	const joined, apart = "Code,Sensitive,Date|AAA,Y,", "Code,Sensitive,Date,Time|AAA,Y,2021-03-15,"
	checkExports(t, evidence.Announcements, source.Options{}, []export{
		{"Code,Sensitive,Date,Time (AWST)|AAA,Y,2021-03-15,13:15", late, ""},
		{"Code,Sensitive,Date,Time (Perth)|AAA,Y,2021-03-15,13:05", early, ""},
		{"Code,Sensitive,Date,Time (GMT+10)|AAA,Y,2021-03-15,10:00", early, ""},
	})
	workbook := func(headings []any, cells ...any) string {
		return string(Workbook(Sheet{Name: "News", Rows: [][]any{headings, cells}}))
	}
	checkExports(t, evidence.Announcements, source.Options{}, []export{
		{joined + "15/03/2021 6:40 PM", late, ""},
		{joined + "2021-03-15 16:05:00", early, ""},
		{joined + "2021-03-15T07:40:00Z", late, ""},
		{joined + "2021-03-14T22:10:00Z", early, ""},
		{joined + "15 Mar 2021 12:30 am", early, ""},
		{joined + "2021-03-15", early, ""},
		{apart + "18:40", late, ""},
		{apart + "4.30pm", late, ""},
		{apart + "1840", late, ""},
		{apart + "930", early, ""},
		{apart + "09:30:00 AEDT", early, ""},
		{apart + "evening", early, "time that could not be read"},
		{"Code,Sensitive,Date,Lodged|AAA,Y,2021-03-15,6:40 PM", late, ""},
		{"Code,Sensitive,Date,Time (UTC)|AAA,Y,2021-03-15,07:40", late, ""},
		{workbook([]any{"Code", "Sensitive", "Date"}, "AAA", "Y", time.Date(2021, 3, 15, 18, 40, 0, 0, time.UTC)), late, ""},
		{workbook([]any{"Code", "Sensitive", "Date", "Time"}, "AAA", "Y", "2021-03-15", 0.7778), late, ""},
		{"Code,Date,Sensitive|AAA,2021-03-15,|BBB,2021-03-15,*", ".*", ""},
		{"Code,Date,Sensitive|AAA,2021-03-15,", ".*", "blank in every row"},
		{"Code,Date,Sensitive|AAA,2021-03-15,-|BBB,2021-03-15,", ".*", "blank in every row"},
		{"Code,Date,Sensitive|AAA,2021-03-15,N|BBB,2021-03-15,-", ".*", ""},
	})
}

func TestFuturesThatNameAContractOrOnlyAMonth(t *testing.T) {
	const start = "Code,Date,Price,Expiry|AAA,2021-03-15,10,"
	cases := []export{
		{start + "2021-06-01", ".+", "first of a month"},
		{"Code,Underlying code,Date,Price,Expiry|AAAKZ8,AAA,2021-03-15,10,2021-06-17", ".+", "code of a contract"},
	}
	for _, month := range []string{"Jun-21", "June 2021", "2021-06", "06/2021", "202106", "JUN21"} {
		cases = append(cases, export{start + month, "", "refused: .*only a month"})
	}
	checkExports(t, evidence.Futures, source.Options{}, cases)
}

func TestHeadingsOfAnnualReports(t *testing.T) {
	const row, read = "|AAA,2019-20,100,120,70", `AAA 2019 1(00000000|e\+08) 1(20000000|.2e\+08) 3(0000000|e\+07)`
	var cases []export
	for _, headings := range []string{
		"Year,Opening ($m),Closing ($m),Fully franked dividends ($m)",
		"Financial year ended 30 June,Franking account opening balance A$m,Franking account balance at 30 June A$m,Franked dividends paid A$m",
		"Fiscal year,Balance at beginning of year (AUDm),Balance at end of the year (AUDm),Dividends paid - fully franked (AUDm)",
		"Year ended,Opening franking credits ($ million),Franking credits available for subsequent years ($ million),Total franked dividends ($ million)",
	} {
		cases = append(cases, export{"Code," + headings + row, read, ""})
	}
	checkExports(t, evidence.Accounts, source.Options{}, append(cases,
		export{"Code,Year,Closing,Franking credits attached to dividends|AAA,30/06/2020,12,4", `AAA 2019 +12 4`, ""},
		export{"Code,Year,Closing,Unfranked dividends|AAA,2019-20,12,4", "", "refused: .*no distributed"},
		export{"Code,Year,Closing,Fully franked dividends (cents per share)|AAA,2019-20,12,4", "", "refused: .*no distributed"},
	))
}

func TestAccountsInAForeignCurrency(t *testing.T) {
	const inUSD = `AAA 2019 +1(2000000|.2e\+07) 4(000000|e\+06) USD`
	cases := []export{
		{"Code,Year,Closing (US$m),Distributed (US$m)|AAA,2019-20,12,4", inUSD, ""},
		{"Code,Year,Closing USDm,Distributed USDm|AAA,2019-20,12,4", inUSD, ""},
		{"Code,Year,Closing ($m),Distributed ($m),Currency|AAA,2019-20,12,4,USD", inUSD, ""},
		{"Code,Year,Closing ($m),Distributed ($m),Reporting currency|AAA,2019-20,12,4,USD", inUSD, ""},
		{"Code,Year,Closing (m),Distributed (m)|AAA,2019-20,US$12,US$4", inUSD, ""},
		{"Code,Year,Closing,Distributed|AAA,2019-20,US$12m,US$4m", inUSD, ""},
		{"In millions of US dollars|Code,Year,Closing,Distributed|AAA,2019-20,12,4", inUSD, "names the currency USD"},
		{"Code,Year,Closing (A$m),Distributed (US$m)|AAA,2019-20,12,4", "", "refused: .*one currency"},
		{"Code,Year,Closing,Distributed,Currency|AAA,2019-20,12,4,NZD", "", "refused: .*no exchange rates"},
	}
	checkExports(t, evidence.Accounts, source.Options{Convertible: []string{"USD"}}, cases)
}

func TestATotalOfCompanyAccountsIsRefusedUnderAnyCode(t *testing.T) {
	const two = "Code,Year,Closing ($m),Distributed ($m)|AAA,2019-20,100,10|BBB,2019-20,200,20|"
	checkExports(t, evidence.Accounts, source.Options{}, []export{
		{two + "Sum,2019-20,300,30", "", "refused: .*line 4 .*sum of the 2 other firms in 2019-20"},
		{two + "CCC,2019-20,50,7|MKT,2019-20,350,37|AAA,2020-21,110,10", "", "refused: .*line 5 .*sum of the 3 other"},
		{two + "CCC,2019-20,300,30", ".*CCC.*", ""},
		{two + "ALL,2019-20,300,45", ".*ALL.*", ""},
	})
}

func TestSemicolonsInMostRowsOfACommaFile(t *testing.T) {
	rows := ""
	for i := range 10 {
		rows += "|AA" + string(rune('A'+i)) + ",2021-03-15,2000000,small; thinly traded"
	}
	checkExports(t, evidence.MarketCaps, source.Options{}, []export{
		{"Code,Date,Market Cap,Note" + rows, "AAA.*AAJ.*", ""},
		{"Caps, weekly, all firms, as published|Code;Date;Market Cap|AAA;2021-03-15;2,000,000,000", "AAA.*", ""},
	})
}

func TestASeparatorOrAPlaceInsideACell(t *testing.T) {
	checkExports(t, evidence.MarketCaps, source.Options{Date: "2021-03-15"}, []export{
		{`Code,Company,Market Cap|AAA,"A; B",2000000|BBB,"C; D",3000000|CCC,"E; F",4000000|DDD,"G; H",5000000|EEE,"I; J",6000000`, "AAA.*EEE.*", ""},
		{"Code,Company,Market Cap|AAA,Alpha (ASX:AAA),2000000|BBB,London City Equities,3000000", "AAA.*BBB.*", ""},
		{"Code,Company,Market Cap|AAA,Alpha (ASX:AAA; NZX:AAA),2000000", "AAA.*", ""},
		{"Code,Exchange,Market Cap|AAA,New Zealand,2000000", "", "refused: .*another exchange"},
	})
}

func TestAFileInAFolderIsAdvisedWithLinesOfReadingToml(t *testing.T) {
	const entry = `\["dividends/a.csv"\]`
	checkExports(t, evidence.Dividends, source.Options{Advice: advice.InFolder("dividends/a.csv"), RateUnit: "percent"}, []export{
		{"Code,When,Div 2,Franking|AAA,2021-03-15,20,100%", "", `^[^-]*reading.toml:\n` + entry + `\nmap = { ex_date = "COLUMN", amount = "COLUMN" }$`},
		{"Code,Ex Date,Amount,Franking|AAA,01/02/2021,0.2,100%", "", `date_order = "dmy" or date_order = "mdy" under ` + entry},
		{"Code,Ex Date,Amount,Franking|AAA,2021-03-15,20,100%", ".+", `(?s)unit = "cents" under ` + entry + `.*rate_unit in reading.toml has no effect`},
		{"Code,Ex Date,Amount,Franking|AAA,2021-03-15,US$0.2,100%", "", "add them to the folder as exchange-rates.csv"},
		{"Code,Ex Date,Amount,Franking|AAA,2021-03-15,0.2,100%|BBB,2021-03-15,0.2,140%", "", entry + `\nskip_bad_rows = true$`},
	})
}

func TestAZipWithBackslashesInItsNames(t *testing.T) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, name := range []string{`prices\`, `prices\README.txt`, `prices\CBA.csv`} {
		member := Must(archive.Create(name))
		if strings.HasSuffix(name, ".csv") {
			Must(member.Write([]byte("Date,Close,Volume\n2021-03-15,80,5\n")))
		}
	}
	OK(t, archive.Close())
	opened := new(table.Files)
	defer opened.Close()
	files := Must(opened.Expand([]string{"-"}, &packed))
	if len(files) != 1 {
		t.Fatalf("got %d files", len(files))
	}
	records, _, err := readFile(evidence.Prices, files[0], source.Options{})
	if err != nil || records.Prices[0].Code != "CBA" {
		t.Errorf("got %+v, %v", records.Prices, err)
	}
}

func TestAMissingFirstLevelIsNotTakenForACode(t *testing.T) {
	checkExports(t, evidence.Index, source.Options{}, []export{
		{"date,close|2021-03-15,NaN|2021-03-16,7010", "2021-03-16 7010", "blank or zero"},
	})
}
