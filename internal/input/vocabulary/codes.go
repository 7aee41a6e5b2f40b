package vocabulary

import (
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
)

var (
	// fileWords are codes, or could be, that are also what people call a file.
	fileWords = strings.Fields("ASX EOD ALL NEW OLD RAW TMP OUT CSV TAX DIV CAP")
	// notCodes are longer words that could head a column or name a file.
	notCodes = strings.Fields(
		"CAPS DATA PRICE PRICES INDEX DAILY TABLE EXPORT NAME NOTE NOTES CODE START END DATE DATES TIME " +
			"TICKER SYMBOL SOURCE FIELD PERIOD NULL AS",
	)
)

// IndexName is ParseCode for an index, which may have a name such as All Ordinaries instead.
func IndexName(cell string) string {
	if code, err := evidence.ParseCode(cell); err == nil {
		return code
	}
	return strings.ToUpper(cell)
}

// IsMarkedCode reports whether a word is a code with its exchange, such as CBA.AX, and so cannot be an ordinary word.
func IsMarkedCode(word string) bool {
	code, err := evidence.ParseCode(word)
	if err != nil || len(code) == len(word) {
		return false
	}
	isPhrase := strings.HasSuffix(strings.ToUpper(word), " INDEX") && !strings.HasPrefix(word, code) // as "Price index"
	return !isPhrase && !slices.Contains(notCodes, code)
}

// LooksLikeCode is stricter than ParseCode, for a heading or a file name, which could be any word.
// Any three characters pass, since ALL, ASX and NAN are listed companies.
func LooksLikeCode(word string) bool {
	code, err := evidence.ParseCode(word)
	switch {
	case err != nil:
		return false
	case len(code) < len(word):
		return IsMarkedCode(word)
	case len(code) == 3:
		return true
	case len(code) > 6 || code != word || slices.Contains(notCodes, code) || strings.Trim(code, "0123456789") == "":
		return false
	}
	return !Means(word, Open, High, Close, Volume, Level, Cap, Aside)
}

// longCode is the forms of the ASX's codes of five or six letters: an issuer with a class of security
// (CBAPD) or a warrant (BHPIOA), and the traded metals.
var longCode = regexp.MustCompile(`^(...([PH].|[CDGNOR][A-D]|[IJKQSU-Z]..)|ETPM..|PMGOLD)$|\d`)

// HasCodeForm tells a code from a word in capitals, such as SANTOS, as far as its form can.
func HasCodeForm(code string) bool { return len(code) <= 4 || longCode.MatchString(code) }

const (
	otherExchanges = `NYSE|NASDAQ|AMEX|OTC|LSE|LON|NZX|NZE|TSX|TSE|HKEX|HKG|SGX|JSE|XNYS|XNAS|XLON|XNZE|XTSE|XHKG|XSES`
	otherCountries = `US|UN|UW|UQ|LN|NZ|CN|CT|HK|SP|JP|JT|GR|GY|FP|SJ`
)

var (
	otherExchange = regexp.MustCompile(`(?i)^(` + otherExchanges + `|` + otherCountries + `)$|` +
		`^(nasdaq|nyse |new york|london|new zealand|toronto|hong kong|singapore)`)
	// otherListing is the ways in which Bloomberg, Refinitiv, Yahoo, Google and Datastream mark one.
	otherListing = regexp.MustCompile(`\b[A-Z\d/]{1,8} ([B-Z][A-Z]|A[A-SV-Z]) (?i:equity)\b|` +
		`^[A-Z\d]{1,6} (` + otherCountries + `)$|` +
		`\b[A-Z\d]{2,6}\.(N|O|OQ|K|L|NZ|TO|HK|SI|US|DE|PA|J)($|[ .)])|` +
		`\b(` + otherExchanges + `): ?[A-Z\d]{1,6}\b|` +
		`^([CKUZ]:|@)[A-Z\d]{2,6}\b`)
)

// OtherListing returns the code of another exchange's security that text holds, as AAA US Equity, or "".
func OtherListing(text string) string {
	return strings.TrimRight(otherListing.FindString(text), " .)")
}

// IsOtherExchange reports whether a cell names a known exchange outside Australia.
func IsOtherExchange(cell string) bool { return otherExchange.MatchString(cell) }

var markedInText = regexp.MustCompile(`\b(ASX: ?[A-Z\d]{3,6}|[A-Z\d]{3,6}(\.AX| A[UT] (?i:equity)))\b`)

// CodesInText returns the codes that a title gives with their exchange, as in "Alpha Ltd (ASX:AAA)".
func CodesInText(text string) (codes []string) {
	for _, word := range markedInText.FindAllString(text, -1) {
		code, err := evidence.ParseCode(word)
		if err == nil && LooksLikeCode(code) && HasCodeForm(code) && strings.Trim(code, "0123456789") != "" {
			codes = append(codes, code)
		}
	}
	return codes
}

// CodeInName returns the code in a file name such as CBA.AX.csv, or "". It is doubtful for a name
// such as all.csv.
func CodeInName(name string) (code string, doubtful bool) {
	name = strings.TrimSuffix(path.Base(filepath.ToSlash(name)), ".gz")
	name = strings.TrimSuffix(name, path.Ext(name))
	if !LooksLikeCode(name) {
		return "", false
	}
	code, _ = evidence.ParseCode(name) // LooksLikeCode has parsed it
	return code, name != code && slices.Contains(fileWords, strings.ToUpper(name))
}
