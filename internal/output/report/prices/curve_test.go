package prices

import (
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/support/testkit"
)

func TestTheCurvePromisesOnlyTheIntervalsThatItHas(t *testing.T) {
	var bounded, bare dropoff.Cell
	bounded.Theta = &dropoff.Estimate{Value: 0.4, Low: new(0.2), High: new(0.6)}
	bare.Theta = &dropoff.Estimate{Value: 0.4}
	testkit.Contains(t, curveCaption([]dropoff.Cell{bounded}), "with its own 95% interval")
	testkit.Contains(t, curveCaption([]dropoff.Cell{bounded, bare}), "where it has one")
	testkit.Contains(t, curveCaption([]dropoff.Cell{bare}), "none has an interval")
}
