package compare

import (
	"math"
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

func TestTheToleranceIsAbsoluteBelowOneAndRelativeAbove(t *testing.T) {
	for _, c := range []struct {
		x, reference float64
		want         bool
	}{
		{x: 5e-10, reference: 0, want: true},
		{x: 2e-9, reference: 0, want: false},
		{x: 4e9 + 3, reference: 4e9, want: true},
		{x: 4e9 + 5, reference: 4e9, want: false},
		{x: math.Inf(1), reference: 1, want: false},
		{x: 1, reference: math.Inf(1), want: false},
		{x: math.NaN(), reference: math.NaN(), want: false},
	} {
		if Close(c.x, c.reference) != c.want {
			t.Errorf("%+v", c)
		}
	}
}

func TestChangesAreListedByKey(t *testing.T) {
	const from = `{"z": 1, "same": 0.25, "none": null, "list": [1, 2], "rows": [{"a": "x"}, {"a": "y"}], "gone": {"b": true}}`
	const to = `{"rows": [{"a": "x"}], "list": [1,3], "none": [], "same": 2.5000000001e-1, "z": "1"}`
	Equal(t, "the changes", Changes([]byte(from), []byte(to)), []Change{
		{Key: "gone.b", From: "true"},
		{Key: "list", From: "[1,2]", To: "[1,3]"},
		{Key: "rows[1].a", From: `"y"`},
		{Key: "z", From: "1", To: `"1"`},
	})
}

func TestARepeatedKeyIsPairedWithNothing(t *testing.T) {
	var got []Change
	for part := range Documents([]byte(`{"a": 1, "a": 2}`), []byte(`{"b": 3, "a": 1}`)).Parts() {
		got = append(got, part.Change())
	}
	Equal(t, "the parts", got, []Change{{Key: "a", From: "1", To: "1"}, {Key: "a", From: "2"}, {Key: "b", To: "3"}})
}

func TestAFieldHasNoPositions(t *testing.T) {
	place := Documents(nil, nil).Member("gamma").Member("lines").Item(2).Member("theta")
	Equal(t, "the place", place, Pair{Key: "gamma.lines[2].theta", Field: "gamma.lines.theta", Name: "theta"})
}

func TestLedgersAreMatchedByEventWhateverTheirOrder(t *testing.T) {
	const from = "code,ex_date,status\nAAA,2012-08-20,kept\nBBB,2012-08-21,size\nAAA,2012-08-20,kept\n"
	const to = "status,ex_date,code\nkept,2012-08-22,CCC\nkept,2012-08-21,BBB\nyield,2012-08-20,AAA\n"
	var got []Change
	OK(t, Must(OpenLedgers([]byte(from), []byte(to))).Walk(func(e Event) { got = append(got, e.Change("status")) }))
	Equal(t, "the events", got, []Change{
		{Key: "AAA 2012-08-20 status", From: "kept", To: "yield"},
		{Key: "BBB 2012-08-21 status", From: "size", To: "kept"},
		{Key: "AAA 2012-08-20 status", From: "kept"},
		{Key: "CCC 2012-08-22 status", To: "kept"},
	})
}

func TestALedgerMayBeEmptyButNotRagged(t *testing.T) {
	OK(t, Must(OpenLedgers(nil, nil)).Walk(func(e Event) { t.Errorf("%+v", e) }))
	ragged := []byte("code,ex_date\nAAA\n")
	Refused(t, Must(OpenLedgers(ragged, nil)).Walk(func(Event) {}), "wrong number of fields")
	_, err := OpenLedgers(nil, ragged)
	Refused(t, err, "the second ledger")
}
