package source_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	. "example.com/gamma/internal/support/testkit"
)

// quote is one firm's day, as text.
type quote struct{ close, volume string }

// writtenMarket is a small market, with the spellings that its file is to use.
type writtenMarket struct {
	codes, dates  []string
	quotes        [][]quote // by firm, then day
	close, volume string    // the fields' names
}

func (m writtenMarket) byFirm(first []string, cells func(firm int) []string) []string {
	for firm := range m.codes {
		first = append(first, cells(firm)...)
	}
	return first
}

// beside gives a row for each day, with the firms side by side.
func (m writtenMarket) beside(ownDates bool, header ...[]string) [][]string {
	for day, date := range m.dates {
		row := m.byFirm([]string{date}, func(firm int) []string {
			q := m.quotes[firm][day]
			if ownDates && firm > 0 {
				return []string{"", date, q.close, q.volume}
			}
			return []string{q.close, q.volume}
		})
		header = append(header, row)
	}
	return header
}

func (m writtenMarket) long(header ...[]string) [][]string {
	for firm, code := range m.codes {
		for day, date := range m.dates {
			header = append(header, []string{date, code, m.quotes[firm][day].volume, m.quotes[firm][day].close})
		}
	}
	return header
}

func (m writtenMarket) layouts() map[string][][]string {
	fields := func(int) []string { return []string{m.close, m.volume} }
	twice := func(firm int) []string { return []string{m.codes[firm], m.codes[firm]} }
	joined := func(form string) [][]string {
		return m.beside(false, m.byFirm([]string{"Date"}, func(firm int) []string {
			return []string{fmt.Sprintf(form, m.codes[firm], m.close), fmt.Sprintf(form, m.codes[firm], m.volume)}
		}))
	}
	return map[string][][]string{
		"long":              m.long([]string{"Date", "Ticker", m.volume, m.close}),
		"long, with titles": m.long([]string{"Daily prices"}, []string{""}, []string{"Trade Date", "Symbol", m.volume, m.close}),
		"fields over codes": m.beside(false, m.byFirm([]string{"Price"}, fields), m.byFirm([]string{"Ticker"}, twice), []string{"Date"}),
		"codes over fields": m.beside(false, m.byFirm([]string{""}, func(firm int) []string { return []string{m.codes[firm], ""} }),
			m.byFirm([]string{"Dates"}, fields)),
		"blocks with dates": m.beside(true, m.byFirm(nil, func(firm int) []string { return []string{m.codes[firm], "", "", ""} }),
			m.byFirm(nil, func(int) []string { return []string{"Date", m.close, m.volume, ""} })),
		"field after a point": joined("%s.%s"),
		"field in brackets":   joined("%s(%s)"),
	}
}

func TestOneMarketInManyLayouts(t *testing.T) {
	random := rand.New(rand.NewPCG(10, 10))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for range 60 {
		m := writtenMarket{
			close:  pick("Close", "PX_LAST", "Price Close", "UP", "closing price", "TRDPRC_1"),
			volume: pick("Volume", "PX_VOLUME", "VO", "ACVOL_UNS", "shares traded"),
		}
		codeForm := pick("%s", "%s.AX", "ASX:%s", "%s AU Equity")
		dateForm := pick(time.DateOnly, "02/01/2006", "2 Jan 2006", "20060102", "02-Jan-2006")
		days := []time.Time{day(8, 16), day(8, 17), day(8, 20), day(8, 21)}
		for _, d := range days {
			m.dates = append(m.dates, d.Format(dateForm))
		}
		var want []string
		codes := []string{"ALL", "ASX", "CSV", "NAN", "BHP", "A2M", "3PL", "WOW", "TAH"}
		for _, i := range random.Perm(len(codes))[:2+random.IntN(3)] {
			m.codes = append(m.codes, fmt.Sprintf(codeForm, codes[i]))
			var quotes []quote
			for _, d := range days {
				q := quote{close: fmt.Sprintf("%d.%d5", 1+random.IntN(90), random.IntN(10)), volume: pick("0", "1200", "83000")}
				quotes = append(quotes, q)
				want = append(want, fmt.Sprintf("%s %s 0 %s %t", codes[i], d.Format(time.DateOnly), q.close, q.volume != "0"))
			}
			m.quotes = append(m.quotes, quotes)
		}
		slices.Sort(want)

		layouts := m.layouts()
		for _, name := range slices.Sorted(maps.Keys(layouts)) {
			separator := pick(",", ";", "\t", "|")
			sheet := Sheet{Name: "Prices"}
			text := ""
			for _, row := range layouts[name] {
				text += strings.Join(row, separator) + "\n"
				var cells []any
				for _, cell := range row {
					cells = append(cells, cell)
				}
				sheet.Rows = append(sheet.Rows, cells)
			}
			records, _, err := read(evidence.Prices, "given", pick(text, text, string(Workbook(sheet))), source.Options{})
			got := slices.Sorted(strings.SplitSeq(records, "; "))
			if err != nil || !slices.Equal(got, want) {
				t.Fatalf("%s:\n%s\ngot  %v, %v\nwant %v", name, text, got, err, want)
			}
		}
	}
}
