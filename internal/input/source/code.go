package source

import (
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/market"
)

var (
	codeForm     = regexp.MustCompile(`^(?:(?:ASX|XASX|AU) ?[:_-] ?)?\^?([A-Z\d]{2,8})(\.(?:AX|AU|ASX|XASX)|[:-](?:AU|ASX)| A[UT]| A[UT] EQUITY| INDEX)?$`)
	notFileCodes = strings.Fields("ASX EOD ALL NEW OLD RAW TMP OUT CSV TAX DIV CAP CAPS DATA PRICE PRICES INDEX DAILY CLOSE OPEN HIGH VOLUME TABLE EXPORT")
)

// ParseCode reads an ASX code as vendors write it: CBA, cba, CBA.AX, ASX:CBA or CBA AU Equity.
func ParseCode(cell string) (string, error) {
	m := codeForm.FindStringSubmatch(strings.ToUpper(strings.Join(strings.Fields(cell), " ")))
	if m == nil {
		return "", fmt.Errorf("%.60q is not an ASX code, such as CBA, CBA.AX, ASX:CBA or CBA AU Equity", cell)
	}
	return m[1], nil
}

// Name is ParseCode for an index, which may have a name such as All Ordinaries instead.
func Name(cell string) string {
	if code, err := ParseCode(cell); err == nil {
		return code
	}
	return strings.ToUpper(cell)
}

// looksLikeCode is stricter than ParseCode, for a header or a file name, which could be any word.
func looksLikeCode(word string) bool {
	code, err := ParseCode(word)
	if err != nil || slices.Contains(notFileCodes, code) {
		return false
	}
	return len(code) == 3 || len(code) < len(word) || len(code) <= 6 && code == word && strings.Trim(code, "0123456789") != ""
}

// CodeInName returns the code in a file name such as CBA.AX.csv, or "".
func CodeInName(name string) string {
	name = strings.TrimSuffix(path.Base(filepath.ToSlash(name)), ".gz")
	if name = strings.TrimSuffix(name, path.Ext(name)); !looksLikeCode(name) {
		return ""
	}
	code, _ := ParseCode(name)
	return code
}

var securityTypes = []struct {
	form *regexp.Regexp
	name string
}{
	{regexp.MustCompile(`stapled`), "stapled"},
	{regexp.MustCompile(`\bcdis?\b|chess dep`), "cdi"},
	{regexp.MustCompile(`\betfs?\b|exchange.traded`), "etf"},
	{regexp.MustCompile(`\b(units?|trust)\b`), "trust"},
	{regexp.MustCompile(`^(fully paid )?(ord|ordinary|fpo|common)\.?( fully paid)?( shares?| stock)?$`), market.Ordinary},
	{regexp.MustCompile(`^$`), "unknown"},
}

// SecurityType returns the usual name for a description of a security, or else the description.
func SecurityType(description string) string {
	description = strings.ToLower(strings.Join(strings.Fields(description), " "))
	for _, t := range securityTypes {
		if t.form.MatchString(description) {
			return t.name
		}
	}
	return description
}
