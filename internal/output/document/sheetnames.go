package document

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"
)

// SummarySheet is the name of the sheet that a workbook opens on.
const SummarySheet = "Summary"

// SheetNames is the set of names that are taken, in lower case, since a spreadsheet ignores case.
type SheetNames map[string]bool

// NewSheetNames starts with the summary's name, and the one name that Excel reserves.
func NewSheetNames() SheetNames {
	return SheetNames{"history": true, strings.ToLower(SummarySheet): true}
}

// Claim returns a valid name that no other sheet has, as close to the wanted one as it can be.
func (taken SheetNames) Claim(wanted string) string {
	valid := strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]`, r) || !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, wanted)
	valid = strings.Join(strings.Fields(valid), " ")
	name := withSuffix(valid, "")
	for number := 2; taken[strings.ToLower(name)]; number++ {
		name = withSuffix(valid, fmt.Sprint(" ", number))
	}
	taken[strings.ToLower(name)] = true
	return name
}

// withSuffix shortens a name to leave room for a suffix. A name cannot start or end with an apostrophe.
func withSuffix(name, suffix string) string {
	const longest = 31 // in UTF-16 code units
	letters := []rune(strings.Trim(name, "' "))
	for len(utf16.Encode(letters))+len(suffix) > longest {
		letters = letters[:len(letters)-1]
	}
	return cmp.Or(strings.Trim(string(letters), "' "), "Tables") + suffix
}
