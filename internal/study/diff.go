package study

import (
	"bytes"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/internal/evidence"
)

// Diff is how one run differs from another.
type Diff struct {
	Moves    []Move           `json:"moves"`
	Settings []Change         `json:"settings"`
	Added    []evidence.Batch `json:"batches_added"`
	Removed  []evidence.Batch `json:"batches_removed"`
	// Events has a key such as "CBA 2012-08-20 status" for each event that came, went or changed status,
	// and one for each changed number of an event that both runs kept.
	Events    []Change `json:"events"`
	Simulated bool     `json:"simulated"`
}

// Move is a headline figure in each run; nil where that run lacks it.
type Move struct {
	Figure string   `json:"figure"`
	From   *float64 `json:"from"`
	To     *float64 `json:"to"`
	Change *float64 `json:"change"`
}

// Compare says how run b differs from run a.
func Compare(a, b Record) (Diff, error) {
	before, err := a.Parse()
	if err != nil {
		return Diff{}, err
	}
	after, err := b.Parse()
	if err != nil {
		return Diff{}, err
	}
	d := Diff{
		Simulated: before.Summary.Simulated || after.Summary.Simulated,
		Added:     without(after.Inputs, before.Inputs),
		Removed:   without(before.Inputs, after.Inputs),
	}
	settingsBefore := leavesOf(before.Settings)
	settingsAfter := leavesOf(after.Settings)
	settingsBefore["version"] = before.Version
	settingsAfter["version"] = after.Version
	d.Settings = changes(settingsBefore, settingsAfter, func(key string) bool {
		return !isEmpty(settingsBefore[key]) || !isEmpty(settingsAfter[key])
	})
	summaryBefore := leavesOf(before.Summary)
	summaryAfter := leavesOf(after.Summary)
	for _, figure := range []string{"events", "a.value", "theta.value", "theta_over_a.value", "gamma.low", "gamma.high",
		"gamma_market_value.low", "gamma_market_value.high", "gamma_utilisation.low", "gamma_utilisation.high",
		"gamma.outer_low", "gamma.outer_high"} {
		m := Move{
			Figure: strings.ReplaceAll(strings.TrimSuffix(figure, ".value"), ".", "_"),
			From:   number(summaryBefore[figure]),
			To:     number(summaryAfter[figure]),
		}
		if m.From != nil && m.To != nil {
			m.Change = new(*m.To - *m.From)
		}
		d.Moves = append(d.Moves, m)
	}
	d.Events = eventChanges(a.Events, b.Events)
	return d, nil
}

func eventChanges(before, after []byte) []Change {
	if bytes.Equal(before, after) {
		return []Change{}
	}
	from := ledgerLeaves(before)
	to := ledgerLeaves(after)
	return changes(from, to, func(key string) bool {
		status := key[:strings.LastIndex(key, " ")] + " status"
		_, wasColumn := from[key]
		_, isColumn := to[key]
		isKept := from[status] == "kept" && to[status] == "kept"
		return key == status || isKept && wasColumn && isColumn && !strings.HasSuffix(key, " simulated")
	})
}

func number(text string) *float64 {
	if v, err := strconv.ParseFloat(text, 64); err == nil {
		return &v
	}
	return nil
}

// without returns the batches whose content, as read, is not among others.
func without(batches, others []evidence.Batch) []evidence.Batch {
	return slices.DeleteFunc(append([]evidence.Batch{}, batches...), func(b evidence.Batch) bool {
		return slices.ContainsFunc(others, func(o evidence.Batch) bool {
			return o.Kind == b.Kind && o.SHA256 == b.SHA256 && o.Sheet == b.Sheet && o.Code == b.Code &&
				o.Options == b.Options
		})
	})
}

// leavesOf flattens settings or a summary, which hold no NaN and so can always be written as JSON.
func leavesOf[T Settings | Summary](value T) leaves {
	document, _ := json.Marshal(value)
	l := leaves{}
	l.flatten("", document)
	return l
}

func isEmpty(value string) bool { return value == "" || value == "null" || value == "[]" }
