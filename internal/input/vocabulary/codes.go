package vocabulary

import (
	"path"
	"path/filepath"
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
			"TICKER SYMBOL SOURCE FIELD PERIOD NULL",
	)
)

// IndexName is ParseCode for an index, which may have a name such as All Ordinaries instead.
func IndexName(cell string) string {
	if code, err := evidence.ParseCode(cell); err == nil {
		return code
	}
	return strings.ToUpper(cell)
}

// IsMarkedCode reports whether a word is a code with its exchange, as CBA.AX, and so can be nothing else.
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
