package settings

import "cmp"

// PlaceboSettings give the shifts of the ex-dates, and the draws at each.
type PlaceboSettings struct {
	Nearest       int `toml:"nearest" json:"nearest"`
	Farthest      int `toml:"farthest" json:"farthest"`
	Bootstrap     int `toml:"bootstrap" json:"bootstrap"`
	MainBootstrap int `toml:"main_bootstrap" json:"main_bootstrap"`
}

func defaultPlacebo() PlaceboSettings {
	return PlaceboSettings{Nearest: 11, Farthest: 70, Bootstrap: 10, MainBootstrap: 200}
}

func (p PlaceboSettings) validate() error {
	return cmp.Or(
		between("placebo.nearest", p.Nearest, 1, 1000),
		between("placebo.farthest", p.Farthest, p.Nearest, 1000),
		replicates("placebo.bootstrap", p.Bootstrap),
		replicates("placebo.main_bootstrap", p.MainBootstrap),
	)
}
