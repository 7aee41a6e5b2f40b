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
	prices   // the same, beside other money that --unit is meant for
	percents // percentages or fractions, one or the other for the whole column
)

func (s cellType) isNumeric() bool { return s > dates }

func (s cellType) isMoney() bool { return s == money || s == prices }

// subject is what a column of money is about, as a title would put it.
type subject int

const (
	anySubject subject = iota
	ofDividends
	ofPrices
	ofTotals // caps, taxes and balances, which come in thousands or millions, and never in cents
	ofVolumes
)

// field is something that a file may have a column for. Its own name is the best heading for it.
type field struct {
	name     string
	sort     cellType
	subject  subject
	required bool
	meanings []vocabulary.Meaning
	// accepts, if set, can turn down a heading that has the right name, from what else it says.
	accepts func(heading string) bool
	// pattern, if set, matches further headings, by their vocabulary.Phrase. They rank after those that are listed.
	pattern *regexp.Regexp
}

func means(meanings ...vocabulary.Meaning) []vocabulary.Meaning { return meanings }

func datesField(name string, meanings ...vocabulary.Meaning) field {
	return field{name: name, sort: dates, meanings: meanings}
}

func numberField(name string, meanings ...vocabulary.Meaning) field {
	return field{name: name, sort: numbers, meanings: meanings}
}

func moneyField(name string, of subject, meanings ...vocabulary.Meaning) field {
	return field{name: name, sort: money, subject: of, meanings: meanings}
}

func (f field) onlyIf(accepts func(heading string) bool) field {
	f.accepts = accepts
	return f
}

func (f field) orMatching(pattern *regexp.Regexp) field {
	f.pattern = pattern
	return f
}

func (f field) needed() field {
	f.required = true
	return f
}

// lookup finds a heading among the field's names. key is its vocabulary.Key.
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
	case f.sort.isMoney() && saysPercent(heading): // a yield or a change, whatever it is called
		return name, false
	}
	return name, f.accepts == nil || f.accepts(heading)
}

// schema is the fields of one kind of table.
type schema struct {
	fields    []field
	oneOf     []string      // fields of which at least one is needed
	series    layout.Series // where the kind can be wide
	needsCode bool          // every row does: from a column, --code or the file's name
	bars      bool          // it can be a headerless end-of-day file
	snapshot  bool          // a file can be of one day, which --date, a title or its name gives
	foreign   string        // where amounts may be in other currencies, the field whose currency is that of its row

	// An unread column of figures gets a warning, unless the kind allows any or its heading is a harmless one.
	allowsUnread bool
	harmless     *regexp.Regexp // of a vocabulary.Phrase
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
	dateField      = datesField("date", vocabulary.Date).needed()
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
