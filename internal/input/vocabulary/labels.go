package vocabulary

import (
	"regexp"
	"strings"
)

// This file recognises the labels that say how one row of dividends relates to the others.

const partName = `(ordinary|ord|regular|normal|final|interim|special|spec|extra|bonus)( (dividend|div)s?)?`

var (
	total = regexp.MustCompile(`^((grand|sub) ?)?totals?\b|^(\w+ ){1,2}total$|` +
		`^(sum|tot|ttl|all|overall|combined|aggregated?)\b`)
	joinedParts  = regexp.MustCompile(`^` + partName + `( (and|plus|with|inc|incl|includ\w+) ` + partName + `)+$`)
	joiningSigns = strings.NewReplacer("+", " and ", "&", " and ")
	wholeYear    = regexp.MustCompile(`^((full|whole|financial) year|annual|year|fy|ytd|(12|twelve) months)( (dividend|div|dps)s?)?$`)
	includedPart = regexp.MustCompile(`^(of which|o w|thereof|whereof)\b|\b(included|incl) (above|in (the )?` + partName + `)$`)
)

// LabelsTotal reports whether a short label marks its row as the total of others, as "Total" and "Final + special" do.
// A note that quotes a figure does not.
func LabelsTotal(cell string) bool {
	const maxWords = 6
	if len(Words(cell)) > maxWords || strings.ContainsAny(cell, "0123456789") {
		return false
	}
	words := plainWords(joiningSigns.Replace(cell))
	if strings.HasPrefix(words, "all ") {
		return strings.HasPrefix(words, "all div")
	}
	return total.MatchString(words) || joinedParts.MatchString(words)
}

// LabelsWholeYear reports whether a label is such as "Full year".
func LabelsWholeYear(cell string) bool { return wholeYear.MatchString(plainWords(cell)) }

// LabelsIncludedPart reports whether a label is such as "of which special". A note that quotes a figure is not.
func LabelsIncludedPart(cell string) bool {
	return !strings.ContainsAny(cell, "0123456789") && includedPart.MatchString(plainWords(cell))
}

var furtherAmount = regexp.MustCompile(`(\+|\b(plus|also|additional|further|excl|exclud\w+))\.? ?(an? )?` +
	`((special|extra|bonus)\b[^\d;]{0,20}\d|\$?\.?\d[\d.]* ?(\w+ ){0,3}(special|extra|bonus)\b)`)

// NotesFurtherAmount reports whether a note gives cash that is not in its row's amount, as "plus 5c special" does.
func NotesFurtherAmount(note string) bool { return furtherAmount.MatchString(Lower(note)) }

// otherSecurities match a whole label, or the end of a security's name. "Preferred Capital Limited" is a company.
var otherSecurities = []namedPattern{
	{
		name: "preference",
		form: regexp.MustCompile(`^(` + partName + ` )?pref(s|erence|erred)?( (dividend|div|distribution))?( ` + partName + `)?$|` +
			`\bpref(erence|erred)? (shares?|shs|stock|securities)( (dividend|div))?$`),
	},
	{name: "hybrid", form: regexp.MustCompile(`^hybrids?( (security|distribution))?$|\b(capital|convertible) notes?( \d+)?$`)},
}

// OtherSecurityIn returns "preference" or "hybrid" if a label or name is of such a security, and otherwise "".
// A sentence that only mentions one does not count.
func OtherSecurityIn(cell string) string {
	words := plainWords(cell)
	if words == "" || partOfSentence.MatchString(words) {
		return ""
	}
	return firstMatch(words, otherSecurities)
}

var partOfSentence = regexp.MustCompile(`\b(on|to|for|from|with|not|also|excl\w*|incl\w*|plus|before|after|see|of (the )?pref\w*)\b`)
