package e2e

import (
	"archive/zip"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"io/fs"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/gamma"
	. "example.com/gamma/internal/support/testkit"
)

const (
	exampleDecision = " --study example:studies/decision.toml"
	hurried         = " --skip placebo,grid,windows,influence --bootstrap 20"
	quickGamma      = "estimate gamma --data market --bootstrap 20"
)

func togetherMatchesR(u user) {
	var reference struct {
		Together struct{ OLS, MM gamma.Together }
	}
	OK(u, json.Unmarshal(Must(os.ReadFile(Shared(u, "reference/identification.json"))), &reference))
	for estimator, want := range map[string]gamma.Together{"ols": reference.Together.OLS, "mm": reference.Together.MM} {
		Write(u, u.dir, "together.toml", "futures.estimator = '"+estimator+"'")
		g := decode[gamma.Result](u, "estimate gamma --study together.toml --cov firm --estimator "+estimator)
		got := g.Together
		Equal(u, "the ids", got.IDs, []string{"dropoff-close-peers", "dropoff-open-peers", "futures"})
		Near(u, estimator+": Q", got.Q, want.Q, 1e-6*want.Q)
		Near(u, estimator+": ln p", math.Log(got.P), -want.Q/2, 1e-4)
		for i, id := range got.IDs {
			Near(u, estimator+": "+id, got.Theta[i], want.Theta[i], 1e-6)
			for k := range got.IDs {
				Near(u, estimator+": V of "+id, got.Covariance[i][k], want.Covariance[i][k], 1e-8)
			}
		}
		for i, id := range got.IDs[:2] {
			Near(u, estimator+": the firm error of "+id, *lineOn(g, id).Theta.SE, math.Sqrt(got.Covariance[i][i]), 1e-10)
		}
	}
}

var pdfPage = regexp.MustCompile(`/Type ?/Page\b`)

func briefIsBrief(u user) {
	for _, decision := range []string{"", exampleDecision} {
		u.run("estimate report --out brief" + hurried + decision)
		convert(u, "pdf", "brief/brief.docx")
		pdf := u.read("again/brief.pdf")
		if pages := len(pdfPage.FindAll(pdf, -1)); pages < 1 || pages > 3 {
			u.Errorf("with %q it has %d pages", decision, pages)
		}
		if !regexp.MustCompile(`/MediaBox ?\[ ?0 0 595\.\d+ 841\.`).Match(pdf) {
			u.Error("it is not on A4")
		}
	}
	Contains(u, wordsInWord(u, "brief/brief.docx"), "credits: draft decision", "Network regulation branch")
}

func lineOn(g gamma.Result, theta string) gamma.Estimate {
	return g.Lines[slices.IndexFunc(g.Lines, func(l gamma.Estimate) bool { return l.Theta.ID == theta })]
}

// wordsInWord returns the text of a Word file's body.
func wordsInWord(u user, name string) string {
	archive := Must(zip.OpenReader(u.path(name)))
	defer archive.Close()
	body := xml.NewDecoder(strings.NewReader(string(Must(fs.ReadFile(archive, "word/document.xml")))))
	var all strings.Builder
	for {
		token, err := body.Token()
		if errors.Is(err, io.EOF) {
			return all.String()
		}
		OK(u, err)
		if text, isText := token.(xml.CharData); isText {
			all.Write(text)
		}
	}
}

func TestMakingADecision(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]func(user){
		"what is refused":       impossibleDecisions,
		"another F":             anotherDistribution,
		"ownership's window":    ownershipWindow,
		"each format":           decisionInEachFormat,
		"through a bundle":      decisionThroughABundle,
		"a user's text is text": authorsTextStaysText,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			u := user{T: t, dir: t.TempDir()}
			u.run("estimate simulate --out market --firms 40 --years 3 --national")
			test(u)
		})
	}
}

