package text

import (
	"slices"
	"strconv"
	"strings"
)

// A table is fitted to the width in three steps:
//
//  1. Headings wrap.
//  2. Cells of text wrap, to a few lines. Numbers do not wrap.
//  3. The columns that still do not fit fold into further panels, below the first. Each panel starts with the
//     columns that identify a row.
const (
	mostHeadingLines = 4
	cellIndent       = " "
)

// wrapping limits how narrow a column of text may be made.
type wrapping struct{ leastWidth, mostLines int }

// Tight wrapping is used only where it saves a table from being folded.
var (
	comfortable = wrapping{leastWidth: 18, mostLines: 2}
	tight       = wrapping{leastWidth: 12, mostLines: 4}
)

type column struct {
	heading   string
	cells     []string
	isNumeric bool
	width     int
}

// panel is the columns that are printed side by side.
type panel []column

// layOut divides the columns among panels, and sets their widths. Each panel starts with the same keyColumns.
func layOut(columns []column, width int) (panels []panel, keyColumns int) {
	if whole := narrowed(columns, tight); whole.width() <= width || len(columns) == 1 {
		return []panel{whole.fitted(width)}, 0
	}
	key, rest := narrowed(columns, comfortable).splitKey(width)
	for len(rest) > 0 {
		n := rest.countFitting(width - key.width())
		panels = append(panels, slices.Concat(key, rest[:n]).fitted(width))
		rest = rest[n:]
	}
	return panels, len(key)
}

func narrowed(columns []column, limits wrapping) panel {
	p := slices.Clone(columns)
	for i, c := range columns {
		p[i].width = c.narrowest(limits)
	}
	return p
}

func (p panel) width() (total int) {
	for _, c := range p {
		total += len(gutter) + c.width
	}
	return total
}

// splitKey returns the fewest leading columns that tell the rows apart, and the others. If those would take
// more than half of the width, the rows are numbered instead.
func (p panel) splitKey(width int) (key, rest panel) {
	for n := 1; n < len(p) && p[:n].width() <= width/2; n++ {
		if p[:n].hasDistinctRows() {
			return p[:n], p[n:]
		}
	}
	numbers := column{heading: "Row", isNumeric: true}
	for row := range p[0].cells {
		numbers.cells = append(numbers.cells, strconv.Itoa(row+1))
	}
	numbers.width = numbers.narrowest(tight)
	return panel{numbers}, p
}

func (p panel) hasDistinctRows() bool {
	seen := map[string]bool{}
	for row := range p[0].cells {
		var label strings.Builder
		for _, c := range p {
			label.WriteString(c.cells[row] + "\n")
		}
		seen[label.String()] = true
	}
	return len(seen) == len(p[0].cells)
}

// countFitting returns how many leading columns to print in the width: at least one, and not half of an interval.
func (p panel) countFitting(width int) int {
	n := 1
	for n < len(p) && p[:n+1].width() <= width {
		n++
	}
	if n > 1 && n < len(p) && isInterval(p[n-1], p[n]) {
		return n - 1
	}
	return n
}

// isInterval reports whether two columns are the ends of an interval, as "95% low" and "95% high" are.
func isInterval(first, second column) bool {
	upperEnd := strings.NewReplacer("low", "high", "from", "to").Replace(strings.ToLower(first.heading))
	return upperEnd == strings.ToLower(second.heading)
}

// fitted returns the panel with any spare room given first to wrapped cells, and then to wrapped headings.
// If the panel is too wide even so, its widest columns are narrowed, which breaks their words.
func (p panel) fitted(width int) panel {
	p = slices.Clone(p)
	for p.width() > width {
		widest := p.widest()
		if p[widest].width <= 2 { // one character can take two columns
			return p
		}
		p[widest].width--
	}
	p.widen(width, column.longestCell)
	p.widen(width, func(c column) int { return Width(c.heading) })
	return p
}

// widest returns the position of the widest column.
func (p panel) widest() (position int) {
	for i, c := range p {
		if c.width > p[position].width {
			position = i
		}
	}
	return position
}

// widen shares spare room equally among the columns that are narrower than they want to be.
func (p panel) widen(width int, wanted func(column) int) {
	wants := make([]int, len(p))
	for i, c := range p {
		wants[i] = wanted(c)
	}
	for hasGrown := true; hasGrown; {
		hasGrown = false
		for i := range p {
			if p[i].width < wants[i] && p.width() < width {
				p[i].width++
				hasGrown = true
			}
		}
	}
}

func (c column) longestCell() (longest int) {
	for _, cell := range c.cells {
		longest = max(longest, Width(cell))
	}
	return longest
}

// narrowest returns the least width at which the column is still easy to read.
func (c column) narrowest(limits wrapping) int {
	forHeading := max(longestWord(c.heading), Width(c.heading)/mostHeadingLines+1)
	longest := c.longestCell()
	if c.isNumeric {
		return max(forHeading, longest)
	}
	forCells := max(limits.leastWidth, longest/limits.mostLines+1)
	for _, cell := range c.cells {
		forCells = max(forCells, longestWord(cell)+len(cellIndent))
	}
	return max(forHeading, min(forCells, longest))
}

func longestWord(s string) (longest int) {
	for word := range strings.FieldsSeq(s) {
		longest = max(longest, Width(word))
	}
	return longest
}
