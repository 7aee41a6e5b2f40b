package evidence

import (
	"cmp"
	"slices"

	"golang.org/x/text/language"

	"example.com/gamma/market"
)

// firmsInForce merges the rows into one for each code, in order of code. Each field comes from the last row that has a
// value for it.
func firmsInForce(rows []Firm, _ func(Firm) key) (merged []Firm) {
	rows = slices.SortedFunc(slices.Values(rows), func(a, b Firm) int {
		return cmp.Or(cmp.Compare(a.Code, b.Code), a.Batch-b.Batch, a.Line-b.Line)
	})
	for _, row := range rows {
		if len(merged) == 0 || merged[len(merged)-1].Code != row.Code {
			merged = append(merged, row)
			continue
		}
		known := &merged[len(merged)-1]
		known.Origin = row.Origin
		known.Name = cmp.Or(row.Name, known.Name)
		known.Sector = cmp.Or(row.Sector, known.Sector)
		known.Country = cmp.Or(row.Country, known.Country)
		known.ISIN = cmp.Or(row.ISIN, known.ISIN)
	}
	return merged
}

func useFirms(in *Inputs, rows []Firm) {
	in.Market.Firms = mapRows(rows, func(f Firm) market.Firm {
		f.Country = cmp.Or(f.Country, countryOfISIN(f.ISIN))
		return f.Firm
	})
}

// countryOfISIN returns the ISIN's two-letter prefix, or "" if that is not a country, such as XS for securities cleared
// in Europe.
func countryOfISIN(isin string) string {
	prefix := isin[:min(2, len(isin))]
	region, err := language.ParseRegion(prefix)
	if err != nil || !region.IsCountry() {
		return ""
	}
	return prefix
}