func impossibleDecisions(u user) {
	for theta, want := range map[string]string{
		"'dropof'":                      "did you mean",
		"{ dropoff = -1, futures = 2 }": "the weight of dropoff is -1",
		"{ dropoff = 0 }":               "the weights add to 0",
		"{ dropoff = 1, futures = 1 }":  "gives weight to futures, which cannot be estimated",
		"'investors-simple'":            "needs [[utilisation.class]]",
	} {
		Write(u, u.dir, "s.toml", "[decision]\ndistribution = 0.8\ntheta = "+theta)
		Contains(u, u.refused(quickGamma+" --study s.toml"), "the decision", want)
	}
	Write(u, u.dir, "s.toml", "position = [{ name = 'The Decision', gamma = 0.5 }]")
	Contains(u, u.refused(quickGamma+" --study s.toml"), "would be taken for the study's own")
	OK(u, os.Remove(u.path("market/franking-accounts.csv")))
	Contains(u, u.refused(quickGamma+" --distribution accounts"), "accounts, which cannot be estimated", "franking-accounts")
}

func anotherDistribution(u user) {
	usual := decode[gamma.Result](u, quickGamma)
	dividend := lineOn(usual, "redemption-dividend").Distribution.Value
	for given, f := range map[string]float64{"0.9": 0.9, "90%": 0.9, "full": 1, "dividend": dividend} {
		changed := decode[gamma.Result](u, quickGamma+" --distribution "+given)
		for i, l := range usual.Lines {
			want := f * l.Theta.Value
			if strings.HasPrefix(l.Theta.ID, "redemption") {
				want = l.Gamma
			}
			Near(u, given+": "+l.Name, changed.Lines[i].Gamma, want, 1e-12)
		}
	}
	Write(u, u.dir, "own.toml", "gamma.line = [{ theta = 'dropoff', distribution = 'full' }]")
	_, log, _ := u.try(quickGamma + " --study own.toml --distribution 0.9")
	Contains(u, log, "distribution has no effect")
}

func ownershipWindow(u user) {
	with := func(flags string) gamma.Result { return decode[gamma.Result](u, quickGamma+" "+flags) }
	theta := func(g gamma.Result) float64 { return lineOn(g, "ownership-refined-all").Theta.Value }
	first := theta(with("--quarter 2011-06"))
	second := theta(with("--quarter 2012-06"))
	both := with("--ownership-from 2011-06 --ownership-to 2012-06")
	Near(u, "the mean", theta(both), (first+second)/2, 1e-12)
	Equal(u, "redemption", lineOn(both, "redemption-balance"), lineOn(with(""), "redemption-balance"))
	Equal(u, "its warnings", lineOn(both, "ownership-refined-all").Warnings, []string{})
	Contains(u, u.run(quickGamma+" --ownership-from 1990-03 --full"), "1990-03 to 2013-06")
	Contains(u, u.run(quickGamma+" --ownership-from 2040-03 --full"), "no ownership figures from 2040-03")
}

func decisionInEachFormat(u user) {
	g := decode[gamma.Result](u, quickGamma+exampleDecision)
	theta := (2*lineOn(g, "ownership-refined-all").Theta.Value + lineOn(g, "redemption-balance").Theta.Value) / 3
	want := math.Round(0.83*theta*20) / 20
	Near(u, "unrounded", g.Decision.Unrounded, 0.83*theta, 1e-12)
	Near(u, "γ", g.Decision.Gamma, want, 1e-12)
	Equal(u, "the range", g.Overall, decode[gamma.Result](u, quickGamma).Overall)

	even := want / lineOn(g, "redemption-balance").Distribution.Value
	holding := []string{}
	for _, l := range g.Lines {
		if l.Theta.Low != nil && *l.Theta.Low < even && even < *l.Theta.High {
			holding = append(holding, l.Name)
		}
	}
	Near(u, "break-even", g.Positions[0].BreakEven.Theta, even, 1e-12)
	Equal(u, "the lines that hold it", g.Positions[0].BreakEven.Lines, holding)
	Equal(u, "that of a bare γ", g.Positions[1].BreakEven, nil)

	Contains(u, u.run(quickGamma+exampleDecision), fmt.Sprintf("%.2f", want), "Consumers")
	table := u.run(quickGamma + exampleDecision + " --format csv --table positions")
	rows := Must(csv.NewReader(strings.NewReader(table)).ReadAll())
	Equal(u, "the headings", rows[0][:5], []string{"whose", "f", "theta", "unrounded", "gamma"})
	Equal(u, "the decision's γ", rows[1][4], fmt.Sprint(want))
	Equal(u, "a bare γ", rows[3][:5], []string{"Consumers", "", "", "0.585", "0.585"})
}

