// Package release has one row for each release of Gamma, with all that differs between releases.
// Code that computes reads a release's [Rules], and never compares method numbers.
//
// To make a release, write its list of keys with scripts/keys and give its row the commit.
// The first new key, warning, section or rule after that adds a row, and makes it [Current].
package release

import "slices"

// Method numbers the way in which a release computes a study. A run records it.
type Method int

// The methods. All changes between two releases share one number.
const (
	Method1 Method = 1 // also that of a run which names none
	Method2 Method = 2
	Method3 Method = 3
	Method4 Method = 4

	// Current is the method of a new run.
	Current = Method4
)

// Release is one row of the table. Its list of keys is the file of its method under keys/.
type Release struct {
	Commit       string // "" until it is released
	Method       Method
	BundleFormat int // changes only when the files of a bundle do
	// Effect says how it can change a point estimate, in words that follow "Method N".
	Effect string
	Rules  Rules
	Errata []Erratum
}

var releases = []Release{
	{
		Commit:       "03b37bf",
		Method:       Method1,
		BundleFormat: 1,
		Rules:        rules1(),
		Errata:       []Erratum{redemptionWarning, acceptedFindings, mmScaleEquation, mixedSecurityParts},
	},
	{
		Commit:       "0684ee5",
		Method:       Method2,
		BundleFormat: 2,
		Effect: "adds the lines of evidence against peers and from futures, " +
			"and carries forward market caps that are dated apart",
		Rules: rules2(),
		Errata: []Erratum{
			redemptionWarning,
			acceptedFindings,
			futuresFrankingCount,
			fixedAList,
			futuresNotIdentified,
			futuresTaxRate,
			taxWriteOff,
			mmScaleEquation,
			mixedSecurityParts,
		},
	},
	{
		Commit:       "13f2f4f",
		Method:       Method3,
		BundleFormat: 3,
		Effect:       "values a γ from a line with that line's own θ and F",
		Rules:        rules3(),
		Errata:       []Erratum{mmScaleEquation, mixedSecurityParts, accountsCodeChanges},
	},
	{
		Method:       Method4,
		BundleFormat: 4,
		Effect:       "adds the line with the risk constant",
		Rules:        rules4(),
	},
}

// All returns the rows, oldest first.
func All() []Release { return slices.Clone(releases) }

// Release returns the method's row. An unknown method has the zero row.
func (m Method) Release() Release {
	for _, r := range releases {
		if r.Method == m {
			return r
		}
	}
	return Release{}
}

// Rules returns the switches that decide the method's figures.
func (m Method) Rules() Rules { return m.Release().Rules }

// IsKnown reports whether this build can compute a run by the method.
func (m Method) IsKnown() bool { return m.Release().BundleFormat != 0 }

// IsCurrent reports whether it is the method of a new run.
func (m Method) IsCurrent() bool { return m == Current }

// Includes reports whether the method has a section, line or published figure that came with since.
// What names no method has always been there. Keys, checks and warnings need no such test: see [Keys].
func (m Method) Includes(since Method) bool { return m >= since }

// IsFirst reports whether it is the first release's method, or names none.
func (m Method) IsFirst() bool { return m <= Method1 }
