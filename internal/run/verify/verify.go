// Package verify sets a recorded run beside its recomputation. The record may be an opponent's, so only
// the recomputation is trusted: whatever it has must be in the record, and nothing else may be.
package verify

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/internal/release"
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
	records.Change

	field string // the key with no positions in it, as gamma.lines.warnings
}

// Correction is an erratum, with the recorded values that it changes.
type Correction struct {
	Erratum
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
	released  keySet    // nil for the current method
	errata    []Erratum // that apply
	withdrawn []string  // the warnings that the release gave of this very result, and an erratum may withdraw
	method    release.Method
}

// Records compares a record with again, the record of result, which was computed from its own inputs.
func Records(recorded, again records.Record, result *study.Result) Outcome {
	var claimed struct {
		Version string `json:"version"`
	}
	_ = json.Unmarshal(recorded.Result, &claimed) // the comparison itself reports one of the wrong type
	method := result.Settings.Method
	c := comparison{released: keysOf(method), errata: errataFor(result), method: method, withdrawn: releasedRedemptionWarnings(result)}
	c.Outcome = Outcome{
		Differences: []Difference{},
		Errata:      []Correction{},
		Unconfirmed: []Difference{},
		SameVersion: claimed.Version == result.Version && result.Settings.IsCurrent(),
		Exact:       true,
	}
	c.value(place{}, recorded.Result, again.Result)
	c.ledger(recorded.Events, again.Events)
	return c.Outcome
}

// differ files a difference under the first erratum that covers it, or else as unexplained.
func (c *comparison) differ(d Difference) {
	for _, erratum := range c.errata {
		if erratum.covers(d) {
			c.correct(erratum, d)
			return
		}
	}
	if len(c.Differences) < mostDifferences {
		c.Differences = append(c.Differences, d)
	}
}

func (c *comparison) correct(erratum Erratum, d Difference) {
	i := slices.IndexFunc(c.Errata, func(other Correction) bool { return other.ID == erratum.ID })
	if i < 0 {
		i = len(c.Errata)
		c.Errata = append(c.Errata, Correction{Erratum: erratum})
	}
	isWithdrawnWarning := strings.HasSuffix(d.field, ".warnings") && d.To == ""
	if erratum.touchesEstimates && !isWithdrawnWarning {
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

// sameNumber reports whether two texts are finite numbers that agree to the tolerance, or to least if
// that is more. The recomputed number sets the scale, so that a recorded one cannot widen it.
func (c *comparison) sameNumber(recorded, again string, least float64) bool {
	x, recordedErr := strconv.ParseFloat(recorded, 64)
	y, againErr := strconv.ParseFloat(again, 64)
	if recordedErr != nil || againErr != nil || math.IsInf(y, 0) {
		return false
	}
	c.Exact = c.Exact && x == y
	return math.Abs(x-y) <= max(least, records.Tolerance*max(1, math.Abs(y)))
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
