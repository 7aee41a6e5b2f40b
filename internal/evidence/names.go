package evidence

import (
	"fmt"
	"regexp"
	"strings"

	"example.com/gamma/market"
)

var (
	// codePattern matches an optional exchange prefix, the code, and an optional vendor's suffix.
	codePattern = regexp.MustCompile(`^(?:(?:ASX|XASX|AU) ?[:_-] ?)?\^?([A-Z\d]{2,8})` +
		`(\.(?:AX|AU|ASX|XASX)(?:\^[A-L]\d\d)?|[:_-](?:AX|AU|ASX)| A[UT]|[ ._]A[UT][ ._]EQUITY| INDEX)?$`)
	// Datastream writes CBA as A:CBAX. The X is not part of the code.
	datastreamPattern = regexp.MustCompile(`^A:([A-Z\d]{3})X?$`)
)

// ParseCode reads an ASX code as vendors write it: CBA, cba, CBA.AX, ASX:CBA, A:CBAX or CBA AU Equity.
func ParseCode(cell string) (string, error) {
	text := strings.ToUpper(strings.Join(strings.Fields(cell), " "))
	match := codePattern.FindStringSubmatch(text)
	if match == nil {
		match = datastreamPattern.FindStringSubmatch(text)
	}
	if match == nil {
		return "", fmt.Errorf("%.60q is not an ASX code, such as CBA, CBA.AX, ASX:CBA or CBA AU Equity", cell)
	}
	return match[1], nil
}

// UnknownType is the security type of a blank cell.
const UnknownType = "unknown"

var securityTypes = []struct {
	pattern *regexp.Regexp
	name    string
}{
	{pattern: regexp.MustCompile(`stapled`), name: "stapled"},
	{pattern: regexp.MustCompile(`\bcdis?\b|chess dep`), name: "cdi"},
	{pattern: regexp.MustCompile(`\betfs?\b|exchange.traded`), name: "etf"},
	{pattern: regexp.MustCompile(`\b(units?|trust)\b`), name: "trust"},
	{
		pattern: regexp.MustCompile(`^(fully paid )?(ord|ordinary|fpo|common)\.?( fully paid)?( shares?| stock)?$`),
		name:    market.Ordinary,
	},
	{pattern: regexp.MustCompile(`^$`), name: UnknownType},
}

// SecurityTypeOf returns the usual name for a description of a security, or else the description.
func SecurityTypeOf(description string) string {
	description = strings.ToLower(strings.Join(strings.Fields(description), " "))
	for _, known := range securityTypes {
		if known.pattern.MatchString(description) {
			return known.name
		}
	}
	return description
}
