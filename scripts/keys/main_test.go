package main

import (
	"slices"
	"strings"
	"testing"

	"example.com/gamma/internal/release"
)

// Programs read these names, so none that a release wrote may go.
func TestTodayHasEveryKeyOfEveryRelease(t *testing.T) {
	today := release.ParseKeys(list())
	for method := release.Method1; !method.IsCurrent(); method++ {
		for heading, names := range method.Keys() {
			lost := slices.DeleteFunc(names, func(name string) bool { return today.Has(heading, name) })
			if len(lost) > 0 {
				t.Errorf("method %d had %s under %q", method, strings.Join(lost, ", "), heading)
			}
		}
	}
	if !today.Has("summary", "main") || today.Has("summary", "other") || today.HasCheck("other") {
		t.Errorf("the list is not today's: %v", today["summary"])
	}
}
