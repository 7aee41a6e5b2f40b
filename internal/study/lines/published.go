package lines

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/pelletier/go-toml/v2"

	"example.com/gamma/data"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/release"
)

// Published is another study's estimate, shown beside ours. It enters no range.
type Published struct {
	Study    string         `toml:"study" json:"study"`
	Period   string         `toml:"period" json:"period"`
	Quantity string         `toml:"quantity" json:"quantity"` // θ or γ
	Low      float64        `toml:"low" json:"low"`
	High     float64        `toml:"high" json:"high"`
	Note     string         `toml:"note" json:"note"`
	Source   string         `toml:"source" json:"source"`
	Method   string         `toml:"method" json:"method"`         // drop-off, derivatives, utilisation, review or decision
	Bound    string         `toml:"bound" json:"bound,omitempty"` // "up to" or "at least", where the figure is only that
	Since    release.Method `toml:"since" json:"-"`
}

var year = regexp.MustCompile(`to (?:\pL+ )?(\d{4})`)

// LastYear returns the year in which the study's data end, or the greatest int where that is not known.
func (p Published) LastYear() int {
	m := year.FindStringSubmatch(p.Period)
	if m == nil {
		return math.MaxInt
	}
	last, _ := strconv.Atoi(m[1]) // it is four digits
	return last
}

// PublishedBy returns the estimates that a run of a method shows.
func PublishedBy(method release.Method) (all []Published, err error) {
	var file struct {
		DropOffs []struct {
			Published
			Cash    float64 `toml:"cash"`
			Franked float64 `toml:"franked"`
			TaxRate float64 `toml:"tax_rate"`
		} `toml:"drop_off"`
		Estimates []Published `toml:"estimate"`
	}
	text, err := data.Files.ReadFile("published.toml")
	if err != nil {
		return nil, err
	}
	if err := toml.NewDecoder(bytes.NewReader(text)).DisallowUnknownFields().Decode(&file); err != nil {
		return nil, err
	}
	for _, d := range file.DropOffs {
		if d.TaxRate > 0 {
			theta := gamma.ImpliedTheta(d.Cash, d.Franked, d.TaxRate)
			d.Quantity = "θ"
			d.Low = theta
			d.High = theta
			d.Note = fmt.Sprintf("from drop-offs of %.2f cash and %.2f fully franked", d.Cash, d.Franked)
			d.Method = "drop-off"
			all = append(all, d.Published)
		}
	}
	isLater := func(p Published) bool { return !method.Includes(p.Since) }
	return append(all, slices.DeleteFunc(file.Estimates, isLater)...), nil
}
