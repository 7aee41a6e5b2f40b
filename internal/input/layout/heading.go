package layout

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
)

// Series says what a wide sheet may hold.
type Series struct {
	Name     string               // of the field under a heading that is only a code
	Meanings []vocabulary.Meaning // of the fields that a security's columns may be named for
	Indices  bool                 // its columns may be headed by names, which no security's can
}

func (s Series) isField(name string) bool { return vocabulary.Means(name, s.Meanings...) }

// heading is what one cell of a wide sheet's header says of its column.
type heading struct {
	code  string
	field string
	// hasExchange is set if the code names its exchange, and so cannot be an ordinary word.
	hasExchange bool
}

const headingPunctuation = ` ._-:/|,()[]'"`

var (
	bracketedUnit = regexp.MustCompile(`^(.+?) ?[(\[]([^()\[\]]+)[)\]]$`)
	rDigitCode    = regexp.MustCompile(`^X\d[A-Z\d]{2}\b`) // R puts an X before a name that starts with a digit
	// qualifiers are words that come before a field's name without being a code, as in "Bid price".
	qualifiers = strings.Fields("adj bid ask mid avg net cum day nav raw min max aud usd nzd eod tot log lag pre the")
)

// read takes a heading as a code, as a code with a field, or as neither.
func (s Series) read(cell string) heading {
	if code, ok := codeIn(cell); ok {
		return heading{code: code, hasExchange: vocabulary.IsMarkedCode(cell)}
	}
	if m := bracketedUnit.FindStringSubmatch(cell); m != nil && isUnit(m[2]) && !s.isField(m[1]) {
		if code, ok := codeIn(m[1]); ok {
			return heading{code: code, field: s.Name + " (" + m[2] + ")", hasExchange: vocabulary.IsMarkedCode(m[1])}
		}
	}
	if s.isField(cell) {
		return heading{}
	}
	if h, ok := s.readIndex(cell); ok {
		return h
	}
	var best heading
	bestScore := 0
	for i, c := range cell {
		if !strings.ContainsRune(headingPunctuation, c) {
			continue
		}
		left := strings.Trim(cell[:i], headingPunctuation)
		right := strings.Trim(cell[i:], headingPunctuation)
		for _, parts := range []struct{ code, field string }{{code: left, field: right}, {code: right, field: left}} {
			h, score := s.pair(parts.code, parts.field)
			if score > bestScore {
				best = h
				bestScore = score
			}
		}
	}
	return best
}

// pair scores one way of splitting a heading into a code and a field. Zero means that the split is not valid.
func (s Series) pair(word, field string) (heading, int) {
	code, ok := codeIn(word)
	if !ok || field == "" {
		return heading{}, 0
	}
	h := heading{code: code, field: field, hasExchange: vocabulary.IsMarkedCode(word)}
	name, currency, converted := strings.Cut(field, "~") // Datastream puts a currency after it
	if converted {
		h.field = inCurrency(strings.Trim(name, headingPunctuation), currency)
	}
	const knownField = 1000
	switch {
	case !h.hasExchange && slices.Contains(qualifiers, strings.ToLower(word)):
		return heading{}, 0
	case s.isField(h.field) || s.isField(name):
		return h, knownField + len(word)
	case h.hasExchange:
		return h, len(word)
	}
	return heading{}, 0
}

var indexHeading = regexp.MustCompile(`^(.+) - ([^~]+?)(?: ?\(?~(.+?)\)?)?$|^(\w{4,})\((PI|RI)\)(?:~(.+))?$`)

// readIndex reads an index's name and field, as in "ALL ORDINARIES - PRICE INDEX" or ASXAORD(PI).
func (s Series) readIndex(cell string) (heading, bool) {
	m := indexHeading.FindStringSubmatch(cell)
	if !s.Indices || m == nil || !s.isField(m[2]+m[5]) || s.isField(m[1]) {
		return heading{}, false
	}
	h := heading{code: vocabulary.IndexName(m[1] + m[4]), field: m[2] + m[5]}
	if currency := m[3] + m[6]; currency != "" {
		h.field = inCurrency(h.field, currency)
	}
	return h, true
}

func inCurrency(field, currency string) string {
	return field + " (" + cmp.Or(table.CurrencyOf(currency), currency) + ")"
}

