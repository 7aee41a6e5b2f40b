package dispute_test

import (
	"testing"

	"example.com/gamma/internal/run/bridge/dispute"
	"example.com/gamma/internal/study/settings"
	. "example.com/gamma/internal/support/testkit"
)

func TestADecisionsNameIsNotItsAuthor(t *testing.T) {
	s := settings.Study{Decision: &settings.Judgement{Name: "The reply"}}
	Equal(t, "with no author", dispute.Author(s), "the study's author")
	s.Report.Author = "The branch"
	Equal(t, "with one", dispute.Author(s), "The branch")
}
