package sample

import (
	"math"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence/frame"
)

// FitColumns names the columns of a ledger that come from the main specification, and not from the data.
func FitColumns() []string {
	var names []string
	for _, c := range new(fitRow).columns() {
		names = append(names, c.Name)
	}
	return names
}

// fitRow is what the main specification adds to an event's row of the ledger.
type fitRow struct {
	residual   dropoff.Residual
	startPrice float64 // NaN unless the drop starts before the cum day
}

func unfitted() fitRow { return fitRow{residual: dropoff.NoResidual(), startPrice: math.NaN()} }

func (r *fitRow) columns() []frame.Column {
	return []frame.Column{
		{Name: "fitted", Number: &r.residual.Fitted},
		{Name: "residual", Number: &r.residual.Value},
		{Name: "robust_weight", Number: &r.residual.Weight},
		{Name: "start_price", Number: &r.startPrice},
	}
}

// fitLedger returns a row for each of the ledger's. Where there is no fit it says why, and gives any start prices.
func (s *Sample) fitLedger(spec dropoff.Spec) ([]fitRow, error) {
	events, err := s.At(spec, s.Kept)
	if err != nil {
		return nil, err
	}
	residuals, err := dropoff.Residuals(events, spec)
	rows := slices.Repeat([]fitRow{unfitted()}, len(s.Ledger.Events))
	kept := 0
	for i, e := range s.Ledger.Events {
		if e.Status != dropoff.StatusKept {
			continue
		}
		if err == nil {
			rows[i].residual = residuals[kept]
		}
		if spec.DaysBefore > 0 {
			rows[i].startPrice = spec.StartPrice(events[kept])
		}
		kept++
	}
	return rows, err
}

// CheckFit says why the main specification cannot be fitted, if it cannot.
func (s *Sample) CheckFit() error {
	_, err := s.fitRows()
	return err
}

// WithFit adds [FitColumns] to the [LedgerFrame] of the sample's ledger. With no sample or no fit, they are blank.
func WithFit(ledger frame.Frame, s *Sample) frame.Frame {
	var rows []fitRow
	if s != nil {
		rows, _ = s.fitRows() // CheckFit says why there are none
	}
	current := unfitted()
	fitted := ledger
	fitted.Columns = slices.Concat(ledger.Columns, current.columns())
	fitted.Seek = func(row int) {
		ledger.Seek(row)
		if rows != nil {
			current = rows[row]
		}
	}
	return fitted
}
