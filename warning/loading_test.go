package warning

import (
	"encoding/json"
	"testing"
)

func TestAWarningOfRowsKeepsItsHintFromTheReader(t *testing.T) {
	w := New(NotedRates, Rows(2, 7, "CBA {line}", "QBE")...)
	const fact = "2 rows (first on line 7) with several tax rates in a note (CBA {line}; QBE): none of them was used"
	if got, want := w.String(), fact+"; give each part of the dividend its own row, with its tax_rate"; got != want {
		t.Errorf("the operator gets %q, want %q", got, want)
	}
	if got, want := w.ForReader(), fact; got != want {
		t.Errorf("the reader gets %q, want %q", got, want)
	}
}

func TestAFilesTextIsQuotedOnlyWhereItIsShown(t *testing.T) {
	w := New(AdjustedPrices, Line(1), Excerpt("Adjusted é prices", 10))
	const want = `{"code":"adjusted_prices","concerns":"file",` +
		`"figures":[{"name":"line","value":1},{"name":"text","text":"Adjusted é","shown":"\"Adjusted é\""}]}`
	if got, _ := json.Marshal(w); string(got) != want {
		t.Errorf("got %s", got)
	}
	const words = `line 1 ("Adjusted é") says that prices are adjusted; adjusting erases or rescales the drop`
	if w.ForReader() != words {
		t.Errorf("got %q", w.ForReader())
	}
}
