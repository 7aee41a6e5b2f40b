package report

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/support/warning"
)

// inWorkbook says where the rest of a long table's rows are.
const inWorkbook = "the workbook has them all"

// termWords gives the words for an identifier, where they are not just its own with spaces.
var termWords = map[string]string{
	"market-value":       "market value",
	"dropoff-controlled": "drop-off θ, as the main fit measures it",
	"market-caps":        "market capitalisations",
	"capital-changes":    "splits and issues",
	"franking-accounts":  "franking accounts",
	"rates":              "interest rates",
	"not_trading_day":    "not a trading day",
	"no_rate":            "no interest rate",
	"no_spot":            "no spot price",
	"beyond_dividends":   "beyond the dividends",

	"simple-listed":                    "simple, listed equity",
	"simple-all":                       "simple, all equity",
	"simple-without-government-listed": "simple without government, listed equity",
	"simple-without-government-all":    "simple without government, all equity",
	"refined-listed":                   "refined, listed equity",
	"refined-all":                      "refined, all equity",
	"refined-with-government-listed":   "refined with government, listed equity",
	"refined-with-government-all":      "refined with government, all equity",

	"ols":   "OLS",
	"fgls":  "FGLS",
	"lad":   "LAD",
	"cr2":   "CR2",
	"mm":    "MM",
	"huber": "Huber",
}

func wordsFor[T ~string](id T) string {
	return cmp.Or(termWords[string(id)], strings.ReplaceAll(string(id), "_", " "))
}

// term is an identifier that the reader of a report gets in words.
func term[T ~string](id T) cell { return cell{Text: string(id), Words: wordsFor(id)} }

// specWords names a specification for the reader of a report.
func specWords(s dropoff.Spec) string {
	return strings.Replace(s.String(), string(s.Estimator), wordsFor(s.Estimator), 1)
}

func windowName(s dropoff.Spec) string {
	hour := string(s.ExPrice)
	if s.Horizon > 0 {
		hour = fmt.Sprint("day ", s.Horizon)
	}
	switch {
	case !s.MarketAdjust:
		return hour + ", no benchmark"
	case s.Benchmark == dropoff.Peers:
		return hour + ", peers"
	case s.Benchmark == dropoff.Accumulation:
		return hour + ", accumulation"
	}
	return hour + ", price index"
}

func between(low, high float64) string {
	if ratio.Format(low) == ratio.Format(high) {
		return ratio.Format(low)
	}
	return ratio.Format(low) + " to " + ratio.Format(high)
}

func span(r *gamma.Range) string { return between(r.Low, r.High) }

// counted writes a count with its noun, which takes an s in the plural.
func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return count.Format(float64(n)) + " " + noun + "s"
}

// listed joins names as "a, b and c".
func listed(names []string) string {
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

func roundDollars(v float64) string {
	if math.Abs(v) >= 1e6 {
		return message.NewPrinter(language.English).Sprintf("$%.1fm", v/1e6)
	}
	return dollars.Format(v)
}

// ownChoices words a specification's controls and earlier start, or is "" where it has none.
func ownChoices(s dropoff.Spec) string {
	plain := s
	plain.Controls = dropoff.Controls{}
	plain.DaysBefore = 0
	own := strings.TrimPrefix(s.String(), plain.String())
	return strings.TrimPrefix(own, ", ")
}

func whyForReader(r *study.Result, sections ...plan.Section) string {
	return warning.Paragraph(r.Gaps(sections...), warning.Warning.ForReader)
}

// listing files a table of data on a sheet of its own.
func listing(sheet string, t *table) *table {
	t.Sheet = sheet
	t.Listing = true
	return t
}

// lacking stands where a listing cannot be had, and says why.
func lacking(sheet, why string) *table {
	return &table{Title: "Not available", Sheet: sheet, Notes: []string{why}}
}

func appendixName(position int) string { return fmt.Sprintf("Appendix %c", 'A'+position) }
