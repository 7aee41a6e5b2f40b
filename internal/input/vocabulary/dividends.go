package vocabulary

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const credits = `(franking|imputation|imputed|(tax )?credits?|tax offsets?)\b`

var (
	clauseBreak    = regexp.MustCompile(`[;|]|\. +[A-Z]`)
	includesCredit = regexp.MustCompile(
		`\b(inc|incl|includ\w+|inclusive of|plus|gross of) (\w+ ){0,3}` + credits +
			`|\b(with|after adding) (\w+ ){0,2}credits? (added|included)` +
			`|\b` + credits + ` (\w+ ){0,2}(included|inclusive|added)\b|\bgross(ed)? ?up\b`,
	)
	grossAmount = regexp.MustCompile(
		`^gross$|\bgross (cash )?(div\w*|dvd|dps|amounts?|amt|distributions?|basis|per share)\b|` +
			`\b(div\w*|dps|amounts?|distributions?|basis|are|is|shown|stated|quoted|reported|share) gross\b`,
	)
	// notOfAmounts marks a denial, or talk of some other figure or of what the table lists.
	notOfAmounts = regexp.MustCompile(
		`\b(not|no|never|[a-z]+n t|exclud\w+|excl|exclusive|net of|without|before (\w+ )?(franking|gross)|` +
			`yields?|returns?|withholding|to gross|columns?|franking (levels?|percent\w*|rates?|details|data|information))\b`,
	)
)

// SaysGross reports whether text says that dividends are stated with their franking credits added.
func SaysGross(text string) bool {
	text = clauseBreak.ReplaceAllStringFunc(text, func(found string) string { return "\n" + found[len(found)-1:] })
	for clause := range strings.SplitSeq(text, "\n") {
		clause = plainWords(strings.ReplaceAll(clause, "+", " plus "))
		saysSo := includesCredit.MatchString(clause) || grossAmount.MatchString(clause)
		if saysSo && !notOfAmounts.MatchString(clause) {
			return true
		}
	}
	return false
}

var (
	estimate = regexp.MustCompile(
		`\b(est|estimat\w+|forecast\w*|fcst|project(ed|ion)|predicted|indicat(ive|ed)|provisional|prelim\w*|` +
			`expected|anticipated|proposed|tentative|unconfirmed|not confirmed|to be confirmed|tbc|approx\w*|` +
			`superseded|replaced)\b`,
	)
	confirmed = regexp.MustCompile(`^(is )?(confirmed|actual)( flag)?$`)
	revision  = regexp.MustCompile(
		`\b(revis\w+|amend\w+|correct(ed|ion|s)|updat\w+|restat\w+|replaces|supersedes|previous\w*|was|actual)\b`,
	)
	parts = []namedPattern{
		{name: SpecialPart, form: regexp.MustCompile(`\b(special|spec|spl|extra\w*|supplement\w*|bonus)\b`)},
		{name: FinalPart, form: regexp.MustCompile(`\b(final|fin|fnl)\b`)},
		{name: "interim", form: regexp.MustCompile(`\b(interim|int)\b`)},
	}
)

// Two results of [PartOf].
const (
	SpecialPart = "special" // paid on top of the usual dividend
	FinalPart   = "final"
)

// PartOf returns "special", "final" or "interim" if a description says which, and otherwise "".
func PartOf(description string) string { return firstMatch(plainWords(description), parts) }

// SaysEstimate reports whether a short label marks a dividend's amount as provisional.
func SaysEstimate(text string) bool {
	const fewWords = 4
	words := plainWords(text)
	return len(Words(text)) <= fewWords && estimate.MatchString(words) && !revision.MatchString(words) &&
		!AboutReinvestment(text) && !strings.Contains(words, "date")
}

// AsksIfConfirmed reports whether a heading over yes and no asks if a dividend is confirmed.
func AsksIfConfirmed(heading string) bool { return confirmed.MatchString(plainWords(heading)) }

// SpeaksOfRevision reports whether text suggests that its dividend has another version.
func SpeaksOfRevision(text string) bool {
	words := plainWords(text)
	return (revision.MatchString(words) || estimate.MatchString(words)) && !AboutReinvestment(text)
}

const percentage = `(\d\d(?:[.,]\d+)?) ?(?:%|pc\b|pct\b|per ?cent\b)`

var (
	taxRates = regexp.MustCompile(
		`\b(?:tax|ctr|base rate entity|(?:company|corporate|imputation) rate)\b[^\d%;]{0,30}` + percentage +
			`|\b` + percentage + ` (?:\w+ ){0,2}(?:tax|ctr)\b`,
	)
	frankedAt    = regexp.MustCompile(`(?:@|\bat\b|(?:fully|100 ?%) franked ?\()(?: a| the)?(?: rate of)? ?` + percentage)
	franking     = regexp.MustCompile(`frank|\bfr(an)?kd?\b|\bff\b|imput|^@`)
	anotherTax   = regexp.MustCompile(`withh|\bwht\b|\bnz\b|new zealand|deferred|\btax.?free|yield|marginal`)
	discountRate = regexp.MustCompile(percentage + ` disc`)
)

// TaxRatesIn returns the percentages that a note gives as the tax rate of a franked dividend.
// "Franked at 25%" does not count where 25 is the franked percentage.
func TaxRatesIn(note string, frankingPct float64) []float64 {
	note = discountRate.ReplaceAllString(Lower(note), "")
	if anotherTax.MatchString(note) {
		return nil
	}
	rates := percentagesIn(note, taxRates)
	if franking.MatchString(note) {
		isShare := func(rate float64) bool { return rate == frankingPct }
		rates = append(rates, slices.DeleteFunc(percentagesIn(note, frankedAt), isShare)...)
	}
	slices.Sort(rates)
	return slices.Compact(rates)
}

func percentagesIn(text string, form *regexp.Regexp) []float64 {
	var found []float64
	for _, groups := range form.FindAllStringSubmatch(text, -1) {
		digits := strings.ReplaceAll(strings.Join(groups[1:], ""), ",", ".")
		value, _ := strconv.ParseFloat(digits, 64) // the pattern has checked the digits
		found = append(found, value)
	}
	return found
}
