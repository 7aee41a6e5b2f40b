package vocabulary

import (
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var (
	codeForm = regexp.MustCompile(`^(?:(?:ASX|XASX|AU) ?[:_-] ?)?\^?([A-Z\d]{2,8})` +
		`(\.(?:AX|AU|ASX|XASX)(?:\^[A-L]\d\d)?|[:_-](?:AX|AU|ASX)| A[UT]|[ ._]A[UT][ ._]EQUITY| INDEX)?$`)
	// Datastream writes A:CBAX, where the X is its own.
	datastreamForm = regexp.MustCompile(`^A:([A-Z\d]{3})X?$`)
	// fileWords are codes, or could be, that are also what people call a file.
	fileWords = strings.Fields("ASX EOD ALL NEW OLD RAW TMP OUT CSV TAX DIV CAP")
	// notCodes are longer words that could head a column or name a file.
	notCodes = strings.Fields("CAPS DATA PRICE PRICES INDEX DAILY TABLE EXPORT NAME NOTE NOTES CODE START END DATE DATES TIME " +
		"TICKER SYMBOL SOURCE FIELD PERIOD NULL")
)

// ParseCode reads an ASX code as vendors write it: CBA, cba, CBA.AX, ASX:CBA, A:CBAX or CBA AU Equity.
func ParseCode(cell string) (string, error) {
	text := strings.ToUpper(strings.Join(strings.Fields(cell), " "))
	m := codeForm.FindStringSubmatch(text)
	if m == nil {
		m = datastreamForm.FindStringSubmatch(text)
	}
	if m == nil {
		return "", fmt.Errorf("%.60q is not an ASX code, such as CBA, CBA.AX, ASX:CBA or CBA AU Equity", cell)
	}
	return m[1], nil
}

// IndexName is ParseCode for an index, which may have a name such as All Ordinaries instead.
func IndexName(cell string) string {
	if code, err := ParseCode(cell); err == nil {
		return code
	}
	return strings.ToUpper(cell)
}

// IsMarkedCode reports whether a word is a code with its exchange, as CBA.AX, and so can be nothing else.
func IsMarkedCode(word string) bool {
	code, err := ParseCode(word)
	if err != nil || len(code) == len(word) {
		return false
	}
	isPhrase := strings.HasSuffix(strings.ToUpper(word), " INDEX") && !strings.HasPrefix(word, code) // as "Price index"
	return !isPhrase && !slices.Contains(notCodes, code)
}

// LooksLikeCode is stricter than ParseCode, for a heading or a file name, which could be any word.
// Any three characters pass, since ALL, ASX and NAN are listed companies.
func LooksLikeCode(word string) bool {
	code, err := ParseCode(word)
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

// CodeInName returns the code in a file name such as CBA.AX.csv, or "". It is doubtful for a name
// such as all.csv.
func CodeInName(name string) (code string, doubtful bool) {
	name = strings.TrimSuffix(path.Base(filepath.ToSlash(name)), ".gz")
	name = strings.TrimSuffix(name, path.Ext(name))
	if !LooksLikeCode(name) {
		return "", false
	}
	code, _ = ParseCode(name) // LooksLikeCode has parsed it
	return code, name != code && slices.Contains(fileWords, strings.ToUpper(name))
}
