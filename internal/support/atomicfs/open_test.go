package atomicfs

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/internal/support/testkit"
)

var withWorkbook = Kind{
	Mark: "mark",
	Is:   func(dir string) bool { return Exists(filepath.Join(dir, "mark")) },
	Ours: func(string) []string { return []string{"mark", "report.xlsx"} },
}

// hold has the system refuse to replace the files of those names, as Windows does while they are open.
func hold(t *testing.T, names ...string) {
	isHeld = func(path string, _ bool) bool { return slices.Contains(names, filepath.Base(path)) }
	t.Cleanup(func() { isHeld = heldByAnother })
}

func TestEachOpenFileIsNamedButNotItsOwnerFile(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"report.xlsx", "~$report.xlsx", "brief.docx", "mine/notes.docx"} {
		testkit.Write(t, dir, name, "")
	}
	testkit.OK(t, CheckClosed(dir))
	hold(t, "report.xlsx", "~$report.xlsx", "notes.docx")
	err := CheckClosed(dir)
	testkit.Refused(t, err, filepath.Join(dir, "report.xlsx"), filepath.Join(dir, "mine", "notes.docx"))
	if err != nil && (strings.Contains(err.Error(), "~$") || strings.Contains(err.Error(), "brief")) {
		t.Errorf("a file that the user need not close is named: %v", err)
	}
}

func TestAFileOpenedDuringARunStopsItBeforeTheCommit(t *testing.T) {
	for _, opened := range []string{"report.xlsx", "ours.zip"} {
		root := t.TempDir()
		dir := filepath.Join(root, "report")
		files := []string{
			testkit.Write(t, dir, "mark", "old"),
			testkit.Write(t, dir, "report.xlsx", "old"),
			testkit.Write(t, root, "ours.zip", "old"),
		}
		folder := testkit.Must(Claim(t.Context(), dir, withWorkbook))
		testkit.Must(folder.Stage(nil, []File{Bytes("report.xlsx", []byte("new"))}))
		testkit.Must(folder.StageCompanion(Bytes(files[2], []byte("new"))))
		hold(t, opened)
		err := folder.Publish([]byte("new"), func() error {
			t.Errorf("with %s open, the run was committed", opened)
			return nil
		})
		folder.Release()
		testkit.Refused(t, err, opened+" is open")
		for _, file := range files {
			testkit.Contains(t, string(testkit.Must(os.ReadFile(file))), "old")
		}
		if left := testkit.Must(os.ReadDir(root)); len(left) != 2 {
			t.Errorf("staged files are left: %v", left)
		}
	}
}

func TestNoFileIsWrittenWhileAnotherOfThemIsOpen(t *testing.T) {
	dir := t.TempDir()
	testkit.Write(t, dir, "prices.csv", "old")
	hold(t, "prices.csv")
	testkit.Refused(t, Write(dir, Bytes("index.csv", nil), Bytes("prices.csv", nil)), "prices.csv is open")
	if left := testkit.Must(os.ReadDir(dir)); len(left) != 1 {
		t.Errorf("the folder holds %v", left)
	}
}

func TestOwnerFilesNeitherBarAFolderNorAreLost(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "report")
	owners := []string{testkit.Write(t, dir, "~$report.xlsx", ""), testkit.Write(t, dir, ".~lock.report.xlsx#", "")}
	folder := testkit.Must(Claim(t.Context(), dir, withWorkbook))
	defer folder.Release()
	testkit.Must(folder.Stage(nil, nil))
	testkit.OK(t, folder.Publish([]byte("new"), func() error { return nil }))
	for _, owner := range owners {
		if !Exists(owner) {
			t.Errorf("%s is lost", owner)
		}
	}
}

func TestAnOwnerFileIsFoundByEachProgramsName(t *testing.T) {
	for document, owner := range map[string]string{
		"report.docx":   "~$report.docx",
		"windows.docx":  "~$indows.docx",
		"Document.docx": "~$cument.docx",
		"workbook.xlsx": "~$workbook.xlsx",
		"events.csv":    ".~lock.events.csv#",
	} {
		dir := t.TempDir()
		want := testkit.Write(t, dir, owner, "")
		if got := OwnerFile(filepath.Join(dir, document)); got != want {
			t.Errorf("the owner file of %s is %q, want %q", document, got, want)
		}
		if got := OwnerFile(filepath.Join(dir, "brief.docx")); got != "" {
			t.Errorf("%s is taken for that of brief.docx", got)
		}
	}
}
