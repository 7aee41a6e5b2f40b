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

// choiceWords says what each choice of a grid is.
var choiceWords = map[string]string{
	"window":            "the window (the hour at which the fall in price is measured, and what it is compared with)",
	"model":             "the model (how events are weighted)",
	"estimator":         "the estimator (how outliers are treated)",
	"constant":          "the constant (whether part of the fall is put down to other causes)",
	"market adjustment": "market adjustment (whether the index's move is allowed for)",
	"ex price":          "the ex price (the open or the close)",
	"yield limit":       "the yield limit (how large a dividend may be)",
	"size limit":        "the size limit (how small a firm may be)",
	"security types":    "the security types (which are let in)",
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
