// Package words has the words and phrases that every part of a report shares.
package words

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/warning"
)

// InWorkbook says where the rest of a long table's rows are.
const InWorkbook = "the workbook has them all"

// termWords gives the words for an identifier, where they are not just its own with spaces.
var termWords = map[string]string{
	"market-value":       "market value",
	"dropoff-controlled": "drop-off θ, as the main fit measures it",
	"market-caps":        "market capitalisations",
	"capital-changes":    "splits and issues",
	"franking-accounts":  "franking accounts",
	"exchange-rates":     "exchange rates",
	"code-changes":       "changes of code",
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

// For gives the words for an identifier.
func For[T ~string](id T) string {
	return cmp.Or(termWords[string(id)], strings.ReplaceAll(string(id), "_", " "))
}

// Term is an identifier that the reader of a report gets in words.
func Term[T ~string](id T) doc.Cell { return doc.Cell{Text: string(id), Words: For(id)} }

// Spec names a specification for the reader of a report.
func Spec(s dropoff.Spec) string {
	return strings.Replace(s.String(), string(s.Estimator), For(s.Estimator), 1)
}

// Window names the hour and the benchmark of a specification.
func Window(s dropoff.Spec) string {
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

// Between writes two ends, or one where they are shown alike.
func Between(low, high float64) string {
	if doc.Ratio.Format(low) == doc.Ratio.Format(high) {
		return doc.Ratio.Format(low)
	}
	return doc.Ratio.Format(low) + " to " + doc.Ratio.Format(high)
}

// Span writes the ends of a range.
func Span(r *gamma.Range) string { return Between(r.Low, r.High) }

// Counted writes a count with its noun, which takes an s in the plural.
func Counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return doc.Whole(n).String() + " " + noun + "s"
}

// Listed joins names as "a, b and c".
func Listed(names []string) string {
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// OwnChoices words a specification's controls and earlier start, or is "" where it has none.
func OwnChoices(s dropoff.Spec) string {
	plain := s
	plain.Controls = dropoff.Controls{}
	plain.DaysBefore = 0
	own := strings.TrimPrefix(s.String(), plain.String())
	return strings.TrimPrefix(own, ", ")
}

// WhyForReader says why some sections are absent, or is "".
func WhyForReader(r *study.Result, sections ...plan.Section) string {
	return warning.Paragraph(r.Gaps(sections...), warning.Warning.ForReader)
}

// Listing files a table of data on a sheet of its own.
func Listing(sheet string, t *doc.Table) *doc.Table {
	t.Sheet = sheet
	t.Listing = true
	return t
}

// Lacking replaces a listing that is not available, and says why.
func Lacking(sheet, why string) *doc.Table {
	return &doc.Table{Title: "Not available", Sheet: sheet, Notes: []string{why}}
}

// AppendixName letters an appendix, counted from 0.
func AppendixName(position int) string { return fmt.Sprintf("Appendix %c", 'A'+position) }

// Warnings is a cell of warnings in one of their wordings: the operator's for CSV, and the reader's for a report.
func Warnings(warnings []warning.Warning, wording Wording) doc.Cell {
	var texts []string
	for _, w := range warnings {
		texts = append(texts, wording(w))
	}
	return doc.Text(strings.Join(texts, "; "))
}

// Wording is warning.Warning.String or warning.Warning.ForReader.
type Wording = func(warning.Warning) string