// fieldAfterName returns what Datastream says that a column holds, as in "ALPHA - MARKET VALUE", or "".
func (s Series) fieldAfterName(cell string) string {
	at := strings.LastIndex(cell, " - ")
	if at < 0 {
		return ""
	}
	field := cell[at+len(" - "):]
	if field == "MARKET VALUE" {
		return "MV" // Datastream's own name for it, which carries its unit
	}
	if s.isField(field) || vocabulary.Means(field, vocabulary.Accumulation, vocabulary.Level, vocabulary.Cap) {
		return field
	}
	return ""
}

func codeIn(word string) (string, bool) {
	if rDigitCode.MatchString(word) {
		word = word[1:]
	}
	if !vocabulary.LooksLikeCode(word) {
		return "", false
	}
	code, err := evidence.ParseCode(word)
	return code, err == nil
}

// headerRow is one row of a wide sheet's header, read cell by cell.
type headerRow struct {
	table.Row
	dates        []bool // by column
	headings     []heading
	label        string // the key of its first cell, if that is over the dates: "ticker", "name" or "currency"
	codes        int    // how many cells have one
	withExchange int    // how many of those codes name their exchange
	fields       int    // how many cells are the name of a field and nothing more
}

func (s Series) readRow(row table.Row, dates []bool) headerRow {
	r := headerRow{Row: row, dates: dates, headings: make([]heading, len(dates))}
	plainFields := 0 // that could not be a code, as LOW and VOL could
	upperCase := 0
	for i, cell := range row.Cells {
		if dates[i] && (isDateHeading(cell) || (i == 0 && s.read(cell).code == "")) {
			if i == 0 {
				r.label = vocabulary.Key(cell)
			}
			continue
		}
		h := s.read(cell)
		if s.isField(cell) && !h.hasExchange {
			r.fields++
			if h.code != cell || len(cell) != 3 {
				plainFields++
			}
		}
		if h.code != "" && strings.Contains(cell, h.code) {
			upperCase++
		}
		r.headings[i] = h
	}
	areFields := plainFields > 0 || s.areShortFields(r)
	for i, h := range r.headings {
		isTitleCaseAmongCodes := upperCase > 0 && isTitleCase(row.Cell(i))
		isWord := areFields || isTitleCaseAmongCodes || row.Cell(i) == "NA"
		switch {
		case h.hasExchange:
			r.withExchange++
			r.codes++
		case h.code != "" && isWord:
			r.headings[i] = heading{}
		case h.code != "":
			r.codes++
		}
	}
	return r
}

// areShortFields reports whether most of what could be a row's codes are fields, as PRC, VOL and RET are.
func (s Series) areShortFields(r headerRow) bool {
	var codes, fields, asides int
	for i, h := range r.headings {
		if h.code == "" {
			continue
		}
		codes++
		if s.isField(r.Cell(i)) {
			fields++
		} else if vocabulary.Means(r.Cell(i), vocabulary.Aside) {
			asides++
		}
	}
	areMostlyFields := fields > 0 && 2*(fields+asides) > codes
	areAllAsides := asides > 0 && asides == codes
	return areMostlyFields || areAllAsides
}

// isTitleCase distinguishes a word such as "Day" from the codes beside it.
func isTitleCase(word string) bool {
	return len(word) == 3 && word != strings.ToUpper(word) && word != strings.ToLower(word)
}

func isDateHeading(cell string) bool {
	unnumbered := strings.TrimRight(cell, "._0123456789") // pandas and R number a repeated name
	return vocabulary.Means(unnumbered, vocabulary.Date)
}

// holdsOnly reports whether the row has cells other than over the dates, and each passes the test.
func (r headerRow) holdsOnly(test func(column int) bool) bool {
	count := 0
	for i, cell := range r.Cells {
		if r.dates[i] || cell == "" {
			continue
		}
		if !test(i) {
			return false
		}
		count++
	}
	return count > 0
}

// isCurrencies reports whether the row gives each column's currency.
func (r headerRow) isCurrencies() bool {
	isLabelled := r.label == "currency" || vocabulary.Means(r.label, vocabulary.Currency)
	isCurrency := func(i int) bool { return table.CurrencyOf(r.Cells[i]) != "" }
	return isLabelled || (r.holdsOnly(isCurrency) && !isDateHeading(r.Cell(0)))
}

func (r headerRow) isUnits() bool {
	return r.holdsOnly(func(i int) bool { return isUnit(r.Cells[i]) && r.headings[i].field == "" })
}
