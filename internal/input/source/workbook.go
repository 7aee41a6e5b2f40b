package source

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/warning"
)

// scaling is what is known of the cells in a column of money whose format has scaling commas.
type scaling struct {
	example string
	largest float64 // of the values held
	// asShown is set where the heading's unit is that of the figures shown, and not of the values held.
	asShown bool
}

func (s *scaling) add(cell string) {
	s.example = cmp.Or(s.example, strings.Clone(cell))
	s.largest = max(s.largest, math.Abs(parseWithEitherMark(cell).Times10(0)))
}

// powerOfScaled returns the power of ten that makes dollars of a value whose format has scaling commas.
func (c *column) powerOfScaled(n table.Number) int {
	switch {
	case n.Scaled && (c.scaling.asShown || n.ShownIn == c.power): // the cell's suffix gives the scale, as in 84.5m
		return 0
	case c.scaling.asShown:
		return c.power - n.ShownIn
	}
	return c.power
}

// decideScaling decides whether a heading's unit is that of the values held or of the figures shown.
// It is that of the values, unless one would then be more than any firm or network is worth.
func (t *dataTable) decideScaling() {
	const maxDollars = 1e12
	var scaled []*column
	asShown := false
	for _, c := range t.columns {
		if c.scaling.example != "" && c.power > 0 {
			scaled = append(scaled, c)
			asShown = asShown || c.scaling.largest*math.Pow10(c.power) > maxDollars
		}
	}
	for _, c := range scaled {
		c.scaling.asShown = asShown
		n := parseWithEitherMark(c.scaling.example)
		if n.Scaled && n.ShownIn == c.power {
			continue
		}
		remedy := t.options.remedyOrChange(advice.Unit.To("UNIT"), "clear the format and correct the heading")
		read := wholeDollars(math.Round(n.Times10(c.powerOfScaled(n))))
		t.warn(warning.ScaledTwice, warning.Column(c.header), warning.Text("unit", c.unit),
			warning.Quoted("cell", c.scaling.example), read, remedy)
	}
}

// noteHidden remarks on a row that was read although the workbook does not show it.
func (s *scan) noteHidden() {
	if s.book.Concealed(s.sheet).Lines[s.cursor.row.Line] {
		s.cursor.remark(warning.HiddenRows, "")
	}
}

func (t *dataTable) warnOfHiddenColumns() {
	var names []string
	for _, index := range slices.Sorted(maps.Keys(t.book.Concealed(t.sheet).Columns)) {
		if t.shape.Blocks != nil || slices.ContainsFunc(t.columns, func(c *column) bool { return c.index == index }) {
			name, _ := excelize.ColumnNumberToName(index + 1) // it is within the sheet
			names = append(names, name)
		}
	}
	if names != nil {
		t.warn(warning.HiddenColumns, warning.Text("columns", fmt.Sprintf("%.200s", strings.Join(names, ", "))))
	}
}
