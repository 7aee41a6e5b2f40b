package settings

// InfluenceSettings say how many events are removed, one by one.
type InfluenceSettings struct {
	Steps int `toml:"steps" json:"steps"`
}

func defaultInfluence() InfluenceSettings { return InfluenceSettings{Steps: 30} }

func (i InfluenceSettings) validate() error { return between("influence.steps", i.Steps, 0, 1000) }
