package source

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/warning"
)

var totalName = regexp.MustCompile(`\b(sub)?totals?\b|^sum( of .*)?$|^(all|overall|aggregate|combined|consolidated|` +
	`whole|entire)( of)?( the)?( asset)?( classes| assets| categories| years| network| period| base| rab)?$|` +
	`^(opening )?(rab|(regulatory |regulated )?asset base)$`)

func isTotalName(name string) bool {
	return totalName.MatchString(strings.Join(vocabulary.Words(name), " "))
}

func (a AssetRow) isNamedAsTotal() bool { return a.Name == "" || isTotalName(a.Name) }

func (a AssetRow) hasLife() bool { return a.RemainingLife > 0 || a.Life > 0 }

func (a AssetRow) amounts() [4]float64 {
	return [...]float64{a.Opening, a.TaxOpening, a.Capex, a.Contributions}
}

func zeroIfNaN(v float64) float64 {
	if math.IsNaN(v) {
		return 0
	}
	return v
}

// assetSum adds up some asset classes.
type assetSum struct {
	amounts  [4]float64
	rounding float64
	classes  int
}

func (s *assetSum) add(class AssetRow) {
	for i, amount := range class.amounts() {
		s.amounts[i] += zeroIfNaN(amount)
	}
	s.rounding += class.rounding
	s.classes++
}

// agreeing counts the row's amounts, other than zero, that equal the sum's. It is zero if any differs.
func (s assetSum) agreeing(row AssetRow) int {
	const maxRounding = 0.02
	count := 0
	for i, amount := range row.amounts() {
		size := math.Abs(amount)
		switch {
		case math.IsNaN(amount), amount == 0 && s.amounts[i] == 0:
		case math.Abs(amount-s.amounts[i]) > min(s.rounding+row.rounding, maxRounding*size)+1e-9*size:
			return 0
		default:
			count++
		}
	}
	return count
}

// candidateSums returns what a total on row i could be: first the sum of all the other classes, and then
// that of each run of classes which starts next to it, upwards or downwards.
func candidateSums(rows []AssetRow, i int) []assetSum {
	sums := []assetSum{{}}
	for _, step := range []int{-1, 1} {
		var run assetSum
		for j := i + step; j >= 0 && j < len(rows); j += step {
			if !rows[j].isNamedAsTotal() {
				sums[0].add(rows[j])
				run.add(rows[j])
				sums = append(sums, run)
			}
		}
	}
	return sums
}

// withoutAssetTotals leaves out each row that is named as a total and adds up as one.
func withoutAssetTotals(f *sourceFile, rows []AssetRow) ([]AssetRow, error) {
	var classes []AssetRow
	for i, row := range rows {
		sums := candidateSums(rows, i)
		addsUp := slices.ContainsFunc(sums, func(sum assetSum) bool { return sum.agreeing(row) > 0 })
		switch {
		case !row.isNamedAsTotal():
			if err := checkUnnamedTotal(f, row, sums); err != nil {
				return nil, err
			}
			classes = append(classes, row)
		case len(rows) == 1 && row.Name != "":
			classes = append(classes, row)
		case addsUp:
			f.warn(warning.TotalRow, warning.Line(row.Line), warning.Quoted("name", row.Name))
		default:
			return nil, f.refuse("line %d (%q) is not named as one asset class, "+
				"nor is it the sum of the rows beside it; "+
				"if it is a total, correct or delete it, and if it is a class, give it a name of its own",
				row.Line, row.Name)
		}
	}
	return classes, nil
}

// checkUnnamedTotal refuses a row that is the sum of others, although it is not named as a total. A real class can
// match a sum by chance, so a row is kept if it has an asset life and only one of its amounts matches.
func checkUnnamedTotal(f *sourceFile, row AssetRow, sums []assetSum) error {
	for i, sum := range sums {
		agreeing := sum.agreeing(row)
		switch {
		case sum.classes < 2 || agreeing == 0:
		case agreeing > 1 || !row.hasLife():
			return f.refuse("line %d (%q) is the sum of %d other rows, so they would be counted twice; "+
				"if it is a total, "+
				"delete it or name it Total, and if it is a class, move it to the model file as a [[network.asset]]",
				row.Line, row.Name, sum.classes)
		case i == 0:
			f.warn(warning.MayBeTotal, warning.Line(row.Line), warning.Quoted("name", row.Name))
		}
	}
	return nil
}

// withoutYearTotals clears the spending of each row that is the total of its year's asset classes. The row's other
// figures are kept, as those of the whole network.
func withoutYearTotals(f *sourceFile, rows []YearRow) ([]YearRow, error) {
	byYear := map[int][]YearRow{}
	for _, row := range rows {
		if row.Asset != "" && !isTotalName(row.Asset) {
			byYear[row.Year] = append(byYear[row.Year], row)
		}
	}
	kept := slices.Clone(rows)
	for i, row := range rows {
		classes := byYear[row.Year]
		hasSpending := !math.IsNaN(row.Capex) || !math.IsNaN(row.Contributions)
		isNamed := isTotalName(row.Asset)
		mayBeTotal := isNamed || (row.Asset == "" && hasSpending)
		if classes == nil || !mayBeTotal {
			continue
		}
		switch {
		case row.addsUp(classes):
			f.warn(warning.TotalSpent, warning.Line(row.Line), warning.Quoted("name", row.Asset),
				warning.Count("year", row.Year))
			kept[i].Asset = ""
			kept[i].Capex = math.NaN()
			kept[i].Contributions = math.NaN()
		case isNamed:
			return nil, f.refuse("line %d (%q) is named as a total, but is not the sum of the classes in year %d; "+
				"correct or delete it", row.Line, row.Asset, row.Year)
		}
	}
	return kept, nil
}

// addsUp reports whether the row's spending is that of all the classes, to within rounding.
func (r YearRow) addsUp(classes []YearRow) bool {
	var capex, contributions float64
	for _, class := range classes {
		capex += zeroIfNaN(class.Capex)
		contributions += zeroIfNaN(class.Contributions)
	}
	agrees := func(total, sum float64) bool { return math.IsNaN(total) || math.Abs(total-sum) <= 0.005*math.Abs(sum) }
	return agrees(r.Capex, capex) && agrees(r.Contributions, contributions)
}
