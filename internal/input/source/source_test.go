package source_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/output/rows"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
)

func readFile(kind evidence.Kind, file table.File, o source.Options) (all evidence.Records, report source.Report, err error) {
	into := all.Frame(kind)
	report, err = source.Read(kind, file, o, 1, func(chunk *evidence.Records) error {
		from := chunk.Frame(kind)
		for row := range from.Len() {
			from.Seek(row)
			for i, cell := range from.Strings() {
				Must(0, into.Columns[i].Set(cell))
			}
			into.Append()
		}
		return nil
	})
	return all, report, err
}

// read gives each record as text, without its batch and line, and then the warnings.
func read(kind evidence.Kind, name, content string, o source.Options) (string, []string, error) {
	records, report, err := readFile(kind, table.FromBytes(name, []byte(content)), o)
	var rows []string
	for f, row := records.Frame(kind), 0; row < f.Len(); row++ {
		f.Seek(row)
		for _, c := range f.Columns {
			if c.Number != nil { // derived numbers are compared to twelve digits
				*c.Number = Must(strconv.ParseFloat(fmt.Sprintf("%.12g", *c.Number), 64))
			}
		}
		rows = append(rows, strings.TrimSpace(strings.Join(f.Strings()[2:], " ")))
	}
	return strings.Join(rows, "; "), report.Warnings, err
}

const (
	tidy      = "code,ex_date,amount,franking_pct\nCBA,2012-08-20,1.97,100\nQBE,2012-03-05,0.0125,25\nCSL,2012-09-14,0.47,0\n"
	dividends = "CBA 2012-08-20 1.97 100 0 ordinary; QBE 2012-03-05 0.0125 25 0 ordinary; CSL 2012-09-14 0.47 0 0 ordinary"
)

func columnarForm(write func(io.Writer, frame.Frame) error) string {
	records, _, _ := readFile(evidence.Dividends, table.FromBytes("d", []byte(tidy)), source.Options{})
	var out bytes.Buffer
	Must(0, write(&out, records.Frame(evidence.Dividends)))
	return out.String()
}

func day(month time.Month, d int) time.Time { return time.Date(2012, month, d, 0, 0, 0, 0, time.UTC) }

func dividendForms() map[string]string {
	workbook := Workbook(Sheet{Name: "About", Rows: [][]any{{"Made for a test"}}}, Sheet{Name: "Data", Rows: [][]any{{"Dividends"}, {}, {nil, "Ticker", "Ex-Date", "DPS", "Franking %"},
		{nil, "CBA", day(8, 20), 1.97, 1}, {nil, "QBE", day(3, 5), 0.0125, 0.25}, {nil, "CSL", day(9, 14), 0.47, 0}}})
	utf16 := func(order unicode.Endianness, bom unicode.BOMPolicy) string {
		return Must(unicode.UTF16(order, bom).NewEncoder().String(strings.ReplaceAll(tidy, ",", "\t")))
	}
	return map[string]string{
		"tidy": tidy, "byte-order mark": "\ufeff" + tidy, "CRLF": strings.ReplaceAll(tidy, "\n", "\r\n"), "CR": strings.ReplaceAll(tidy, "\n", "\r"),
		"UTF-16": utf16(unicode.LittleEndian, unicode.UseBOM), "UTF-16, big end, no mark": utf16(unicode.BigEndian, unicode.IgnoreBOM),
		"gzip": string(Gzip([]byte(tidy))), "xlsx": string(workbook), "gzipped xlsx": string(Gzip(workbook)),
		"Parquet": columnarForm(rows.WriteParquet), "Arrow": columnarForm(rows.WriteArrow),
		"Windows-1252":     Must(charmap.Windows1252.NewEncoder().String("Name,Code,Ex Date,Amount,Franking\nSociété,CBA,20 Aug 2012,197¢,100\nb,QBE,5 Mar 2012,1.25¢,25\nc,CSL,14 Sep 2012,47¢,–\n")),
		"European":         "sep=;\nFRANKING;AMOUNT;EX_DATE;CODE\n100;1,97;20.08.2012;CBA\n25;0,0125;05.03.2012;QBE\n0;0,47;14.09.2012;CSL",
		"titles and notes": "Dividends, 2012\nRun at 1/10/2012\n\n" + strings.Replace(tidy, "\nQBE", "\n,,,\ncode,ex_date,amount,franking_pct\nQBE", 1) + "Total,,2.4525,\n* Source: ASX, 2012\n",
		"vendor words":     "Symbol, Ex-Dividend Date, Dividend, Franking\ncba.ax, 8/20/2012, $1.97, Fully franked\nASX:QBE, 3/5/2012, 1.25c, 25%\nCSL AU Equity, 9/14/2012, $0.47, Unfranked\n",
		"cents, fractions": "code|ex date|Dividend (cps)|franked\ncba|20120820|197|1\nqbe|20120305|1.25|0.25\ncsl|20120914|47|0\n",
		"a row of units":   "code,ex_date,amount,franking\n,,(cents),%\nCBA,2012-08-20,197,100\nQBE,2012-03-05,1.25,25\nCSL,2012-09-14,47,0\n",
		"a zone":           "code,ex_date,amount,franking,currency\nCBA,2012-08-19T14:00:00Z,1.97,100,AUD\nQBE,2012-03-04T13:00:00Z,0.0125,25,aud\nCSL,2012-09-13T14:00:00Z,0.47,0,AUD\n",
	}
}

