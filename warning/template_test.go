package warning

import (
	"encoding/json"
	"regexp"
	"strings"
	"testing"
)

// notCounts are the figures that can stand before a word ending in s without being a count of it.
var notCounts = map[string]bool{
	"bundle": true, "class": true, "code": true, "column": true, "currency": true, "file": true, "filter": true,
	"firm": true, "flag": true, "id": true, "label": true, "line": true, "lines": true, "measure": true, "model": true,
	"named": true, "other": true, "quantity": true, "series": true, "setting": true, "side": true, "subject": true,
	"use": true, "columns": true, "folder": true, "expected": true, "used": true, "overridden": true, "trait": true, "entry": true,
	"effective_firms": true, // shown with a decimal place, as "1.0 effective firms"
}

// withEveryFigure returns a warning in which each figure that the wording names is the count n.
func withEveryFigure(code Code, n int) Warning {
	words := catalogue[code]
	var figures []Figure
	for _, parts := range placeholder.FindAllStringSubmatch(words.says+words.hint+words.logged, -1) {
		figures = append(figures, Count(parts[1], n))
	}
	return New(code, figures...)
}

func TestEveryCountInTheCatalogueAgreesWithItsNoun(t *testing.T) {
	fixedPlural := regexp.MustCompile(`\{(\w+)\} (?:(?:more|other|sampled|bootstrap|effective) )?([a-z]+s|are|were|have)\b`)
	for code, words := range catalogue {
		for _, match := range fixedPlural.FindAllStringSubmatch(words.says+words.hint+"\n"+words.logged, -1) {
			isSingular := strings.Contains(" is was has as its gives ", " "+match[2]+" ")
			if !notCounts[match[1]] && !isSingular {
				t.Errorf("%s has %q, which is wrong for a count of one", code, match[0])
			}
		}
	}
}

func TestEveryWarningIsWordedInFullBeforeAndAfterJSON(t *testing.T) {
	for _, code := range Codes() {
		for _, n := range []int{0, 1, 2} {
			w := withEveryFigure(code, n)
			if text := w.String() + w.ForReader(); strings.ContainsAny(text, "{|}") {
				t.Errorf("%s has a malformed placeholder: %q", code, text)
			}
			stored, err := json.Marshal(w)
			if err != nil {
				t.Fatal(err)
			}
			var read Warning
			if err := json.Unmarshal(stored, &read); err != nil {
				t.Fatal(err)
			}
			if read.String() != w.String() || read.ForReader() != w.ForReader() {
				t.Errorf("%s was %q, and after JSON is %q", code, w, read)
			}
		}
	}
}

func TestOnlyOneIsSingular(t *testing.T) {
	for n, want := range []string{
		"0 events are excluded because they lack a price",
		"1 event is excluded because it lacks a price",
		"2 events are excluded because they lack a price",
	} {
		if got := New(EventsLeftOut, Count("events", n), Text("input", "a price")).String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if got, want := New(RepeatedRows, Rows(1, 7)...).String(), "1 row (on line 7) "; !strings.HasPrefix(got, want) {
		t.Errorf("got %q, want it to start %q", got, want)
	}
}
