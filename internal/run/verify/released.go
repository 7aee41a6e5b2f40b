package verify

import (
	"embed"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study"
	"example.com/gamma/warning"
)

// keyFiles list, for each method that is no longer current, every key that its release could write. A
// line is a field of results.json, or the name of the ledger, and then the keys in it.
//
//go:embed keys/*.txt
var keyFiles embed.FS

// keySet holds the keys in each field. The nil set, that of the current method, has every key.
type keySet map[string][]string

func keysOf(method release.Method) keySet {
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
	_ = json.Unmarshal(details, &warnings) // a list that lacks them keeps every text
	for i, text := range texts {
		if i >= len(warnings) || !slices.Contains(laterWarnings, warnings[i].Code) {
			earlier = append(earlier, text)
		}
	}
	return earlier
}

// releasedRedemptionWarnings returns each warning that a release would give of a market value above a redemption rate.
func releasedRedemptionWarnings(r *study.Result) (texts []string) {
	if r.Gamma == nil {
		return nil
	}
	const wording = "the market value %.3f is above the redemption rate %.3f (%s), which should bound it"
	for _, rate := range r.Figures() {
		for _, l := range r.Gamma.Lines {
			if rate.Redemption && l.Theta.View == gamma.MarketValue && l.Theta.Value > rate.Value {
				texts = append(texts, fmt.Sprintf(wording, l.Theta.Value, rate.Value, rate.ID))
			}
		}
	}
	return texts
}

// releasedWarnings lines up two lists of warnings. It leaves out of wanted those that the record's method
// did not have, and out of found one that an erratum withdraws.
func (c *comparison) releasedWarnings(at place, found, wanted []json.RawMessage) (_, _ []json.RawMessage) {
	if c.released == nil {
		return found, wanted
	}
	if c.method == 1 && len(found) < len(wanted) {
		wanted = withoutLater(wanted, at.details)
	}
	i := slices.IndexFunc(found, func(w json.RawMessage) bool { return slices.Contains(c.withdrawn, unquoted(w)) })
	if i >= 0 && len(found) > len(wanted) && at.field == "gamma.lines.warnings" {
		c.correct(redemptionWarning, at.item(i).difference(found[i], nil))
		found = slices.Delete(found, i, i+1)
	}
	return found, wanted
}
