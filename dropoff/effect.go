package dropoff

import (
	"cmp"
	"slices"
)

// Effect is how far θ moves, highest less lowest, when one choice varies and the others are held.
type Effect struct {
	Choice string  `json:"choice"`
	Mean   float64 `json:"mean"` // over the settings of the other choices
	Max    float64 `json:"max"`
}

// design is every choice behind a cell.
type design struct {
	Spec
	SampleChoice
}

// choice is one way in which cells differ. forget clears it, to leave the other choices.
type choice struct {
	name   string
	forget func(*design)
}

// choicesAmong returns the choices to compare. Where the cells have several benchmarks, the window
// stands for the hour and the benchmark together, and "market adjustment" is by the index alone.
func choicesAmong(cells []Cell) []choice {
	hasBenchmarks := slices.ContainsFunc(cells, func(c Cell) bool { return c.Benchmark != "" })
	hasMixedWindow := slices.ContainsFunc(cells, func(c Cell) bool { return !slices.Contains(Windows(), c.Window()) })
	hasOpen := slices.ContainsFunc(cells, func(c Cell) bool { return c.ExPrice == Open })
	hasWindows := hasBenchmarks || hasOpen && !hasMixedWindow
	choices := []choice{
		{name: "model", forget: func(d *design) { d.Model = 0 }},
		{name: "estimator", forget: func(d *design) {
			d.Estimator = ""
			d.ScaleC = 0
			d.StepC = 0
		}},
		{name: "constant", forget: func(d *design) { d.Constant = "" }},
		{name: "market adjustment", forget: func(d *design) { d.MarketAdjust = false }},
	}
	if hasMixedWindow || !hasWindows {
		choices = append(choices, choice{name: "ex price", forget: func(d *design) { d.ExPrice = "" }})
	}
	if hasWindows {
		choices = append(choices, choice{name: "window", forget: func(d *design) { d.Spec = d.In(CloseAlone) }})
	}
	return append(choices,
		choice{name: "yield limit", forget: func(d *design) { d.MaxYield = 0 }},
		choice{name: "size limit", forget: func(d *design) { d.MinCapShare = 0 }},
		choice{name: "security types", forget: func(d *design) { d.SecurityTypes = "" }},
	)
}

func effects(cells []Cell) []Effect {
	out := []Effect{}
	for _, varied := range choicesAmong(cells) {
		groups := map[design][]float64{}
		for _, c := range cells {
			others := design{Spec: c.Spec, SampleChoice: c.Sample}
			varied.forget(&others)
			groups[others] = append(groups[others], c.Theta.Value)
		}
		var moves []float64
		for _, thetas := range groups {
			if len(thetas) > 1 {
				moves = append(moves, slices.Max(thetas)-slices.Min(thetas))
			}
		}
		if len(moves) == 0 {
			continue
		}
		slices.Sort(moves) // a map's order would reach the last digit of the mean
		e := Effect{Choice: varied.name, Max: moves[len(moves)-1]}
		for _, move := range moves {
			e.Mean += move / float64(len(moves))
		}
		out = append(out, e)
	}
	slices.SortStableFunc(out, func(a, b Effect) int { return cmp.Compare(b.Mean, a.Mean) })
	return out
}
