package warning

import (
	"fmt"
	"strconv"
	"strings"
)

const file part = "file"

// ofFile defines a warning about how a file was read. The hint is for whoever runs the command, and the reader of
// a report sees a column's name, such as tax_rate, as plain words.
func ofFile(code Code, says, hint string) Code {
	return file.define(code, wording{says: strings.ReplaceAll(says, "_", " "), logged: says + hint})
}

// countedRows reads "1 row (on line 7)" or "2 rows (first on line 7)".
const countedRows = "{rows} ({rows|on|first on} line {line})"

// ofRows defines a warning that counts the rows of a file to which it applies. [Rows] gives its figures.
// It reads "2 rows (first on line 7) [have some fault] (examples), [and were treated in some way]".
func ofRows(code Code, fault, outcome, hint string) Code {
	return ofFile(code, countedRows+" "+fault+"{examples}, "+outcome, hint)
}

// Rows is how many rows a warning applies to, the line of the first, and any examples.
func Rows(count, first int, examples ...string) []Figure {
	rows := NumberAs("rows", float64(count), fmt.Sprint(count, " rows"))
	if count == 1 {
		rows = NumberAs("rows", 1, "1 row")
	}
	listed := Text("examples", "")
	if examples != nil {
		listed = textAs("examples", " (%s)", strings.Join(examples, "; "))
	}
	return []Figure{rows, Line(first), listed}
}

// NumberAs is a number that is shown in a way of its own.
func NumberAs(name string, v float64, shown string) Figure {
	return Figure{Name: name, Value: &v, forOperator: shown, forReader: shown}
}

// Digits is a number that is shown to so many significant digits, or with −1 to all.
func Digits(name string, v float64, digits int) Figure {
	return NumberAs(name, v, strconv.FormatFloat(v, 'g', digits, 64))
}

// Line is the figure "line", of a file.
func Line(line int) Figure { return Count("line", line) }

// Column is the figure "column": a heading.
func Column(heading string) Figure { return Quoted("column", heading) }

// Quoted is a file's own text, which is shown in quotes.
func Quoted(name, text string) Figure { return textAs(name, "%q", text) }

// Excerpt is the figure "text": so many characters from the start of a title, a note or a cell.
func Excerpt(text string, most int) Figure { return Quoted("text", fmt.Sprintf("%.*s", most, text)) }

func textAs(name, format, text string) Figure {
	shown := fmt.Sprintf(format, text)
	return Figure{Name: name, Text: text, forOperator: shown, forReader: shown}
}

// Remedy is the figure "remedy": how to set an option for reading a file. It is recorded as the flags, and shown
// as suits the file, which in a data folder is as lines of reading.toml.
func Remedy(asFlags, shown string) Figure {
	return Figure{Name: "remedy", Text: asFlags, forOperator: shown, forReader: shown}
}

// Option is the figure "flag": an option for reading a file, with the name by which it was set.
func Option(name, asSet string) Figure {
	return Figure{Name: "flag", Text: name, forOperator: asSet, forReader: name}
}

// NotNamed is the warning about a folder's files that were not "read", or not "loaded".
func NotNamed(done string, files []string) Warning {
	return New(FilesNotNamed, Text("done", done), Text("files", strings.Join(files, ", ")))
}
