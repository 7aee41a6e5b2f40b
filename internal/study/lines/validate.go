package lines

import (
	"cmp"
	"errors"
	"fmt"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/study/settings"
)

// Validate reports a quoted figure or a line of the study that is impossible.
func Validate(s settings.Study) error {
	g := s.Gamma
	if g.Defaults != nil && !*g.Defaults && len(g.Lines) == 0 {
		return errors.New("gamma.default_lines is false, and there is no [[gamma.line]]")
	}
	var thetas, distributions []string
	for _, e := range table {
		if e.IsTheta() {
			thetas = append(thetas, e.ID)
		} else {
			distributions = append(distributions, e.ID)
		}
	}
	quoted := map[string]gamma.Quantity{}
	for _, q := range g.Quoted {
		_, isRepeated := quoted[q.ID]
		e := builtIn(q.ID)
		switch {
		case q.ID == "" || q.Source == "" || q.Value == nil:
			return fmt.Errorf("gamma.quoted %q needs an id, a value and a source", q.ID)
		case isRepeated || e.ID != "" && !e.isLater():
			return fmt.Errorf("gamma.quoted: the id %q is already taken", q.ID)
		case *q.Value < -1 || *q.Value > 2:
			return fmt.Errorf(`gamma.quoted %q has the value %g; write a fraction, such as 0.35 or "35%%"`, q.ID, *q.Value)
		case !s.Uses(q.ID):
			const unused = "gamma.quoted %q is in no [[gamma.line]], decision or position, so it would have no effect"
			return fmt.Errorf(unused, q.ID)
		case q.Scope != "" && q.Scope != gamma.Listed && q.Scope != gamma.AllEquity:
			return fmt.Errorf("gamma.quoted %q has the scope %q; it must be listed or all", q.ID, q.Scope)
		}
		thetas = append(thetas, q.ID)
		distributions = append(distributions, q.ID)
		quoted[q.ID] = quotedQuantity(q)
	}
	var lines []gamma.Line
	for _, l := range g.Lines {
		err := cmp.Or(
			settings.Among("gamma.line theta", thetas, l.Theta),
			settings.Among("gamma.line distribution", distributions, l.Distribution),
			needsClasses(s, "gamma.line", l.Theta),
		)
		if err != nil {
			return err
		}
		// A stand-in for each θ that is not yet computed lets Combine check everything else now.
		theta := cmp.Or(quoted[l.Theta], gamma.Quantity{View: gamma.Utilisation})
		lines = append(lines, lineOf(l, theta, quoted[l.Distribution]))
	}
	_, err := gamma.Combine(lines)
	err = cmp.Or(err, settings.Among("distribution", distributions, g.Distribution.IDs()...))
	if g.CrossChecks != nil {
		err = cmp.Or(err, settings.Among("gamma.cross_checks", thetas, *g.CrossChecks...))
	}
	for i, j := range s.Judgements() {
		err = cmp.Or(err, validateJudgement(j, subjectOf(s, i), thetas, distributions))
		err = cmp.Or(err, needsClasses(s, subjectOf(s, i)+":", j.Theta.IDs()...))
	}
	return err
}

// needsClasses refuses a θ of investor classes in a study that has none.
func needsClasses(s settings.Study, subject string, thetas ...string) error {
	for _, id := range thetas {
		e := Lookup(s, id)
		if e.Family == Utilisation && e.Section == "" && len(s.Utilisation.Classes) == 0 {
			return fmt.Errorf("%s theta %q needs [[utilisation.class]] tables", subject, id)
		}
	}
	return nil
}

func validateJudgement(j settings.Judgement, subject string, thetas, distributions []string) error {
	standIns := Figures{}
	for _, id := range j.IDs() {
		standIns[id] = Figure{Quantity: gamma.Quantity{ID: id}}
	}
	if len(standIns) > 0 { // whether rounding takes γ above 1 is not known until the figures are
		j.Round = 0
	}
	_, impossible := standIns.judgement(j).Decide()
	err := cmp.Or(
		settings.Among("theta", thetas, j.Theta.IDs()...),
		settings.Among("distribution", distributions, j.Distribution.IDs()...),
		impossible,
	)
	if err != nil {
		return fmt.Errorf("%s: %w", subject, err)
	}
	return nil
}
