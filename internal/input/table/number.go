package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// Unit is what a cell says that its number counts.
type Unit string

// The units.
const (
	Bare    Unit = ""
	Dollars Unit = "$"
	Cents   Unit = "c"
	Percent Unit = "%"
)

// Number is a cell's number, held as its digits so that a change of unit is exact.
type Number struct {
	Unit   Unit
	Scaled bool // it had a suffix such as m or bn, which is applied
	// ShownIn is the power of ten by which a workbook's format divides the number to show it. The
	// number is the one that the cell holds.
	ShownIn  int
	digits   string
	exponent int
}

// Times10 returns the number × 10^power, rounded once.
func (n Number) Times10(power int) float64 {
	power += n.exponent
	if v, ok := Short(n.digits, power); ok {
		return v
	}
	text := n.digits
	if power != 0 {
		text += "e" + strconv.Itoa(power)
	}
	v, _ := strconv.ParseFloat(text, 64) // ParseNumber has checked the digits and the range
	return v
}

// Short returns a cell's number × 10^power, if the cell is only a few digits with at most one point, as
// nearly all are. The digits and the power of ten are then both exact, so the result is rounded once.
func Short(cell string, power int) (v float64, ok bool) {
	const (
		exactDigits = 15 // a float64 holds any integer of this many digits exactly
		exactPower  = 22 // and any power of ten up to this one
	)
	var digits int64
	points := 0
	for i := range len(cell) {
		switch digit := cell[i] - '0'; {
		case digit <= 9:
			digits = 10*digits + int64(digit)
		case cell[i] == '.':
			points++
			power -= len(cell) - 1 - i
		default:
			return 0, false
		}
	}
	switch {
	case points > 1, len(cell) == points, len(cell)-points > exactDigits, power < -exactPower, power > exactPower:
		return 0, false
	case power < 0:
		return float64(digits) / math.Pow10(-power), true
	}
	return float64(digits) * math.Pow10(power), true
}

// Step returns the value of the last digit written, × 10^power.
func (n Number) Step(power int) float64 {
	_, decimals, _ := strings.Cut(n.digits, ".")
	return math.Pow10(power + n.exponent - len(decimals))
}

// Missing reports whether a cell is one of the usual ways to say that there is no value.
func Missing(cell string) bool {
	if cell == "" {
		return true
	}
	if c := cell[0]; c >= '0' && c <= '9' {
		return false
	}
	switch strings.ToLower(cell) {
	case "na", "n/a", "n.a.", "#n/a", "#n/a n/a", "nan", "null", "none", `\n`, ".", "..", "np", "n.p.":
		return true
	}
	return false
}

// Dash reports whether a cell is a dash, which tables use for nil.
func Dash(cell string) bool {
	return cell != "" && (cell[0] < '0' || cell[0] > '9') && strings.Trim(cell, "-–—$ ") == "" &&
		strings.Trim(cell, "$ ") != ""
}

var (
	numberForm = regexp.MustCompile(
		`^([-+]?) ?([^\d.,+-]*?) ?([-+]?)([\d.,][\d.,' ]*?)(?:e([-+]?\d{1,3}))? ?([^\d.,+-]*)$`,
	)
	grouped = map[byte]*regexp.Regexp{
		'.': regexp.MustCompile(`^(\d*|[1-9]\d{0,2}([,' ]\d{3})+)(\.\d*)?$`),
		',': regexp.MustCompile(`^(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d*)?$`),
	}
	typography = strings.NewReplacer("−", "-", "–", "-", "’", "'")
	units      = map[string]Unit{
		"":      Bare,
		"$":     Dollars,
		"a$":    Dollars,
		"$a":    Dollars,
		"au$":   Dollars,
		"aud":   Dollars,
		"aud$":  Dollars,
		"c":     Cents,
		"¢":     Cents,
		"cps":   Cents,
		"cpu":   Cents,
		"cent":  Cents,
		"cents": Cents,
		"%":     Percent,
	}
	multipliers = map[string]int{"k": 3, "m": 6, "mn": 6, "million": 6, "b": 9, "bn": 9, "billion": 9}
)

// plainNumber reports whether a cell is only digits, with at most one point among them.
func plainNumber(cell string) bool {
	points := 0
	for i := range len(cell) {
		if cell[i] == '.' {
			points++
		} else if cell[i] < '0' || cell[i] > '9' {
			return false
		}
	}
	return points <= 1 && len(cell) > points && len(cell) < 40
}

// The parts of a number, as numberForm captures them.
const (
	signPart = iota
	prefixPart
	secondSignPart // after the prefix, as in $-5
	bodyPart
	exponentPart
	suffixPart
)

// splitNumber returns the parts of a number, or nil if the cell is not one.
func splitNumber(cell string) []string {
	cell = typography.Replace(strings.ToLower(cell))
	if inner, ok := strings.CutPrefix(cell, "("); ok && strings.HasSuffix(inner, ")") {
		cell = "-" + inner[:len(inner)-1]
	}
	if digits, ok := strings.CutSuffix(cell, "-"); ok { // as some accounting systems write it
		cell = "-" + digits
	}
	if m := numberForm.FindStringSubmatch(cell); m != nil && len(cell) < 400 {
		return m[1:]
	}
	return nil
}

// scaleNotes follow the value of a workbook's cell whose format has one, two or three scaling commas.
var scaleNotes = []string{" (shown in thousands)", " (shown in millions)", " (shown in billions)"}

