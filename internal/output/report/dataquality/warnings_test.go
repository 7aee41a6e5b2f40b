package dataquality

import (
	"strings"
	"testing"

	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/internal/study/sample"
	. "example.com/gamma/internal/support/testkit"
)

// finding reaches the result, and takes θ from 0.4 to another value.
func finding(kind datacheck.Kind, code string, without float64) sample.Finding {
	f := sample.Finding{Reaches: true, Events: 1, Theta: new(0.4), ThetaWithout: &without}
	f.Check = kind
	f.Code = code
	f.Message = "it is odd"
	return f
}

func TestAFindingIsSeriousByItsKindOrByHowFarItMovesTheta(t *testing.T) {
	for _, c := range []struct {
		finding        sample.Finding
		serious, minor int
	}{
		{finding: finding(datacheck.WeekendBars, "AAA", 0.41), minor: 1},
		{finding: finding(datacheck.WeekendBars, "AAA", 0.43), serious: 1},
		{finding: finding(datacheck.AdjustedPrices, "AAA", 0.4), serious: 1},
	} {
		serious, minor := Warnings(&study.Result{Checks: []sample.Finding{c.finding}})
		Equal(t, "the warnings of each sort", [2]int{len(serious), len(minor)}, [2]int{c.serious, c.minor})
	}
}

func TestAnAcceptedFindingIsOnlyCounted(t *testing.T) {
	accepted := finding(datacheck.AdjustedPrices, "AAA", 0.9)
	accepted.Accepted = true
	r := &study.Result{Checks: []sample.Finding{accepted}}
	serious, _ := Warnings(r)
	reaching, others := Tables(r, 8, "")
	Equal(t, "the warnings", len(serious), 0)
	Equal(t, "the note", reaching.Notes, []string{"There are none that the study has not accepted."})
	Equal(t, "the count", others.Rows[0][2].String(), "1")
}

func TestOnlyTheOperatorIsToldOfACommand(t *testing.T) {
	r := &study.Result{}
	for i := range 50 {
		r.Checks = append(r.Checks, finding(datacheck.AdjustedPrices, strings.Repeat("A", 1+i), 0.4))
	}
	serious, _ := Warnings(r)
	Equal(t, "the operator's", strings.HasSuffix(serious[0].String(), `and 9 more, which "ingest check" lists, on the same data and study`), true)
	Equal(t, "the reader's", strings.HasSuffix(serious[0].ForReader(), "and 9 more"), true)
}
