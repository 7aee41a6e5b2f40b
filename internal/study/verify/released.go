package verify

import (
	"embed"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/support/warning"
)

// keyFiles list, for each method that is no longer current, every key that its release could write. A
// line is a field of results.json, or the name of the ledger, and then the keys in it.
//
//go:embed keys/*.txt
var keyFiles embed.FS

// keySet holds the keys in each field. The nil set, that of the current method, has every key.
type keySet map[string][]string

func keysOf(method plan.Method) keySet {
	text, err := keyFiles.ReadFile(fmt.Sprintf("keys/method-%d.txt", method))
	if err != nil {
		return nil
	}
	keys := keySet{}
	for line := range strings.Lines(string(text)) {
		field, names, _ := strings.Cut(line, ":")
		keys[field] = strings.Fields(names)
	}
	return keys
}

func (k keySet) has(field, name string) bool { return k == nil || slices.Contains(k[field], name) }

// laterWarnings are those that the first release did not give.
var laterWarnings = []warning.Code{
	warning.OneFirm,
	warning.FewFirms,
	warning.FewFirmsWithCR2,
	warning.MixedWindows,
	warning.NoFitWithoutExclusions,
	warning.TableKeepsAnnouncementFilter,
	warning.TableLoosened,
}

// withoutLater leaves those out of the texts of some warnings.
func withoutLater(texts []json.RawMessage, details json.RawMessage) (earlier []json.RawMessage) {
	var warnings []warning.Warning
	_ = json.Unmarshal(details, &warnings) // a batch's warnings have none
	for i, text := range texts {
		if i >= len(warnings) || !slices.Contains(laterWarnings, warnings[i].Code) {
			earlier = append(earlier, text)
		}
	}
	return earlier
}

// withdrawnWarning matches a warning in the records of the releases, which have no codes.
var withdrawnWarning = regexp.MustCompile(`^the market value -?[\d.]+ is above the redemption rate [\d.]+ \([\w-]+\), ` +
	`which should bound it$`)

// releasedWarnings lines up two lists of warnings. It leaves out of wanted those that the record's method
// did not have, and out of found one that an erratum withdraws.
func (c *comparison) releasedWarnings(at place, found, wanted []json.RawMessage) (_, _ []json.RawMessage) {
	if c.released == nil {
		return found, wanted
	}
	if c.method == 1 && len(found) < len(wanted) {
		wanted = withoutLater(wanted, at.details)
	}
	i := slices.IndexFunc(found, func(w json.RawMessage) bool { return withdrawnWarning.MatchString(unquoted(w)) })
	if i >= 0 && len(found) > len(wanted) && at.field == "gamma.lines.warnings" {
		c.correct(redemptionWarning, at.item(i).difference(found[i], nil))
		found = slices.Delete(found, i, i+1)
	}
	return found, wanted
}
