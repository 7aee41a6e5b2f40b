package simulate

import (
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"

	"example.com/gamma/data"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/support/atomicfs"
	"example.com/gamma/market"
)

// String is the mark that the simulated files carry.
func (s Settings) String() string {
	mark := fmt.Sprintf("a=%g theta=%g firms=%d years=%d seed=%d", s.A, s.Theta, s.Firms, s.Years, s.Seed)
	if s.OwnIndex {
		mark += " own-index"
	}
	return mark
}

func number(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// csvFile is a CSV file, with a column that marks it as simulated.
func csvFile(name, mark string, header []string, rows func(add func(...string))) atomicfs.File {
	return atomicfs.File{Name: name, Write: func(w io.Writer) error {
		out := csv.NewWriter(w)
		_ = out.Write(append(header, "simulated")) // Error reports any failure
		rows(func(cells ...string) { _ = out.Write(append(cells, mark)) })
		out.Flush()
		return out.Error()
	}}
}

func indexFile(m market.Data, mark string) atomicfs.File {
	header := []string{"date", "close"}
	if m.Accumulation != nil {
		header = append(header, "accumulation")
	}
	return csvFile("index.csv", mark, header, func(add func(...string)) {
		for day, level := range m.Index {
			cells := []string{level.Date.String(), number(level.Close)}
			if m.Accumulation != nil {
				cells = append(cells, number(m.Accumulation[day].Close))
			}
			add(cells...)
		}
	})
}

// FuturesFiles returns the market's futures and rates as CSV files.
func FuturesFiles(m market.Data, s Settings) []atomicfs.File {
	trades, rates := Futures(m, s)
	return []atomicfs.File{
		csvFile(
			"futures.csv",
			s.String(),
			[]string{"code", "date", "expiry", "price", "strike", "spot"},
			func(add func(...string)) {
				for _, t := range trades {
					add(t.Code, t.Date.String(), t.Expiry.String(), number(t.Price), number(t.Strike), number(t.Spot))
				}
			},
		),
		csvFile("rates.csv", evidence.Simulated, []string{"date", "rate"}, func(add func(...string)) {
			for _, r := range rates {
				add(r.Date.String(), fmt.Sprintf("%.2f%%", 100*r.Value))
			}
		}),
	}
}

// Files returns the market as CSV files, each with a column that marks it as simulated.
func Files(m market.Data, mark string) []atomicfs.File {
	return []atomicfs.File{
		csvFile(
			"dividends.csv",
			mark,
			[]string{"code", "ex_date", "amount", "franking_pct", "security_type"},
			func(add func(...string)) {
				for _, d := range m.Dividends {
					add(d.Code, d.ExDate.String(), number(d.Cash), number(d.FrankingPct), d.SecurityType)
				}
			},
		),
		indexFile(m, mark),
		csvFile("market-caps.csv", evidence.Simulated, []string{"code", "date", "market_cap"}, func(add func(...string)) {
			for _, c := range m.Caps {
				add(c.Code, c.Date.String(), number(c.Value))
			}
		}),
		csvFile("prices.csv", evidence.Simulated, []string{"code", "date", "open", "close"}, func(add func(...string)) {
			for _, code := range slices.Sorted(maps.Keys(m.Prices)) {
				for _, bar := range m.Prices[code] {
					add(code, bar.Date.String(), number(bar.Open), number(bar.Close))
				}
			}
		}),
	}
}

// National returns the small cited tables of real national totals that the demo uses.
func National() (files []atomicfs.File) {
	for _, name := range []string{"tax.csv", "ownership.csv"} {
		files = append(files, atomicfs.File{Name: name, Write: func(w io.Writer) error {
			content, err := data.Files.ReadFile("national/" + name)
			if err == nil {
				_, err = w.Write(content)
			}
			return err
		}})
	}
	return files
}
