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
	planned := stagesBehind(s, Everything())
	if said := workload(s, planned, 2018); said != "" {
		t.Errorf("the default report: %s", said)
	}
	s.Grid.MaxYields = make([]notation.Rate, 400)
	said := workload(s, planned, 2018)
	if !strings.Contains(said, "grid of up to 96000 cells") || !strings.Contains(said, "minutes") {
		t.Errorf("a large grid: %q", said)
	}
	s.Fit.Bootstrap = 1_000_000
	if said := workload(s, planned, 2018); !strings.Contains(said, "hours") {
		t.Errorf("a large grid with many replicates: %q", said)
	}
}
