package document

import (
	"fmt"
	"math"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"example.com/gamma/market"
)

// Style is how a number is shown to people. Formats that hold data keep it unrounded.
type Style uint8

// The styles.
const (
	Ratio Style = iota
	Percent
	Share // a percentage that needs no decimals
	Dollars
	Billions
	Count
	Identifier
	Exact
	Probability
	Day            // a market.Date
	Fine           // a ratio near zero
	Cents          // dollars and cents, as on a bill
	PerShare       // a price or a dividend, which can be a small fraction of a cent
	Short          // two decimals, or all of a number that has exactly three or four, such as 0.585
	Millions       // $4,932m, $47.3m, or whole dollars under a million
	MillionsChange // the same, with a sign
	Written        // as the cell's Text has it: see [Formatted]
)

var english = message.NewPrinter(language.English)

// Format writes a number. One that rounds to zero has no sign.
func (s Style) Format(v float64) string {
	text := s.unsigned(math.Abs(v))
	switch {
	case !strings.ContainsAny(text, "123456789"):
		return text
	case s == MillionsChange && v > 0:
		return "+" + text
	case s == MillionsChange:
		return "−" + text
	case v < 0:
		return "-" + text
	}
	return text
}

func (s Style) unsigned(v float64) string {
	switch s {
	case Percent:
		return fmt.Sprintf("%.3f%%", 100*v)
	case Share:
		return fmt.Sprintf("%.0f%%", 100*v)
	case Short:
		return fmt.Sprintf("%.*f", ShortPlaces(v), v)
	case Millions, MillionsChange:
		return millions(v)
	case PerShare:
		return perShare(v)
	case Dollars:
		if v < 0.001 && v >= 0.00001 { // less than that is rounding error
			return perShare(v)
		}
		if v < 1000 && v >= 0.001 {
			return english.Sprintf("$%.3f", v)
		}
		return english.Sprintf("$%.0f", v)
	case Cents:
		return english.Sprintf("$%.2f", v)
	case Billions:
		return english.Sprintf("$%.1fbn", v/1e9)
	case Count:
		return english.Sprintf("%.0f", v)
	case Identifier:
		return fmt.Sprintf("%.0f", v)
	case Exact:
		return fmt.Sprintf("%.5g", v)
	case Probability:
		return strings.Replace(fmt.Sprintf("%.3f", v), "0.000", "<0.001", 1)
	case Fine:
		return fmt.Sprintf("%.5f", v)
	case Day:
		return market.Date(v).String()
	}
	return fmt.Sprintf("%.3f", v)
}

// ShortPlaces is the number of decimal places at which [Short] shows v.
func ShortPlaces(v float64) int {
	const usual, most = 2, 4
	for places := usual; places <= most; places++ {
		scaled := v * math.Pow10(places)
		if math.Abs(scaled-math.Round(scaled)) < 1e-9 {
			return places
		}
	}
	return usual
}

// The least amounts that [Millions] shows in millions, and in whole millions. They allow for rounding.
const (
	LeastMillions      = 999_999.5
	LeastWholeMillions = 99.95e6
)

func millions(v float64) string {
	switch {
	case v >= LeastWholeMillions:
		return english.Sprintf("$%.0fm", v/1e6)
	case v >= LeastMillions:
		return english.Sprintf("$%.1fm", v/1e6)
	case v >= 1000:
		return english.Sprintf("$%.0f", v)
	}
	return Dollars.unsigned(v)
}

// perShare writes cents, and up to six decimal places where they are needed: $0.33, $0.0325, $0.000392.
func perShare(v float64) string {
	dollars, decimals, _ := strings.Cut(english.Sprintf("$%.6f", v), ".")
	if len(decimals) < 2 { // it is infinite
		return dollars
	}
	return dollars + "." + decimals[:2] + strings.TrimRight(decimals[2:], "0")
}

// Role is what a cell is to its table or [Calculation].
type Role uint8

// The roles.
const (
	Plain Role = iota
	Input      // the reader may change it
	Heading
	Title
	Warning
	Strong // it stands out in a table
)

// Cell is text, or a number that may be absent. Its small fields are together, since there can be millions.
type Cell struct {
	Text    string
	Words   string // shown to a report's readers in place of Text, if that is an identifier
	Marks   string // footnote markers, such as [1]
	Value   *float64
	Formula string // that gives Value

	Number bool
	Style  Style
	Role   Role
}

// Of returns a number's cell. NaN is absent.
func (s Style) Of(v float64) Cell { return s.Maybe(&v) }

// Maybe is Of for a number that may be nil.
func (s Style) Maybe(v *float64) Cell {
	if v != nil && math.IsNaN(*v) {
		v = nil
	}
	return Cell{Value: v, Style: s, Number: true}
}

// String is the cell as people see it.
func (c Cell) String() string {
	shown := c.Text
	switch {
	case c.Style == Written:
	case c.Value != nil:
		shown = c.Style.Format(*c.Value)
	case c.Number:
		shown = "–"
	}
	return strings.TrimSpace(shown + " " + c.Marks)
}

// Text returns a cell of text.
func Text[T ~string](s T) Cell { return Cell{Text: string(s)} }

// Whole returns the cell of a count.
func Whole(n int) Cell { return Count.Of(float64(n)) }

// Formatted returns a number's cell that people see as the given text, such as "+$47m". Formats that hold data keep the number.
func Formatted(text string, v float64) Cell {
	return Cell{Text: text, Value: &v, Style: Written, Number: true}
}

// Blank returns an empty cell for a column of numbers.
func Blank() Cell { return Cell{Style: Written, Number: true} }

// YesNo returns a cell that says yes or no.
func YesNo(b bool) Cell {
	if b {
		return Text("yes")
	}
	return Text("no")
}
