package answer

import (
	"cmp"
	"math"
	"slices"
	"time"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study"
)

// finding is a candidate for the first page. To keep that page short, it has at most about 20 words and one number.
type finding struct {
	doc.Finding
	// move is how far it could move γ, if the answer rested wholly on the evidence that it concerns.
	move float64
	// weight is how much of the answer does rest on that evidence, from 0 to 1.
	weight float64
}

// noticeable is the least move in γ that is worth a finding: one in the last place that the page shows.
const noticeable = 0.01

// rankedFindings returns the findings for the first page, and the others. Those that make the answer unsafe come
// first. The rest follow by how far each could move the answer's γ.
func rankedFindings(r *study.Result, now time.Time) (first, rest []doc.Finding) {
	unsafe := unsafeFindings(r)
	ranked := slices.Concat(evidenceFindings(r, now), marketFindings(r))
	ranked = slices.DeleteFunc(ranked, func(f finding) bool { return math.Abs(f.move) < noticeable })
	slices.SortStableFunc(ranked, func(a, b finding) int {
		byEffect := cmp.Compare(b.weight*math.Abs(b.move), a.weight*math.Abs(a.move))
		return cmp.Or(byEffect, cmp.Compare(math.Abs(b.move), math.Abs(a.move)))
	})
	all := unsafe
	for _, f := range ranked {
		all = append(all, f.Finding)
	}
	split := min(len(all), mostFindings)
	for split > len(unsafe) && pageWords(r, all[:split]) > mostWords {
		split--
	}
	return all[:split:split], slices.Concat(all[split:], standingLimits(r))
}

// higherOrLower words the direction of a move.
func higherOrLower(move float64) string {
	if move < 0 {
		return "lower"
	}
	return "higher"
}

// farthest returns the value that is farthest from a point, or the point itself if there is none.
func farthest(from float64, values ...float64) float64 {
	far := from
	for _, v := range values {
		if math.Abs(v-from) > math.Abs(far-from) {
			far = v
		}
	}
	return far
}

// LimitsSection lists every limit that the first page has no room for.
func LimitsSection(s *doc.Section, r *study.Result, now time.Time) {
	_, rest := rankedFindings(r, now)
	if len(rest) > 0 {
		s.Say("These limits add to those on the first page. Those that could move γ most come first.")
		s.List(rest...)
	}
}
