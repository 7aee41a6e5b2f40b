package document

// Weigher lets a reader make a decision of their own, in the HTML page. Other formats leave it out.
type Weigher struct {
	Title string   `json:"title"`
	Notes []string `json:"notes"`
	Start Choice   `json:"start"`
	// Name, Reason and InForce are the decision's. They change no figure, and are copied with the reader's decision.
	Name    string   `json:"name"`
	Reason  string   `json:"reason"`
	InForce *float64 `json:"in_force"`
	// Parties are those whose γ the reader's is compared with.
	Parties []Party        `json:"parties"`
	Models  []WeighedModel `json:"models"` // the first is the one to lead with
}

// Choice is all that a decision is made from.
type Choice struct {
	Distributions     []Option `json:"distributions"`
	Thetas            []Option `json:"thetas"`
	Retained          float64  `json:"retained"`
	Round             float64  `json:"round"`
	RoundDistribution float64  `json:"round_distribution"`
	RoundTheta        float64  `json:"round_theta"`
	Gamma             *float64 `json:"gamma"` // stated alone; it is used while every weight is 0
}

// Option is an F or a θ with its weight. The last of a list is a number that the reader states: it has
// no ID, and may have no value yet.
type Option struct {
	ID     string   `json:"id"`
	Name   string   `json:"name"`
	Value  *float64 `json:"value"`
	Weight float64  `json:"weight"`
	// MustBeNamed is set for a quoted figure that only the decision names. A study that named it nowhere would be refused.
	MustBeNamed bool `json:"must_be_named,omitempty"`
}

// Party is someone's γ.
type Party struct {
	Name  string  `json:"name"`
	Gamma float64 `json:"gamma"`
}

// WeighedModel is a model's value at any γ from 0 to 1, and at any θ that one of its patches covers.
type WeighedModel struct {
	Name    string     `json:"name"`
	Measure string     `json:"measure"`
	InTotal bool       `json:"in_total"` // it is one of several networks, whose revenues are added up
	Parties []*float64 `json:"parties"`  // its value at each party's γ, where it has one
	// Distribution is the F that gives a bare γ its θ. It is nil where the value does not move with θ;
	// there is then one patch, of one θ.
	Distribution *float64 `json:"distribution"`
	Patches      []Patch  `json:"patches"`
}

// Patch is a smooth piece of a function of θ and γ, as its values at Chebyshev points of the second kind.
type Patch struct {
	Thetas []float64   `json:"thetas"` // rising
	Gammas []float64   `json:"gammas"`
	Values [][]float64 `json:"values"` // by θ, and then by γ
}

// At interpolates. The page's script does the same.
func (p Patch) At(theta, gamma float64) float64 {
	byTheta := make([]float64, len(p.Thetas))
	for i, row := range p.Values {
		byTheta[i] = interpolate(p.Gammas, row, gamma)
	}
	return interpolate(p.Thetas, byTheta, theta)
}

// interpolate is the barycentric formula, Σwy/Σw with w = ±1/(x − node), halved at the two ends.
func interpolate(nodes, values []float64, x float64) float64 {
	var sum, total float64
	for i, node := range nodes {
		if x == node {
			return values[i]
		}
		w := float64(1-2*(i%2)) / (x - node)
		if i == 0 || i == len(nodes)-1 {
			w /= 2
		}
		sum += w * values[i]
		total += w
	}
	return sum / total
}

// Weigh adds a weigher.
func (s *Section) Weigh(w Weigher) { s.Parts = append(s.Parts, Part{Weigher: &w}) }
