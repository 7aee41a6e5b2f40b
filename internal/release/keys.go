package release

import (
	"embed"
	"fmt"
	"slices"
	"strings"
)

// keyFiles has one list for each released method, written by scripts/keys. Each line is a heading, a colon and
// some names. The heading is a field of results.json or the ledger's file, and the names are the keys in it;
// or it is one of those below.
//
//go:embed keys/*.txt
var keyFiles embed.FS

// The headings of a list of keys that are not fields.
const (
	LedgerHeading   = "events.csv"
	WarningsHeading = "warning codes" // followed by " in FIELD" where that field could hold only some of them
	ChecksHeading   = "data checks"
	ValuesHeading   = "values of " // followed by the field of a setting
)

// Keys is all that a release could write: keys, ledger columns, warning codes, data checks and choices of settings.
// Whatever it does not list came with a later release. The current method's is nil, and has everything.
type Keys map[string][]string

// Keys returns the method's list.
func (m Method) Keys() Keys {
	text, err := keyFiles.ReadFile(fmt.Sprintf("keys/method-%d.txt", m))
	if err != nil || m.IsCurrent() {
		return nil
	}
	return ParseKeys(string(text))
}

// ParseKeys reads a list as scripts/keys writes it.
func ParseKeys(text string) Keys {
	keys := Keys{}
	for line := range strings.Lines(text) {
		heading, names, _ := strings.Cut(line, ":")
		keys[heading] = strings.Fields(names)
	}
	return keys
}

// Has reports whether the release could write a key in a field, as "theta" in "summary". A field that is not listed,
// such as a table of weights by id, can have any key.
func (k Keys) Has(field, name string) bool {
	names, isListed := k[field]
	return !isListed || slices.Contains(names, name)
}

// HasColumn reports whether the release's ledger had the column.
func (k Keys) HasColumn(name string) bool { return k.Has(LedgerHeading, name) }

// HasCheck reports whether the release ran the data check.
func (k Keys) HasCheck(name string) bool { return k.Has(ChecksHeading, name) }

// HasValue reports whether the release accepted a value of a setting.
func (k Keys) HasValue(field, value string) bool { return k.Has(ValuesHeading+field, value) }

// HasWarning reports whether the release could give a warning in a field.
func (k Keys) HasWarning(field, code string) bool {
	return k.Has(WarningsHeading, code) && k.Has(WarningsHeading+" in "+field, code)
}
