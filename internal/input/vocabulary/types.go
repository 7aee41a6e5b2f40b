package vocabulary

import (
	"regexp"
	"strings"
)

// namedPattern is a pattern for lower-case text, with the usual name for what it matches.
type namedPattern struct {
	form *regexp.Regexp
	name string
}

func firstMatch(text string, list []namedPattern) string {
	for _, n := range list {
		if n.form.MatchString(text) {
			return n.name
		}
	}
	return ""
}

var (
	// notCash is a cancellation, a split, a rights issue, a return of capital, or a payment in shares.
	notCash = regexp.MustCompile(
		`\b(cancel\w*|omit\w*|withdr[ae]wn?|revoked|rescinded|discontinued|deleted|suspended|void\w*)\b|` +
			`\b(splits?|splf|splr|sub ?division|consolidat\w+|reconstruction)\b|` +
			`\b(rights?|rhts|entitlements?|renounceable)\b|` +
			`\b((return|reduction|repayment|distribution) of cap\w*|` +
			`cap(ital)? (return|reduction|repayment|distribution)|ret of cap\w*|roc|buy ?back|liquidation)\b|` +
			`^bonus$|\b(bonus (issue|shares?)|(stock|share) div\w*|scrip|in specie|in kind|` +
			`non cash|spin ?off|de ?merger|capitali[sz]ation issue)\b`,
	)
	cash = regexp.MustCompile(
		`\b(interim|int|final|fin|special|spec|regular|ordinary|normal|standard|cash|extra\w*|supplement\w*|` +
			`annual|semi|half|yearly|quarter\w*|qtr|month\w*|irregular|income|` +
			`div|dividend|distribution|dist|preference|preferred|` +
			`[ifsqmhy]\d?|\d[hq]|yr|cd|sc|dvca|bonus dividend|paid|declared|confirmed|announced|active)\b`,
	)
	reinvestment = regexp.MustCompile(
		`\b(d ?r ?(i ?)?p|b ?[so] ?p|d ?s ?s ?p|dsp|(div)?re ?inv\w*|plans?|` +
			`(scrip|share|stock) (dividend )?(alternative|option|election))\b`,
	)
	// aboutEntitlement marks a note on which shares get a dividend, which may name the issue that made them.
	aboutEntitlement = regexp.MustCompile(`\b(not|also) (entitled|eligible|rank\w*|participat\w+)\b|` +
		`\brank(s|ing)? (for|equally|pari)\b`)
	dividendCancelled = regexp.MustCompile(
		`\b(dividend|div|distribution|payment) (and \w+ )?(is |was |has been )?(cancel+ed|withdrawn|revoked)\b`,
	)
)

// colourCode matches the remains of an ANSI colour code, in text that was copied from a terminal.
var colourCode = regexp.MustCompile(`\[[\d;]+m`)

func plainWords(cell string) string {
	return strings.Join(Words(colourCode.ReplaceAllString(cell, "")), " ")
}

// IsNotCash reports whether a description is of something other than a cash dividend.
func IsNotCash(description string) bool {
	words := plainWords(description)
	isOnlyOfPlan := AboutReinvestment(description) && !dividendCancelled.MatchString(words)
	return notCash.MatchString(words) && !isOnlyOfPlan && !aboutEntitlement.MatchString(words)
}

// IsCash reports whether a description is one of the usual ones for a cash dividend.
func IsCash(description string) bool { return cash.MatchString(plainWords(description)) }

// AboutReinvestment reports whether text refers to a plan to take shares for a cash dividend. The
// plan can be suspended or cancelled while the dividend stands.
func AboutReinvestment(text string) bool { return reinvestment.MatchString(plainWords(text)) }