func TestEveryFormOfATableGivesTheSameRecords(t *testing.T) {
	for form, content := range dividendForms() {
		if got, _, err := read(evidence.Dividends, "d", content, source.Options{}); err != nil || got != dividends {
			t.Errorf("%s: got %q, %v", form, got, err)
		}
	}
}

func TestLayoutsAndFlags(t *testing.T) {
	const head = "code,ex_date,amount,franking_pct"
	for _, c := range []struct {
		kind                evidence.Kind
		name, content, want string
		options             source.Options
		warning             string
	}{
		{kind: evidence.Dividends, content: "code,ex_date,amount,franking credit\nCBA,2012-08-20,1.97,0.8443\nQBE,2012-03-05,0.7,0.15",
			want: "CBA 2012-08-20 1.97 100 0 ordinary; QBE 2012-03-05 0.7 50 0 ordinary"},
		{kind: evidence.Dividends, content: head + ",credit\nABC,2022-08-22,0.75,100,0.25", want: "ABC 2022-08-22 0.75 100 0.25 ordinary"},
		{kind: evidence.Dividends, content: head + ",tax_rate,security_type\nABC,2018-08-22,0.1,100,27.5%,Ordinary Fully Paid\nABD,2018-08-22,0.1,0,,ordinary units",
			want: "ABC 2018-08-22 0.1 100 0.275 ordinary; ABD 2018-08-22 0.1 0 0 trust"},
		{kind: evidence.Dividends, content: head + "\nCBA,2012-08-20,0.5,100\ncba,2012-08-20,0.50,100", want: "CBA 2012-08-20 0.5 100 0 ordinary", warning: "counted once"},
		{kind: evidence.Dividends, content: head + ",kind\nCBA,2012-08-20,0.5,100,final\nCBA,2012-08-20,0.5,100,special",
			want: "CBA 2012-08-20 0.5 100 0 ordinary; CBA 2012-08-20 0.5 100 0 ordinary", warning: "added up"},
		{kind: evidence.Dividends, content: "CBA,01/02/2012,197,100", want: "CBA 2012-01-02 1.97 100 0 ordinary",
			options: source.Options{Map: map[string]string{"code": "1", "ex_date": "2", "dividend": "3", "franking": "4"}, Unit: "cents", DateOrder: "mdy"}},
		{kind: evidence.Dividends, content: head + "\nCBA,2012-08-20,19,100", want: "CBA 2012-08-20 19 100 0 ordinary", warning: "--unit cents"},
		{kind: evidence.Prices, name: "dir/cba.ax.csv", content: "Date,Open,High,Low,Adj Close,Close,Volume\n2012-08-17,57,58,56,40.1,57.35,10\n2012-08-18,null,null,null,null,null,null\n2012-08-20,0,56,55,39,55.8,0",
			want: "CBA 2012-08-17 57 57.35 true; CBA 2012-08-20 0 55.8 false", warning: "blank or zero"},
		{kind: evidence.Prices, content: "CBA,20120817,57,58,56,57.35,10\r\n", want: "CBA 2012-08-17 57 57.35 true"},
		{kind: evidence.Prices, content: ",CBA.AX,BHP AU Equity\n2012-08-17,57.35,\n2012-08-20,55.8,33.1", want: "CBA 2012-08-17 0 57.35 true; CBA 2012-08-20 0 55.8 true; BHP 2012-08-20 0 33.1 true"},
		{kind: evidence.Prices, content: "Date,CBA\n2012-08-17,57,\n", want: "CBA 2012-08-17 0 57 true"},
		{kind: evidence.Prices, content: "Printed,2012-08-20,page,1\ncode,date,close\nCBA,2012-08-17,57", want: "CBA 2012-08-17 0 57 true", warning: "line 1"},
		{kind: evidence.Prices, content: "code,date,C\nCBA,2012-08-17,57", options: source.Options{Map: map[string]string{"close": "C"}}, want: "CBA 2012-08-17 0 57 true"},
		{kind: evidence.CapitalChanges, content: "CBA,2012-08-17", options: source.Options{Map: map[string]string{"code": "1", "date": "2"}}, want: "CBA 2012-08-17 true"},
		{kind: evidence.Tax, content: "\"Taxation statistics 2022-23 APRA funds, 2022-23\"\nIndustry,Credit: refundable franking credits $\na,1\nb,np\nc,2\nTotal,3",
			want: "redeemed_apra_funds 2022 2022 3", warning: "blank for 1"},
		{kind: evidence.Prices, content: "Prices adjusted for dividends\ncode,date,close\nCBA,2012-08-17,57.35", want: "CBA 2012-08-17 0 57.35 true", warning: "are adjusted"},
		{kind: evidence.Prices, content: "Prices, not adjusted\ncode,date,close\nCBA,2012-08-17,57.35", want: "CBA 2012-08-17 0 57.35 true"},
		{kind: evidence.Prices, content: "Details,,Values,\ncode,date,open,close\nCBA,2012-08-17,57,57.35", want: "CBA 2012-08-17 57 57.35 true"},
		{kind: evidence.Index, content: "code,date,close\nXAO,2012-08-17,\"4,393.8\"\nXJO,2012-08-17,4370.1", options: source.Options{Code: "^xao"}, want: "XAO 2012-08-17 4393.8"},
		{kind: evidence.MarketCaps, content: "code,date,Market Cap ($m)\nCBA,2012-08-17,\"91,300.5\"\nBHP,2012-08-17,$1.1bn", want: "CBA 2012-08-17 91300500000; BHP 2012-08-17 1100000000"},
		{kind: evidence.Announcements, content: "code,date,Price Sensitive\nCBA,2012-08-17,Y\nCBA,2012-08-20,", want: "CBA 2012-08-17 true false; CBA 2012-08-20 false false"},
		{kind: evidence.Tax, content: "year,series,amount\n2003–04,Net tax,5\nFY05,redeemed_smsf,na", want: "net_tax 2003 0 5", warning: "treated as missing"},
		{kind: evidence.Ownership, content: "quarter,market,holder,amount\nSep-2025,Listed,Rest of the World,5", want: "2025-09-30 true rest of world 5 0 2025-09-30"},
		{kind: evidence.Accounts, content: "code,year,closing balance ($m),franked dividends ($m)\nCBA,2024,10,7", want: "CBA 2023  10000000 3000000", warning: "2023-24"},
	} {
		got, warnings, err := read(c.kind, c.name, c.content, c.options)
		if err != nil || got != c.want {
			t.Errorf("%q:\n got %q, %v\nwant %q", c.content, got, err, c.want)
		}
		Contains(t, strings.Join(warnings, "\n"), c.warning)
	}
}

