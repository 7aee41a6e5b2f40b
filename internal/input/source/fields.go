package source

import (
	"regexp"
	"strings"

	"example.com/gamma/internal/input/layout"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
)

// cellType is the type of a column's values, which decides what the survey of the column looks for.
type cellType int

const (
	words cellType = iota
	dates
	numbers
	money    // dollars, unless the title, the header, the cells or --unit say otherwise
	prices   // like money, but --unit does not apply to it
	percents // percentages or fractions, one or the other for the whole column
)

func (s cellType) isNumeric() bool { return s != words && s != dates }

func (s cellType) isMoney() bool { return s == money || s == prices }

// subject is what a column's amounts measure. A title may give a unit for only one subject.
type subject int

const (
	anySubject subject = iota
	ofDividends
	ofPrices
	ofTotals // caps, taxes and balances, which come in thousands or millions, and never in cents
	ofVolumes
)

// field is a value that a file may have a column for. A heading equal to its name is the best match.
type field struct {
	name     string
	cellType cellType
	subject  subject
	required bool
	meanings []vocabulary.Meaning
	// accepts, if set, can reject a heading that has the right name, because of its other words.
	accepts func(heading string) bool
	// pattern, if set, matches further headings, by their vocabulary.Phrase. They rank after those that are listed.
	pattern *regexp.Regexp
}

func means(meanings ...vocabulary.Meaning) []vocabulary.Meaning { return meanings }

func datesField(name string, meanings ...vocabulary.Meaning) field {
	return field{name: name, cellType: dates, meanings: meanings}
}

func numberField(name string, meanings ...vocabulary.Meaning) field {
	return field{name: name, cellType: numbers, meanings: meanings}
}

func moneyField(name string, about subject, meanings ...vocabulary.Meaning) field {
	return field{name: name, cellType: money, subject: about, meanings: meanings}
}

func (f field) onlyIf(accepts func(heading string) bool) field {
	f.accepts = accepts
	return f
}

func (f field) orMatching(pattern *regexp.Regexp) field {
	f.pattern = pattern
	return f
}

func (f field) asRequired() field {
	f.required = true
	return f
}

// lookup reports whether a heading names the field, and how well: a lower rank is a better match. key is the heading's
// vocabulary.Key.
func (f field) lookup(heading, key string) (vocabulary.Name, bool) {
	name, known := vocabulary.Lookup(key, f.meanings...)
	name.Rank++
	if key == strings.ReplaceAll(strings.TrimSuffix(f.name, "_pct"), "_", "") {
		name = vocabulary.Name{}
		known = true
	}
	if !known && f.pattern != nil && f.pattern.MatchString(vocabulary.Phrase(heading)) {
		const afterListed = 500
		name = vocabulary.Name{Rank: afterListed}
		known = true
	}
	switch {
	case !known:
		return name, false
	case f.cellType.isMoney() && saysPercent(heading): // a yield or a change, whatever it is called
		return name, false
	}
	return name, f.accepts == nil || f.accepts(heading)
}

// schema is the fields of one kind of table.
type schema struct {
	fields        []field
	oneOf         []string      // fields of which at least one is needed
	series        layout.Series // set if the file may have a column for each security
	needsCode     bool          // every row needs a code, from a column, --code or the file's name
	mayLackHeader bool          // the file may be an end-of-day price file with no header
	mayBeOneDay   bool          // the file may be for one day, which --date, a title or the file's name gives
	foreignField  string        // if amounts may be in other currencies, the field that sets its row's currency

	// An unread column of figures gets a warning, unless the kind allows any or its heading is a harmless one.
	allowsUnread bool
	harmless     *regexp.Regexp // matched against the heading's vocabulary.Phrase
}

func (s schema) names() (names []string) {
	for _, f := range s.fields {
		names = append(names, f.name)
	}
	return names
}

func (s schema) canBeWide() bool { return s.series.Name != "" }

var (
	codeField      = field{name: "code", meanings: means(vocabulary.Code)}
	dateField      = datesField("date", vocabulary.Date).asRequired()
	typeField      = field{name: "security_type", meanings: means(vocabulary.SecurityType)}
	currencyField  = field{name: "currency", meanings: means(vocabulary.Currency)}
	simulatedField = field{name: "simulated"}
)

var (
	percentWord = regexp.MustCompile(`%|\b(pct|percent|percentage|per cent)\b`)
	newZealand  = regexp.MustCompile(`\b(nz|nzd|new zealand)\b`)
	country     = regexp.MustCompile(`\b(us|nz)\b`)
)

func saysPercent(heading string) bool { return percentWord.MatchString(vocabulary.Lower(heading)) }

// notNewZealand rejects a heading for New Zealand's credits, which cannot be used against Australian tax.
func notNewZealand(heading string) bool { return !newZealand.MatchString(vocabulary.Lower(heading)) }

// foreignHeading returns the code of another currency that the heading of a column of money names, or "".
func foreignHeading(heading string) string {
	if len(heading) == 1 { // a lone P is the price, not pence
		return ""
	}
	if currency := table.ForeignCurrency(heading); currency != "" {
		return currency
	}
	if name := country.FindString(vocabulary.Lower(heading)); name != "" {
		return strings.ToUpper(name) + "D"
	}
	return ""
}
