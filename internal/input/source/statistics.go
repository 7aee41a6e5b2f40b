package source

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/internal/support/suggest"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

var (
	yearField  = field{name: "year", required: true, meanings: means(vocabulary.Year)}
	totalField = moneyField("amount", ofTotals, vocabulary.Total).asRequired()

	taxSchema = schema{
		fields: []field{
			yearField,
			{name: "series", required: true, meanings: means(vocabulary.Series)},
			totalField,
			{name: "edition"},
		},
	}
	ownerSchema = schema{
		fields: []field{
			datesField("quarter", vocabulary.Quarter).asRequired(),
			{name: "market", required: true},
			{name: "holder", required: true, meanings: means(vocabulary.Holder)},
			totalField,
		},
	}
)

func readTidyTax(s *scan) error { return collect(s, &s.out.Tax, readFigure) }

func readFigure(r *cursor) (evidence.Figure, bool) {
	series := r.column("series")
	name := strings.Join(vocabulary.Words(r.text(series)), "_")
	f := evidence.Figure{
		Origin: r.origin(),
		Series: utilisation.Series(name),
		Year:   r.year(r.column("year")),
		Amount: r.price("amount"),
	}
	var names []string
	for _, known := range utilisation.AllSeries() {
		names = append(names, string(known))
	}
	if !slices.Contains(names, name) {
		r.fail(series, "there is no series %q; did you mean %q?", r.text(series), suggest.Nearest(name, names, 1)[0])
	}
	if edition := r.column("edition"); r.text(edition) != "" {
		f.Edition = r.year(edition)
	}
	if r.ok() && math.IsNaN(f.Amount) {
		r.remark(warning.BlankAmount, "")
		return f, false
	}
	return f, r.recordIfNew(r.column("amount"), name+" "+f.Edition.String(), f.Year.End(), f.Amount)
}

func readTidyOwnership(s *scan) error { return collect(s, &s.out.Ownership, readHolding) }

func readHolding(r *cursor) (evidence.Holding, bool) {
	quarter := r.column("quarter")
	kind := r.column("market")
	holder := r.column("holder")
	day, err := quarter.dates.ParseMonth(r.text(quarter))
	if err != nil || day.Time().Month()%3 != 0 {
		r.fail(quarter, "%q is not a quarter; give its last month, such as 2025-09", r.text(quarter))
	}
	end := day.Quarter().End()
	listing := strings.ToLower(r.text(kind))
	h := evidence.Holding{
		Origin:     r.origin(),
		QuarterEnd: end,
		Edition:    end,
		Listed:     listing == "listed",
		Holder:     sectorName(r.text(holder)),
		Amount:     r.price("amount"),
	}
	if math.IsNaN(h.Amount) {
		h.Amount = 0
		h.Blanks = 1
	}
	if !h.Listed && listing != "unlisted" {
		r.fail(kind, "%q is neither listed nor unlisted", r.text(kind))
	}
	if h.Holder == "" || isTotalName(h.Holder) || allHolders.MatchString(h.Holder) {
		r.fail(holder, "it must name one sector; a total would count twice")
	}
	if strings.ContainsRune(h.Holder, utf8.RuneError) {
		r.fail(holder, "%q has stray characters, so it would not be recognised as a sector", r.text(holder))
	}
	return h, r.recordIfNew(r.column("amount"), listing+" equity of "+h.Holder, end, h.Amount)
}

var allHolders = regexp.MustCompile(`^all (sectors|holders|investors|owners)$`)

func sectorName(name string) string {
	name = strings.ToLower(strings.Join(strings.Fields(name), " "))
	return strings.Replace(name, "rest of the world", utilisation.RestOfWorld, 1)
}
