package warning

import (
	"encoding/json"
	"regexp"
	"testing"
)

func TestEveryWarningSurvivesJSON(t *testing.T) {
	placeholder := regexp.MustCompile(`\{(\w+)\}`)
	kinds := []func(name string) Figure{
		func(name string) Figure { return Count(name, 12) },
		func(name string) Figure { return Number(name, 0.41365, 3) },
		func(name string) Figure { return Text(name, "CBA") },
		func(name string) Figure { return Term(name, "net_tax", "net tax") },
		func(name string) Figure { return Term(name, "net_tax", "") },
	}
	for code, words := range catalogue {
		for _, figure := range kinds {
			var figures []Figure
			for _, match := range placeholder.FindAllStringSubmatch(words.says+words.hint+words.logged, -1) {
				figures = append(figures, figure(match[1]))
			}
			sent := SaidOf("on shares", New(code, figures...))[0]
			text, err := json.Marshal(sent)
			if err != nil {
				t.Fatal(err)
			}
			var received Warning
			if err := json.Unmarshal(text, &received); err != nil {
				t.Fatal(err)
			}
			if received.String() != sent.String() || received.ForReader() != sent.ForReader() {
				t.Errorf("%q came back as %q", sent, received)
			}
		}
	}
}
