package verify

import (
	"bytes"
	"encoding/json"
	"math"
	"regexp"
	"strconv"
	"strings"

	"example.com/gamma/internal/run/compare"
)

// Values compares two JSON documents that stand for what a file should parse to.
func (o *Outcome) Values(file string, recorded, again json.RawMessage) {
	c := comparison{Outcome: Outcome{SameVersion: true}}
	c.value(compare.Documents(recorded, again))
	for _, d := range c.Differences {
		d.File = file
		o.Differences = append(o.Differences, d)
	}
}

// Differ adds a difference that nothing explains.
func (o *Outcome) Differ(file, key, recorded, again string) {
	if len(o.Differences) < mostDifferences {
		change := shortened(compare.Change{Key: key, From: recorded, To: again})
		o.Differences = append(o.Differences, Difference{File: file, Change: change})
	}
}

var (
	figure = regexp.MustCompile(`\d+(,\d{3})*(\.\d+)?(e-?\d+)?`)
	markup = regexp.MustCompile(`^[^<]*>|<[^>]*>`)
	blanks = regexp.MustCompile(`\s+`)
)

// Page compares a report with the page made afresh. They must be the same bytes, unless mayRound says
// that another processor made it. Then a few figures may be rounded the other way, and are not confirmed.
func (o *Outcome) Page(file string, recorded, again []byte, mayRound bool) {
	const mostRounded, mostListed = 20, 100
	var rounded []Difference
	listed := 0
	r, a := 0, 0 // how far each is read
	for listed < mostListed && !bytes.Equal(recorded[r:], again[a:]) {
		same := commonLength(recorded[r:], again[a:])
		start := same
		for start > 0 && strings.IndexByte("0123456789.,e-", again[a+start-1]) >= 0 {
			start--
		}
		was, wasEnd := figureAt(recorded[r:], start, same)
		is, isEnd := figureAt(again[a:], start, same)
		where := "after “" + lastWords(again[:a+start]) + "”"
		if was == "" || is == "" || was == is {
			const shown = 120
			o.Differ(file, where, string(recorded[r+start:min(len(recorded), r+same+shown)]),
				string(again[a+start:min(len(again), a+same+shown)]))
			return
		}
		switch {
		case mayRound && agree(was, is):
		case mayRound && isNeighbour(was, is) && len(rounded) < mostRounded:
			rounded = append(rounded, Difference{File: file, Change: compare.Change{Key: where, From: was, To: is}})
		default:
			o.Differ(file, where, was, is)
			listed++
		}
		r += wasEnd
		a += isEnd
	}
	o.Unconfirmed = append(o.Unconfirmed, rounded...)
}

func commonLength(a, b []byte) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

// figureAt returns the figure, starting no earlier than start, that holds or ends at a position, and its end.
func figureAt(text []byte, start, position int) (string, int) {
	const longest = 40
	near := text[start:min(len(text), position+longest)]
	for _, span := range figure.FindAllIndex(near, -1) {
		if start+span[0] <= position && position <= start+span[1] {
			return string(near[span[0]:span[1]]), start + span[1]
		}
	}
	return "", 0
}

// lastWords returns the end of a page's text, by which a reader can find the place.
func lastWords(page []byte) string {
	const looked, shown = 2000, 60
	text := markup.ReplaceAllString(string(page[max(0, len(page)-looked):]), " ")
	words := []rune(strings.TrimSpace(blanks.ReplaceAllString(text, " ")))
	return string(words[max(0, len(words)-shown):])
}

func valueOf(figure string) float64 {
	v, _ := strconv.ParseFloat(strings.ReplaceAll(figure, ",", ""), 64) // it matched the pattern
	return v
}

// agree reports whether two figures that are written in full differ by no more than the tolerance.
func agree(recorded, again string) bool {
	const fewestDigits = 12
	isInFull := len(again) >= fewestDigits && !strings.Contains(recorded+again, ",")
	return isInFull && compare.Close(valueOf(recorded), valueOf(again))
}

// isNeighbour reports whether two rounded figures are one apart in their last place. Counts never are.
func isNeighbour(recorded, again string) bool {
	_, decimals, hasPoint := strings.Cut(again, ".")
	isDollars := strings.Count(again, ",") >= 2
	unit := math.Pow10(-len(decimals))
	isAlike := len(recorded) <= len(again)+1 && !strings.Contains(recorded, "e")
	return (hasPoint || isDollars) && isAlike && math.Abs(valueOf(recorded)-valueOf(again)) < 1.5*unit
}
