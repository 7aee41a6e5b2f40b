// Package verify sets a recorded run beside its recomputation. The record may be another party's, so only
// the recomputation is trusted: whatever it has must be in the record, and nothing else may be.
package verify

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"sync"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/run/compare"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study"
)

// The files of a record.
const (
	ResultFile = "results.json"
	LedgerFile = "events.csv"
)

// Difference is one value as recorded, and as recomputed. An absent one is "".
type Difference struct {
	File string `json:"file"`
	compare.Change

	field string // the key with no positions in it, as gamma.lines.warnings
}

// Correction is an erratum, with the recorded values that it changes.
type Correction struct {
	release.Erratum
	// ChangesEstimates is set where it changes an estimate, a γ or a dollar figure, and not only counts or words.
	ChangesEstimates bool         `json:"changes_estimates"`
	Differences      []Difference `json:"differences"`
}

// Outcome sorts the differences between a record and its recomputation.
type Outcome struct {
	// Differences are those that nothing explains.
	Differences []Difference `json:"differences"`
	Errata      []Correction `json:"errata"`
	// Unconfirmed are words of another version, and digests that rounding error can change.
	Unconfirmed []Difference `json:"unconfirmed_values"`
	// SameVersion is set where the record claims to be from this very program.
	SameVersion bool `json:"-"`
	// Exact is set where no number differs at all, not even within the tolerance.
	Exact bool `json:"-"`
}

// Holds reports whether every estimate, γ and dollar figure is as recorded, and nothing is unexplained.
func (o Outcome) Holds() bool {
	changesEstimates := func(c Correction) bool { return c.ChangesEstimates }
	return len(o.Differences) == 0 && !slices.ContainsFunc(o.Errata, changesEstimates)
}

// mostDifferences is where a comparison stops listing them.
const mostDifferences = 10_000

// comparison is the state of one walk over two records.
type comparison struct {
	Outcome
	keys   release.Keys      // nil for the current method
	errata []release.Erratum // that apply to the run
	// redemptionWarnings are those that the release gave of this very result, and that an erratum may withdraw.
	redemptionWarnings []string

	recordedTexts, recomputedTexts func() map[string]bool
}

// isEarlier reports whether the record is of an earlier method.
func (c *comparison) isEarlier() bool { return c.keys != nil }

// Records compares a record with again, the record of result, which was computed from its own inputs.
func Records(recorded, again records.Record, result *study.Result, set *evidence.Set) Outcome {
	var claimed struct {
		Version  string          `json:"version"`
		Settings json.RawMessage `json:"settings"`
	}
	_ = json.Unmarshal(recorded.Result, &claimed) // the comparison itself reports one of the wrong type
	c := &comparison{
		keys:               result.Settings.Method.Keys(),
		errata:             errataFor(corrected{Result: result, set: set}),
		redemptionWarnings: redemptionWarnings(result),
	}
	c.recordedTexts = sync.OnceValue(func() map[string]bool { return c.textsOf(recorded.Result) })
	c.recomputedTexts = sync.OnceValue(func() map[string]bool { return c.textsOf(again.Result) })
	c.Outcome = Outcome{
		Differences: []Difference{},
		Errata:      []Correction{},
		Unconfirmed: []Difference{},
		SameVersion: claimed.Version == result.Version && result.Settings.IsCurrent(),
		Exact:       true,
	}
	top := compare.Documents(recorded.Result, again.Result)
	if c.isEarlier() {
		c.laterSettings(top.Member("settings").With(claimed.Settings, nil))
	}
	c.value(top)
	c.ledger(recorded.Events, again.Events)
	return c.Outcome
}

// differ files a difference under the first erratum that covers it, or else as unexplained.
func (c *comparison) differ(d Difference) {
	for _, erratum := range c.errata {
		if covers(erratum, d) {
			c.correct(erratum, d)
			return
		}
	}
	if len(c.Differences) < mostDifferences {
		c.Differences = append(c.Differences, d)
	}
}

func (c *comparison) correct(erratum release.Erratum, d Difference) {
	i := slices.IndexFunc(c.Errata, func(other Correction) bool { return other.ID == erratum.ID })
	if i < 0 {
		i = len(c.Errata)
		c.Errata = append(c.Errata, Correction{Erratum: erratum})
	}
	isText := func(value string) bool { return value == "" || strings.HasPrefix(value, `"`) }
	isOnlyWords := isText(d.From) && isText(d.To)
	if erratum.CanChangeEstimates && !isOnlyWords {
		c.Errata[i].ChangesEstimates = true
	}
	if len(c.Errata[i].Differences) < mostDifferences {
		c.Errata[i].Differences = append(c.Errata[i].Differences, d)
	}
}

// reword files words that differ, which only another version's may.
func (c *comparison) reword(d Difference) {
	if c.SameVersion {
		c.differ(d)
		return
	}
	c.Unconfirmed = append(c.Unconfirmed, d)
}

// sameNumber reports whether two values are finite numbers that agree to the tolerance, or to least if that is more.
func (c *comparison) sameNumber(change compare.Change, least float64) bool {
	recorded, again, areNumbers := change.Numbers()
	if !areNumbers {
		return false
	}
	c.Exact = c.Exact && recorded == again
	return compare.Close(recorded, again) || math.Abs(recorded-again) <= least
}

func shortened(c compare.Change) compare.Change {
	return compare.Change{Key: excerpt(c.Key), From: excerpt(c.From), To: excerpt(c.To)}
}

// excerpt shortens a value that is too long to show.
func excerpt(value string) string {
	const longest = 400
	runes := []rune(value[:min(len(value), 4*longest)])
	if len(runes) <= longest && len(value) <= 4*longest {
		return value
	}
	return string(runes[:min(len(runes), longest)]) + "…"
}
