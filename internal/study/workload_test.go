package study

import (
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/notation"
)

func TestOnlyLongWorkIsAnnounced(t *testing.T) {
	s := settings.Default()
	s.Grid.Windows = []dropoff.Window{settings.AllWindows}
	announced := func() string { return workload(s, stagesBehind(s, Everything()), 2018) }
	if said := announced(); said != "" {
		t.Errorf("the default report: %s", said)
	}
	s.Grid.MaxYields = make([]notation.Rate, 400)
	said := announced()
	if !strings.Contains(said, "grid of up to ") || !strings.Contains(said, "minutes") {
		t.Errorf("a large grid: %q", said)
	}
	s.Fit.Bootstrap = 1_000_000
	if said := announced(); !strings.Contains(said, "hours") {
		t.Errorf("a large grid with many replicates: %q", said)
	}
}