// IsShownScaled reports whether a cell's number has a [Number.ShownIn].
func IsShownScaled(cell string) bool {
	return slices.ContainsFunc(scaleNotes, func(note string) bool { return strings.HasSuffix(cell, note) })
}

// ErrOtherMark is the cause where a number has another decimal mark than its column.
var ErrOtherMark = errors.New("which the rest of the column uses")

// ParseNumber reads a cell whose decimal mark is '.' or ','.
func ParseNumber(cell string, mark byte) (Number, error) {
	if mark == '.' && plainNumber(cell) {
		return Number{digits: cell}, nil
	}
	for i, note := range scaleNotes {
		held, isScaled := strings.CutSuffix(cell, note)
		if !isScaled {
			continue
		}
		n, err := parseMarkedNumber(held, mark)
		n.ShownIn = 3 * (i + 1)
		if foreign, isForeign := errors.AsType[*ForeignError](err); isForeign {
			foreign.Amount.ShownIn = n.ShownIn
		}
		return n, err
	}
	return parseMarkedNumber(cell, mark)
}

// parseMarkedNumber reads a number with any sign, unit and thousands marks.
func parseMarkedNumber(cell string, mark byte) (Number, error) {
	parts := splitNumber(cell)
	if parts == nil || !strings.ContainsAny(parts[bodyPart], "0123456789") || len(parts[signPart]+parts[secondSignPart]) > 1 {
		return Number{}, fmt.Errorf("%q is not a number", cell)
	}
	prefix := parts[prefixPart]
	body := parts[bodyPart]
	suffix := parts[suffixPart]
	if currency := foreignMark(prefix, suffix); currency != "" {
		return Number{}, foreignAmount(cell, currency, parts, mark)
	}
	var n Number
	n.exponent, n.Scaled = multipliers[suffix]
	if n.Scaled {
		suffix = ""
	}
	prefixUnit, knownPrefix := units[prefix]
	suffixUnit, knownSuffix := units[suffix]
	n.Unit = max(prefixUnit, suffixUnit)
	unitsConflict := prefixUnit != Bare && suffixUnit != Bare && prefixUnit != suffixUnit
	if !knownPrefix || !knownSuffix || unitsConflict {
		return Number{}, fmt.Errorf("%q is not a number", cell)
	}
	if !grouped[mark].MatchString(body) {
		return Number{}, fmt.Errorf("%q is not a number with %q as its decimal mark, %w",
			cell, string(mark), ErrOtherMark)
	}
	n.digits = parts[signPart] + parts[secondSignPart] + strings.Map(func(r rune) rune {
		if r == rune(mark) {
			return '.'
		} else if r < '0' || r > '9' {
			return -1
		}
		return r
	}, body)
	exponent, _ := strconv.Atoi(parts[exponentPart]) // "" is zero
	n.exponent += exponent
	if math.Abs(n.Times10(0)) > 1e30 {
		return Number{}, fmt.Errorf("%q is too large", cell)
	}
	return n, nil
}

func foreignMark(prefix, suffix string) string {
	_, knownPrefix := units[prefix]
	_, knownSuffix := units[suffix]
	if knownPrefix && knownSuffix { // the usual case, which needs no regular expression
		return ""
	}
	return cmp.Or(ForeignCurrency(prefix), ForeignCurrency(suffix))
}

// foreignAmount reads what is left of a cell without the mark of its currency.
func foreignAmount(cell, currency string, parts []string, mark byte) error {
	sign := parts[signPart] + parts[secondSignPart]
	body := parts[bodyPart]
	suffix := parts[suffixPart]
	if ForeignCurrency(suffix) != "" {
		suffix = centsLiteral.FindString(suffix)
	}
	amount, err := ParseNumber(sign+body+suffix, mark)
	if err != nil {
		return fmt.Errorf("%q is not a number", cell)
	}
	return &ForeignError{Cell: cell, Currency: currency, Amount: amount}
}

// IsNumber reports whether a cell is a number under either decimal mark, in any currency.
func IsNumber(cell string) bool {
	for _, mark := range []byte(".,") {
		_, err := ParseNumber(cell, mark)
		if _, foreign := errors.AsType[*ForeignError](err); foreign || err == nil {
			return true
		}
	}
	return false
}

// NumberSurvey gathers what a column's cells say about its decimal mark.
type NumberSurvey struct {
	points, commas int
	Ambiguous      string // a cell such as 1,234 that reads differently under each mark
}

// Add looks at one cell.
func (s *NumberSurvey) Add(cell string) {
	if plainNumber(cell) { // the usual case, which needs no regular expression
		before, after, hasPoint := strings.Cut(cell, ".")
		switch {
		case len(after) == 3 && len(before) >= 1 && len(before) <= 3 && cell[0] != '0':
			s.Ambiguous = cell
		case hasPoint:
			s.points++
		}
		return
	}
	parts := splitNumber(cell)
	if parts == nil {
		return
	}
	body := parts[bodyPart]
	if !strings.ContainsAny(body, ".,") {
		return
	}
	point := grouped['.'].MatchString(body)
	comma := grouped[','].MatchString(body)
	switch {
	case point && comma:
		s.Ambiguous = cell
	case point:
		s.points++
	case comma:
		s.commas++
	}
}

// Mark returns the decimal mark used by most of the unambiguous cells, or zero if there are none.
func (s NumberSurvey) Mark() byte {
	switch {
	case s.commas > s.points:
		return ','
	case s.points > 0:
		return '.'
	}
	return 0
}

// Grouped writes a count with commas between its thousands.
func Grouped(n int) string { return message.NewPrinter(language.English).Sprint(n) }
