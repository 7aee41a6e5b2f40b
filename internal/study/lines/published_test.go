package lines

import (
	"math"
	"slices"
	"testing"

	"example.com/gamma/internal/release"
	. "example.com/gamma/internal/support/testkit"
)

func TestPublishedEstimatesGrowWithTheMethod(t *testing.T) {
	first := Must(PublishedBy(release.Method1))
	second := Must(PublishedBy(release.Method2))
	introduced := func(all []Published) bool {
		return slices.ContainsFunc(all, func(p Published) bool { return !p.Since.IsFirst() })
	}
	Equal(t, "the first has the second's", introduced(first), false)
	Equal(t, "the second has its own", introduced(second), true)
	Contains(t, first[0].Note, "from drop-offs of")
	for _, p := range second {
		Equal(t, p.Study+" is finite", math.Abs(p.Low) < 10, true)
	}
}

func TestTheLastYearOfAPublishedStudy(t *testing.T) {
	Equal(t, "with a month", Published{Period: "July 2001 to June 2013"}.LastYear(), 2013)
	Equal(t, "with no period", Published{}.LastYear(), math.MaxInt)
}
