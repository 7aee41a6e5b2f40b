package lines

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/pelletier/go-toml/v2"

	"example.com/gamma/data"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/settings"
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
	Own      bool           `toml:"-" json:"own,omitempty"` // the study added it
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

// PublishedFor returns the built-in estimates that a study's run shows, followed by the study's own.
func PublishedFor(s settings.Study) ([]Published, error) {
	all, err := PublishedBy(s.Method)
	if err != nil {
		return nil, err
	}
	for _, own := range s.Published {
		p := Published{
			Study:    own.Study,
			Period:   own.Period,
			Quantity: own.Symbol(),
			Note:     own.Note,
			Source:   own.Source,
			Method:   own.Method,
			Bound:    own.Bound,
			Own:      true,
		}
		if own.IsDropOff() {
			p = p.fromDropOffs(float64(*own.Cash), float64(*own.Franked), float64(*own.TaxRate))
		} else {
			p.Low, p.High = own.Ends()
		}
		all = append(all, p)
	}
	return all, nil
}

// fromDropOffs fills in the θ that the drop-offs of a cash dollar and of a fully franked dollar imply.
func (p Published) fromDropOffs(cash, franked, taxRate float64) Published {
	p.Quantity = "θ"
	p.Low = gamma.ImpliedTheta(cash, franked, taxRate)
	p.High = p.Low
	p.Note = cmp.Or(p.Note, fmt.Sprintf("from drop-offs of %.2f cash and %.2f fully franked", cash, franked))
	p.Method = cmp.Or(p.Method, string(DropOff))
	return p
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
			all = append(all, d.fromDropOffs(d.Cash, d.Franked, d.TaxRate))
		}
	}
	isLater := func(p Published) bool { return !method.Includes(p.Since) }
	return append(all, slices.DeleteFunc(file.Estimates, isLater)...), nil
}
