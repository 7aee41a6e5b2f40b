package bridge

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/run/compare"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/support/parallel"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

// EventChange is an event that one of two samples lacks, or prices differently.
type EventChange struct {
	Code   string      `json:"code"`
	ExDate market.Date `json:"ex_date"`
	Change string      `json:"change"`
	// Effect is how far θ moves when this event alone is changed. It is nil where that leaves no θ.
	Effect *float64 `json:"effect_on_theta"`
}

// changedEvents lists how the sample of one result of [study.Market.Points] differs from that of another with
// the same settings, largest effect first.
func changedEvents(ctx context.Context, from, to *study.Result) ([]EventChange, error) {
	changes := []EventChange{}
	if from.Dropoff == nil || to.Dropoff == nil || from.Dropoff.Theta == nil {
		return changes, nil
	}
	spec := from.Settings.Spec()
	before, _ := from.Events().Usable(spec) // both have been fitted
	after, _ := to.Events().Usable(spec)

	// Every version of every event is a row. Changing one event omits its old row, and takes in its new.
	rows := slices.Clone(before)
	type swap struct{ old, new int }
	var swaps []swap
	key := func(e dropoff.Event) market.Notice { return market.Notice{Code: e.Code, Date: e.ExDate} }
	oldRow := map[market.Notice]int{}
	for row, e := range before {
		oldRow[key(e)] = row
	}
	for _, e := range after {
		row, shared := oldRow[key(e)]
		delete(oldRow, key(e))
		change := "only in the second sample: the first " + whyNot(from, to, e)
		if shared {
			change = differences(spec, before[row], e)
		} else {
			row = -1
		}
		if change != "" {
			changes = append(changes, EventChange{Code: e.Code, ExDate: e.ExDate, Change: change})
			swaps = append(swaps, swap{old: row, new: len(rows)})
			rows = append(rows, e)
		}
	}
	for _, row := range slices.Sorted(maps.Values(oldRow)) {
		e := before[row]
		changes = append(changes, EventChange{
			Code:   e.Code,
			ExDate: e.ExDate,
			Change: "only in the first sample: the second " + whyNot(to, from, e),
		})
		swaps = append(swaps, swap{old: row, new: -1})
	}
	if len(changes) == 0 {
		return changes, nil
	}

	both, err := sample.NewRefitter(spec, rows)
	if err != nil {
		return nil, err
	}
	base := both.ThetaWithout(func(row int) bool { return row >= len(before) })
	err = parallel.For(ctx, len(swaps), func(i int) {
		theta := both.ThetaWithout(func(row int) bool {
			return row == swaps[i].old || row >= len(before) && row != swaps[i].new
		})
		if theta != nil && base != nil {
			changes[i].Effect = new(*theta - *base)
		}
	})
	size := func(c EventChange) float64 { return math.Abs(*cmp.Or(c.Effect, new(math.Inf(1)))) }
	slices.SortStableFunc(changes, func(a, b EventChange) int { return cmp.Compare(size(b), size(a)) })
	return changes, err
}

func whyNot(r, other *study.Result, e dropoff.Event) string {
	i, listed := slices.BinarySearchFunc(r.Ledger, e, func(a, b dropoff.Event) int {
		return cmp.Or(cmp.Compare(a.ExDate, b.ExDate), cmp.Compare(a.Code, b.Code))
	})
	otherCode := ""
	isRenamedHere := r.Events().Firm(e.Code, e.ExDate) != e.Code
	if isRenamedHere || !slices.Equal(other.Events().CodeChanges(e.Code), r.Events().CodeChanges(e.Code)) {
		otherCode = " under this code"
	}
	switch {
	case !listed:
		return "lacks the dividend" + otherCode
	case r.Ledger[i].Status == dropoff.StatusKept:
		return "lacks an input that the regression needs"
	}
	return "excludes it (" + cmp.Or(r.Ledger[i].Reason, string(r.Ledger[i].Status)) + ")"
}

// differences lists what the regression would see differently in two versions of an event.
func differences(spec dropoff.Spec, a, b dropoff.Event) string {
	var found []string
	note := func(name string, x, y float64) {
		if !compare.Close(y, x) {
			found = append(found, fmt.Sprintf("%s %.6g to %.6g", name, x, y))
		}
	}
	note("dividend", a.Dividend, b.Dividend)
	note("credit", a.Credit, b.Credit)
	note("cum price", a.CumPrice, b.CumPrice)
	note("drop", spec.Drop(a), spec.Drop(b))
	isFGLS := spec.Estimator == regress.FGLS
	if isFGLS || spec.Controls.Size {
		note("cap share", a.CapShare, b.CapShare)
	}
	if !isFGLS && spec.Model >= 3 || spec.Controls.Volatility {
		note("σ", a.Volatility, b.Volatility)
	}
	return strings.Join(found, "; ")
}
