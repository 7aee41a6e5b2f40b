package answer

import (
	"fmt"
	"math"
	"strings"

	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/regress"
)

// agreementSentences say whether the market's estimates measure one θ. They are nil where there is only one.
func agreementSentences(r *study.Result) []string {
	t := r.Gamma.Together
	switch {
	case t == nil && len(marketRows(r)) < 2:
		return nil
	case t == nil && r.Dropoff != nil && r.Settings.Fit.Estimator == regress.LAD:
		return []string{"This is not tested, because the LAD estimator gives no covariance between the estimates."}
	case t == nil:
		return []string{"This is not tested, because the covariance between the estimates is not available."}
	case restsOnFewFirms(r, marketRows(r)):
		return []string{"The estimates rest on too few firms to test this."}
	}
	var named []string
	for i, id := range t.IDs {
		named = append(named, words.Short(t.Theta[i])+" "+lines.Lookup(r.Settings, id).Compared)
	}
	estimates := "θ is " + words.Listed(named) + "."
	test := fmt.Sprintf("(Q = %.1f on %s of freedom, p %s)", t.Q, words.Counted(t.DF, "degree"), pValue(t.P))
	if t.Rejects() {
		return []string{"They do not.", estimates, "These differ by more than chance would explain " + test +
			", so they are not pooled."}
	}
	return append([]string{"They do.", estimates, "Chance could explain the differences " + test + "."}, pooledSentences(*t)...)
}

func pValue(p float64) string {
	shown := doc.Probability.Format(p)
	if bound, isBound := strings.CutPrefix(shown, "<"); isBound {
		return "< " + bound
	}
	return "= " + shown
}

func pooledSentences(t gamma.Together) []string {
	if t.Pooled == nil {
		return nil
	}
	sentences := []string{
		fmt.Sprintf("Pooled, θ is %s, with a standard error of %s.", words.Short(*t.Pooled), words.Short(*t.PooledSE)),
	}
	if t.PooledOutside {
		sentences = append(sentences, "Do not rely on it: it lies outside the estimates, because one has a negative weight.")
	}
	if t.NearlySingular {
		sentences = append(sentences, "The errors are almost perfectly correlated, so both figures are unstable.")
	}
	return sentences
}

func togetherTable(r *study.Result) *doc.Table {
	t := doc.NewTable("together", "The errors of the market's estimates", "θ from", "θ", "SE")
	together := r.Gamma.Together
	if together == nil {
		return t
	}
	for i, id := range together.IDs {
		t.Columns = append(t.Columns, "With "+id)
		t.Retitle("With "+id, "Correlation with θ "+lines.Lookup(r.Settings, id).Compared)
		se := math.Sqrt(together.Covariance[i][i])
		row := []doc.Cell{figureCell(r, id), doc.Ratio.Of(together.Theta[i]), doc.Ratio.Of(se)}
		for k, covariance := range together.Covariance[i] {
			row = append(row, doc.Ratio.Of(covariance/math.Sqrt(together.Covariance[i][i]*together.Covariance[k][k])))
		}
		t.Add(row...)
	}
	return t.Note("The estimates share firms, so their errors are correlated. These errors are clustered by firm, " +
		"and may differ from each line's own.")
}