func TestWhatAFileCannotSettleIsRefused(t *testing.T) {
	const head = "code,ex_date,amount,franking_pct\n"
	twoSheets := Workbook(Sheet{Name: "A", Rows: [][]any{{"date", "close"}, {"2012-08-17", 1}}}, Sheet{Name: "B", Rows: [][]any{{"date", "close"}, {"2012-08-17", 2}}})
	for _, c := range []struct {
		kind    evidence.Kind
		content string
		want    []string
	}{
		{evidence.Dividends, head + "CBA,2012-08-20,1,100\nANZ,2012-08-20,1,140", []string{`f.csv line 3, column "franking_pct": franking is 140%`, "--skip-bad-rows"}},
		{evidence.Dividends, head + "CBA,2012-08-20,1,", []string{"line 2", "never taken as unfranked"}},
		{evidence.Dividends, head + "CBA,2012-08-20,1,Partly franked", []string{"not a percentage"}},
		{evidence.Dividends, head + "CBA,01/02/2012,1,100", []string{"--date-order"}},
		{evidence.Dividends, head + "CBA,2012-08-20,1,100\nANZ,2012-08-20,1,0.5\nNAB,2012-08-20,1,1", []string{"--franking-unit"}},
		{evidence.Dividends, head + "CBA,2012-08-20,1,0.5", []string{"--franking-unit"}},
		{evidence.Dividends, head + "CBA,2012-08-20,125c,100\nANZ,2012-08-20,80,100", []string{"--unit"}},
		{evidence.Dividends, head + "CBA,2012-08-20,US$0.57,100", []string{"not in Australian dollars"}},
		{evidence.Dividends, head + "CBA,2012-08-20,-1,100", []string{"below zero"}},
		{evidence.Dividends, head + "CBA,2012-08-20,1,25,100", []string{"5 cells under 4 columns"}},
		{evidence.Dividends, head + "CBA,2012-08-20,1,100\nANZ", []string{"line 3"}},
		{evidence.Dividends, head + "CBA,2012-08-20,1,100\nANZ Bank;2012-08-20;1;100", []string{"line 3"}},
		{evidence.Dividends, head + "AIR.NZ,2012-08-20,1,0", []string{"not an ASX code"}},
		{evidence.Dividends, head, []string{"no rows"}},
		{evidence.Dividends, "code;ex_date;amount;franking\nCBA;2012-08-20;1,250;100", []string{"--decimal"}},
		{evidence.Dividends, "code,ex_date,amount (USD),franking\nBHP,2012-08-20,0.57,100", []string{"not in Australian dollars"}},
		{evidence.Dividends, "code,ex_date,amount,franking,ccy\nBHP,2012-08-20,0.57,100,USD", []string{"ingest exchange-rates"}},
		{evidence.Dividends, "code,ex_date,amount,Amount,franking\nBHP,2012-08-20,1,2,100", []string{"--map amount=3 or --map amount=4"}},
		{evidence.Dividends, "code,ex_date,amount,credit\nBHP,2012-08-20,1,0.6", []string{"more than the full credit"}},
		{evidence.Prices, "code,date,Adj Close\nCBA,2012-08-17,40", []string{"unadjusted"}},
		{evidence.Prices, "code,date,Close (adjusted)\nCBA,2012-08-17,40", []string{"unadjusted"}},
		{evidence.Prices, "date,close\n2012-08-17,40", []string{"--code"}},
		{evidence.Prices, "code,date,close\nCBA,2012-08-17,40\nCBA,2012-08-17,41", []string{"line 3", "different values"}},
		{evidence.Prices, "code,date,open,close\nCBA,2012-08-17,40,41\nCBA,2012-08-20,4", []string{"line 3", "ends before"}},
		{evidence.Prices, "date,CBA,BHP\n2012-08-17,57,35,33", []string{"line 2", "slipped"}},
		{evidence.Prices, "CBA,20120817,57,57.35", []string{"no header"}},
		{evidence.Index, "code,date,close\nXAO,2012-08-17,1\nXJO,2012-08-17,2", []string{"--code"}},
		{evidence.Index, string(twoSheets), []string{"--sheet"}},
		{evidence.Tax, "year,series,amount\n2003-04,net_taxes,5", []string{`did you mean "net_tax"`}},
		{evidence.Tax, "year,series,amount\n2003-04,net_tax,5\n2004-05,net_tax,#DIV/0!", []string{"line 3"}},
		{evidence.Dividends, "name," + head + "A Bank,CBA,2012-08-20,1,100\nB Bank,ANZ,TBA,TBA,", []string{"line 3"}},
		{evidence.Tax, "year,series,amount\n2004,net_tax,5", []string{"2003-04"}},
	} {
		_, _, err := read(c.kind, "f.csv", c.content, source.Options{})
		Refused(t, err, c.want...)
	}
}

