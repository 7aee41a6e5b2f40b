package warning

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestAWarningOfRowsKeepsItsHintFromTheReader(t *testing.T) {
	w := New(NotedRates, Rows(2, 7, "CBA {line}", "QBE")...)
	const fact = "2 rows (first on line 7) have several tax rates in a note (CBA {line}; QBE), so none of those rates was used"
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

func TestAWarningOfRowsIsASentenceThatAgreesWithItsCount(t *testing.T) {
	for count, want := range map[int]string{
		1: "1 row (on line 7) is the same as an earlier row, and was counted once",
		2: "2 rows (first on line 7) are the same as an earlier row, and were counted once",
	} {
		if got := New(RepeatedRows, Rows(count, 7)...).String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	for code, words := range catalogue {
		rest, countsRows := strings.CutPrefix(words.says, countedRows+" ")
		if countsRows && !strings.HasPrefix(rest, "{rows|") && !strings.HasPrefix(rest, "could ") {
			t.Errorf("%s has no verb after its count of rows: %s", code, words.says)
		}
	}
}
