package answer

import (
	"fmt"
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

func monthOf(d market.Date) string { return d.Time().Format("January 2006") }

// periodOf gives the months that a figure covers.
func periodOf(q gamma.Quantity) string {
	switch {
	case q.From == 0 && q.To == 0:
		return "not given"
	case q.From == 0:
		return "to " + monthOf(q.To)
	case q.To == 0:
		return "from " + monthOf(q.From)
	case monthOf(q.From) == monthOf(q.To):
		return monthOf(q.To)
	}
	return monthOf(q.From) + " to " + monthOf(q.To)
}

// latestOwnership returns the latest quarter that is loaded, with each θ of it by id.
func latestOwnership(r *study.Result) (latest market.Quarter, thetas map[string]float64) {
	o := r.Utilisation.Ownership
	if o == nil {
		return 0, nil
	}
	latest = o.Quarters[len(o.Quarters)-1].Quarter
	thetas = map[string]float64{}
	for _, share := range utilisation.Ranges(o.Quarters, latest, latest) {
		thetas[lines.OwnershipID(share.Measure)] = share.Mean
	}
	return latest, thetas
}

// latestOwnershipSentence gives the latest quarter, where the lines do not take just that one.
func latestOwnershipSentence(r *study.Result) string {
	latest, thetas := latestOwnership(r)
	var now, used []float64
	for _, l := range r.Lines() {
		theta, has := thetas[l.Theta.ID]
		if has && sectionOf(r, l.Theta) == plan.Ownership && l.Theta.From <= (latest-1).End() {
			now = append(now, theta)
			used = append(used, l.Theta.Value)
		}
	}
	if now == nil {
		return ""
	}
	return fmt.Sprintf("In the latest quarter, to %s, ownership gives a θ of %s. The lines use %s.",
		monthOf(latest.End()),
		words.ShortRange(slices.Min(now), slices.Max(now)), words.ShortRange(slices.Min(used), slices.Max(used)))
}