// The survey of a plain file stops early, so what follows must not be guessed at.
func TestALateChangeOfFormIsNotGuessedAt(t *testing.T) {
	var content strings.Builder
	content.WriteString("code;date;close\n")
	for i := range market.Date(40_000) {
		fmt.Fprintf(&content, "A%02d;%s;1.5\n", i%20, market.NewDate(2000, 1, 1)+i/20)
	}
	if records, _, err := readFile(evidence.Prices, table.FromBytes("f", []byte(content.String())), source.Options{}); err != nil || len(records.Prices) != 40_000 {
		t.Fatalf("%d prices, %v", len(records.Prices), err)
	}
	_, _, err := read(evidence.Prices, "f", content.String()+"CBA;01/02/2012;1.5\nCBA;2012-03-01;1,5\n", source.Options{})
	Refused(t, err, "line 40002", "--date-order", "line 40003", "--decimal")
}

func TestEventTables(t *testing.T) {
	events := func(content string) ([]string, error) {
		list, _, err := source.ReadEvents(table.FromBytes("e", []byte(content)), source.Options{})
		var rows []string
		for _, e := range list {
			rows = append(rows, fmt.Sprintf("%s %.3f %.0f %v %v %s", e.Code, e.Credit, e.FrankingPct, e.MarketReturn, math.IsNaN(e.Volatility), e.Status))
		}
		return rows, err
	}
	const head = "code,ex_date,dividend,franking_pct,cum_price,ex_price,market_return,status\n"
	got := Must(events(head + "CBA,2012-08-20,0.7,50,10,9,0.5%,Kept\nANZ,2012-08-20,0.7,0,,,,no_trade\nNAB,2012-08-20,0.7,0,10,9,0,outlier"))
	if want := []string{"CBA 0.150 50 0.005 true kept", "ANZ 0.000 0 NaN true no_trade", "NAB 0.000 0 0 true excluded"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	for row, why := range map[string]string{"CBA,2012-08-20,70,50,10,9,0,kept": "--unit cents", "CBA,2012-08-20,0.7,50,10,,0,kept": "ex_price", "CBA,2012-08-20,0.7,50,10,9,-1.2,kept": "fraction"} {
		_, err := events(head + row)
		Refused(t, err, "line 2", why)
	}
}

func FuzzRead(f *testing.F) {
	for _, content := range dividendForms() {
		f.Add(uint8(0), []byte(content))
	}
	f.Add(uint8(1), []byte("CBA,20120817,57,58,56,57.35,10\n"))
	f.Add(uint8(1), []byte(",CBA,BHP\n2012-08-17,57.35,\n"))
	f.Add(uint8(6), []byte("Taxation statistics 2012-13 APRA\n,,2010-11,2011-12\nCredit: refundable franking credits,$,1,2\n"))
	f.Add(uint8(7), []byte("quarter,market,holder,amount\n2025-09,listed,households,5\n"))
	f.Add(uint8(9), []byte("code,ex_date,dividend,credit,cum_price,ex_price\nCBA,2012-08-20,0.7,0.3,10,9\n"))
	f.Fuzz(func(t *testing.T, which uint8, content []byte) {
		file, kinds := table.FromBytes("CBA.csv", content), evidence.Kinds()
		if int(which)%(len(kinds)+1) == len(kinds) {
			if events, _, err := source.ReadEvents(file, source.Options{}); err == nil && len(events) == 0 {
				t.Error("no events, and no error")
			}
			return
		}
		kind := kinds[int(which)%(len(kinds)+1)]
		records, report, err := readFile(kind, file, source.Options{SkipBadRows: which > 127})
		if err != nil {
			return
		}
		if got := records.Frame(kind).Len(); got != report.Rows || got == 0 {
			t.Errorf("%d records, reported as %d", got, report.Rows)
		}
		for _, d := range records.Dividends {
			if !(d.Cash > 0 && d.FrankingPct >= 0 && d.FrankingPct <= 100) || d.Code == "" || d.ExDate == 0 {
				t.Errorf("impossible dividend %+v", d)
			}
		}
	})
}
