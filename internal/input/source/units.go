package source

import (
	"fmt"
	"math"
	"slices"

	"example.com/gamma/warning"
)

// amountsRead is what one column of a model's table says of its unit.
type amountsRead struct {
	where, header string
	scale         float64 // the largest that its heading, a title or a cell states: 1e6 for $m
	largest       float64 // in dollars
	largestBare   float64 // of the cells that were taken as dollars because they have no unit
}

// measureAmounts adds the current row to what is known of each column of money.
func (r *cursor) measureAmounts() {
	i := 0
	for _, c := range r.columns {
		if !c.present() || !c.cellType.isMoney() {
			continue
		}
		if i == len(r.report.amounts) {
			r.report.amounts = append(r.report.amounts, amountsRead{where: r.where(), header: c.header})
		}
		read := &r.report.amounts[i]
		i++
		n, power, known := r.money(c)
		if !known {
			continue
		}
		dollars := math.Abs(n.Times10(power))
		read.largest = max(read.largest, dollars)
		switch {
		case n.ShownIn > 0 && c.unit == "": // a format that scales it shows that it is in dollars
		case n.Scaled:
			read.scale = max(read.scale, 1e6) // whichever suffix it has, a bare cell is most likely in $m
		case c.unit == "":
			read.largestBare = max(read.largestBare, dollars)
		default:
			read.scale = max(read.scale, math.Pow10(c.power))
		}
	}
}

// CheckUnits looks at a model's tables together. Where some amounts are in thousands or more, one that
// names no unit is refused if it could be in that unit too, and is otherwise warned of.
func CheckUnits(reports ...*Report) error {
	var all []amountsRead
	for _, report := range reports {
		all = append(all, report.amounts...)
	}
	scaled := slices.DeleteFunc(all, func(a amountsRead) bool { return a.scale <= 1 })
	for _, report := range reports {
		for _, bare := range report.amounts {
			if bare.largestBare == 0 || len(scaled) == 0 {
				continue
			}
			const maxRatio = 1000 // the largest plausible ratio between two figures of a model
			i := slices.IndexFunc(scaled, func(a amountsRead) bool {
				return bare.largestBare*a.scale < maxRatio*a.largest
			})
			if i >= 0 {
				return fmt.Errorf("%s, column %q: it has amounts with no unit, while %q of %s has amounts in "+
					"thousands or more; put the unit in each heading, such as ($) or ($m)",
					bare.where, bare.header, scaled[i].header, scaled[i].where)
			}
			other := warning.Quoted("other", scaled[0].header)
			report.Warn(warning.New(warning.UnitUnnamed, warning.Column(bare.header), other))
		}
	}
	return nil
}
