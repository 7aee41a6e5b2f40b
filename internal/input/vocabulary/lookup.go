package vocabulary

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

var (
	word      = regexp.MustCompile(`[\pL\d]+`)
	unitWords = strings.Fields(
		"a au aud usd nzd gbp eur us nz in c cents cent cps m mn million millions bn billion billions " +
			"000 000s thousands dollars pct percent percentage dd mm yy yyyy",
	)
	units = []namedPattern{
		{form: regexp.MustCompile(`\b(cents|cps|cpu|c)\b|¢|(^|[^r] |\()cent\b`), name: "cents"},
		{form: regexp.MustCompile(`\b(a?m|mn|millions?)\b`), name: "millions"},
		{form: regexp.MustCompile(`\b(bn|billions?)\b`), name: "billions"},
		{form: regexp.MustCompile(`\b(000s?|thousands)\b`), name: "thousands"},
		{form: regexp.MustCompile(`\$|\b(aud|dollars)\b`), name: "dollars"},
	}
	titleUnits = []namedPattern{
		{form: regexp.MustCompile(`\b(cents|cps|cpu)\b|¢|.\(a?c\)$|\bc ?(/|per )(share|unit|security)`), name: "cents"},
		{form: regexp.MustCompile(`(\$|\baud) ?(m|mn|mill?)\b|\bmillions?\b|\(m\)`), name: "millions"},
		{form: regexp.MustCompile(`(\$|\baud) ?(b|bn)\b|\bbillions?\b`), name: "billions"},
		{form: regexp.MustCompile(`(\$|\baud) ?['’]?(000s?|k)\b|['’(]000s?\b|\bthousands?\b`), name: "thousands"},
		{form: regexp.MustCompile(`\bin (a?\$|dollars)|\(a?\$( per \w+)?\)`), name: "dollars"},
	}
	perShare = regexp.MustCompile(`(cents|¢|\$|\bc|\baud|dollars) ?(per |/ ?)(share|unit|security|sh)\b|\bper cent\b`)
)

// Lower returns a heading in lower case, with spaces for underscores.
func Lower(heading string) string { return strings.ReplaceAll(strings.ToLower(heading), "_", " ") }

var (
	joinedScale   = regexp.MustCompile(`\b(aud|usd|nzd|gbp|eur)(m|mn|bn|000s?)\b`)
	perShareWords = regexp.MustCompile(`(\bper |/ ?)(share|unit|security|sh)\b`)
)

// splitScale is Lower, with a space between a currency and its scale: "usd m" for USDm.
func splitScale(heading string) string { return joinedScale.ReplaceAllString(Lower(heading), "$1 $2") }

// Words returns the words of a heading, in lower case.
func Words(heading string) []string { return word.FindAllString(Lower(heading), -1) }

// Key is a heading without its case, punctuation and units.
func Key(heading string) string {
	named := slices.DeleteFunc(Words(perShare.ReplaceAllString(splitScale(heading), " ")), func(w string) bool {
		return slices.Contains(unitWords, w)
	})
	if len(named) == 0 {
		named = Words(heading)
	}
	return strings.Join(named, "")
}

// Unit returns the unit of money that a heading names, or "".
func Unit(heading string) string {
	if len(heading) == 1 && heading != "$" { // a lone C is the close, not cents
		return ""
	}
	return firstMatch(splitScale(heading), units)
}

// UnitInTitle is Unit for one clause of a title, in lower case, where a lone letter is seldom a unit.
func UnitInTitle(clause string) string { return firstMatch(clause, titleUnits) }

// Name is one known heading.
type Name struct {
	Rank     int    // among the names of its meaning; the lowest is best
	Fallback bool   // it is one vendor's own name, so a common name is preferred to it with no warning
	Unit     string // the unit that the vendor always uses, but does not state
}

var names = sync.OnceValue(func() map[Meaning]map[string]Name {
	byMeaning := map[Meaning]map[string]Name{}
	for i, from := range slices.Concat([]source{{headings: common}}, sources) {
		for meaning, list := range from.headings {
			if byMeaning[meaning] == nil {
				byMeaning[meaning] = map[string]Name{}
			}
			known := byMeaning[meaning]
			for heading := range strings.SplitSeq(list, ",") {
				key := Key(heading)
				if _, taken := known[key]; !taken {
					known[key] = Name{Rank: len(known), Fallback: i > 0, Unit: from.units[meaning]}
				}
			}
		}
	}
	return byMeaning
})

// Lookup finds the [Key] of a heading among the names of some meanings. An earlier meaning ranks first.
func Lookup(key string, meanings ...Meaning) (Name, bool) {
	before := 0
	for _, meaning := range meanings {
		name, known := names()[meaning][key]
		if known {
			name.Rank += before
			return name, true
		}
		before += len(names()[meaning])
	}
	return Name{}, false
}

// Means reports whether a heading is a name for one of the meanings.
func Means(heading string, meanings ...Meaning) bool {
	_, known := Lookup(Key(heading), meanings...)
	return known
}

// IsKnown reports whether a heading is a name for anything.
func IsKnown(heading string) bool {
	key := Key(heading)
	for _, known := range names() {
		if _, found := known[key]; found {
			return true
		}
	}
	return false
}

var vendorError = regexp.MustCompile(
	`(?i)^(\$\$"?ER|#ERROR|#N/A (invalid|field|sec|fld|requesting|review|daily|limit|auth|history)|` +
		`unable to (collect|resolve)|the record could not|access denied|retrieving|invalid (ric|security|code|field))`,
)

// IsVendorError reports whether a cell is a data service's error message.
func IsVendorError(cell string) bool {
	return cell != "" && (cell[0] < '0' || cell[0] > '9') && vendorError.MatchString(cell)
}

var noQuote = regexp.MustCompile(`(?i)^(suspended|susp\.?|delisted|halted|trading halt)$`)

// IsNoQuote reports whether a cell says, in place of a figure, that the security is not trading.
func IsNoQuote(cell string) bool {
	return cell != "" && cell[0] >= 'A' && noQuote.MatchString(cell)
}
