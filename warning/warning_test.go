package warning

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"testing"
)

func TestNoWordingForTheReaderNamesACommandOrAnIdentifier(t *testing.T) {
	forOperators := regexp.MustCompile(`ingest|"estimate|--|\w_\w|\[|study file`)
	for code, words := range catalogue {
		if forOperators.MatchString(placeholder.ReplaceAllString(words.says, "")) || words.says == "" && words.concerns != command {
			t.Errorf("%s says %q", code, words.says)
		}
	}
}

func TestTheOperatorAndTheReaderGetTheirOwnWording(t *testing.T) {
	series := Term("series", "net_tax", "net tax")
	missing := New(MissingSeries, series, Text("years", "{series}"), Text("consequence", "so no γ"))
	w := SaidOf("here", New(LinesAbsent, Text("lines", "A"), Explanation(missing, New(NoCaps), missing)))[0]
	for got, want := range map[string]string{
		w.String(): "here, the range does not include A. net_tax is missing for {series}, so no γ. " +
			"The size filter was skipped, because there are no market capitalisations; add market-caps data.",
		w.ForReader(): "here, the range does not include A. The tax statistics lack net tax for {series}, so no γ. " +
			"The size filter was skipped, because there are no market capitalisations.",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestJSONHasTheTextsAndTheCodes(t *testing.T) {
	list := ListOf(New(FewClusters, Count("firms", 3)))
	copied := list
	copied.Warn(New(NoCaps))
	text, _ := json.Marshal(list)
	const want = `{"warnings":["with only 3 firms, the standard errors are unreliable"],` +
		`"warning_details":[{"code":"few_clusters","concerns":"fit","figures":[{"name":"firms","value":3}]}]}`
	if string(text) != want || !Has(copied.WarningDetails, NoCaps) || Has(list.WarningDetails, NoCaps) {
		t.Errorf("%s", text)
	}
}

func TestAnErrorKeepsItsCodeUnlessItIsWrapped(t *testing.T) {
	if Of(New(NoRates)).Code != NoRates || Of(errors.New("x")).String() != "x" {
		t.Error("an error lost its code or its words")
	}
	if got := Of(fmt.Errorf("first: %w", New(NoneFranked))).ForReader(); got != "first: no dividend is franked, so θ is not identified" {
		t.Error(got)
	}
}