func decisionThroughABundle(u user) {
	u.run("estimate report --data market --out ours --bundle ours.zip" + exampleDecision + hurried)
	u.run("estimate reproduce ours.zip")
	var ours struct{ Gamma gamma.Result }
	OK(u, json.Unmarshal(u.read("ours/results.json"), &ours))
	archive := Must(zip.OpenReader(u.path("ours.zip")))
	defer archive.Close()
	OK(u, os.CopyFS(u.path("opened"), archive))
	for _, line := range []string{"--data ours.zip", "--data market --study opened/study.toml"} {
		again := decode[gamma.Result](u, "estimate gamma "+line)
		Equal(u, line+": the decision", again.Decision, ours.Gamma.Decision)
		Equal(u, line+": the positions", again.Positions, ours.Gamma.Positions)
	}
	Write(u, u.dir, "reply.toml", "[decision]\ndistribution = 'full'\ntheta = { dropoff = 1 }")
	reply := decode[gamma.Result](u, "estimate gamma --data ours.zip --study reply.toml")
	Equal(u, "the reply's γ", reply.Decision.Gamma, lineOn(reply, "dropoff").Theta.Value)
	Equal(u, "the reply's reason", reply.Decision.Reason, "")
}

func authorsTextStaysText(u user) {
	marked := func(what string) string { return `=1+1 <i id="x">` + what + `</i> &amp; %d {id}` }
	const form = "report = { title = %q, author = %q, preface = %q }\ndecision = { gamma = 0.4, reason = %q }\n" +
		"position = [{ name = %q, distribution = 0.7, theta = 0.5, reason = %q }]"
	all := []string{marked("title"), marked("author"), marked("preface"), marked("reason"), marked("name"), marked("why")}
	Write(u, u.dir, "s.toml", fmt.Sprintf(form, all[0], all[1], all[2], all[3], all[4], all[5]))
	Contains(u, u.run("estimate report --data market --study s.toml --out out --bundle s.zip"+hurried), `<i id="x">name</i>`)
	u.run("estimate reproduce s.zip")
	page := string(u.read("out/report.html"))
	Equal(u, "markup in the page", strings.Contains(page, "<i id="), false)
	Contains(u, html.UnescapeString(page), all...)
	Contains(u, wordsInWord(u, "out/brief.docx"), all...)
	Contains(u, wordsInWord(u, "out/report.docx"), all...)

	book := Must(excelize.OpenFile(u.path("out/report.xlsx")))
	defer book.Close()
	var cells []string
	for _, sheet := range book.GetSheetList() {
		for y, row := range Must(book.GetRows(sheet)) {
			for x, value := range row {
				if strings.Contains(value, "1+1") {
					cells = append(cells, value)
					formula := Must(book.GetCellFormula(sheet, Must(excelize.CoordinatesToCellName(x+1, y+1))))
					Equal(u, "the formula of "+value, formula, "")
				}
			}
		}
	}
	Contains(u, strings.Join(cells, "\n"), all...)
	table := u.run(quickGamma + " --study s.toml --format csv --table positions")
	Equal(u, "the name in CSV", Must(csv.NewReader(strings.NewReader(table)).ReadAll())[2][0], "'"+all[4])
}
