package job_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/internal/job"
	"example.com/gamma/internal/run/records"
	. "example.com/gamma/internal/support/testkit"
)

func TestTheManualsStudiesAndModelsCanBeRead(t *testing.T) {
	tomlBlock := regexp.MustCompile("(?s)```toml\n(.*?)```")
	for _, page := range append(Must(filepath.Glob("../../docs/*.md")), "../../README.md") {
		for _, match := range tomlBlock.FindAllStringSubmatch(string(Must(os.ReadFile(page))), -1) {
			content := match[1]
			if strings.HasPrefix(content, `["`) { // a reading.toml, which the end-to-end tests try
				continue
			}
			path := Write(t, t.TempDir(), "shown.toml", content)
			_, notStudy := job.ReadStudy(path)
			_, notModel := job.ReadModel(path)
			if notStudy != nil && notModel != nil {
				t.Errorf("%s has\n%s\nAs a study: %v\nAs a model: %v", page, content, notStudy, notModel)
			}
		}
	}
}

func TestTheStudyThatInitWritesIsTheDefault(t *testing.T) {
	written := Must(job.ReadStudy("example:study.toml"))
	standard := Must(job.ReadStudy(""))
	written.Name = standard.Name
	written.Complete(nil)
	standard.Complete(nil)
	if got, want := records.Describe(written), records.Describe(standard); !slices.Equal(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}
