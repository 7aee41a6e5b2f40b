package cli

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"golang.org/x/term"

	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/output/rows"
	"example.com/gamma/internal/output/text"
	"example.com/gamma/warning"
)

// narrowestWidth is the least width in which a label and a dollar figure fit side by side.
const narrowestWidth = 40

// widthOf returns the width of text written to the file: COLUMNS if it is set, or else the terminal's own.
func widthOf(file *os.File) int {
	if columns, err := strconv.Atoi(os.Getenv("COLUMNS")); err == nil && columns > 0 {
		return max(columns, narrowestWidth)
	}
	if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > 0 {
		return max(columns, narrowestWidth)
	}
	return text.DefaultWidth
}

// print writes the command's result to standard output, in the format that was asked for.
func (e *Env) print(o report.Output) (err error) {
	if e.Format != "csv" { // which logs every warning
		e.Warn(o.AlwaysLogged...)
	}
	if e.Format == "json" {
		return e.printJSON(o)
	}
	if e.Table != "" {
		o, err = o.Only(e.Table)
		if err != nil {
			return Usage(fmt.Errorf("the command has run, but %w", err)) // a result's tables are not known beforehand
		}
	}
	if e.Format == "csv" {
		return e.printCSV(o)
	}
	e.endLog()
	page := text.Page{Width: widthOf(os.Stdout)}
	if !e.Full && e.Table == "" {
		page.MostPanels = 2
	}
	_, err = io.WriteString(os.Stdout, o.Text(report.TextOptions{
		Full:   e.Full,
		Render: page.Render,
	}))
	return err
}

func (e *Env) printCSV(o report.Output) error {
	e.WarnOfUnusedFlags("CSV holds one table", "full")
	e.Warn(o.Caveats...)
	e.Warn(o.Warnings...)
	for _, remark := range o.Remarks {
		e.Log.Info().Msg(remark)
	}
	if names := o.TableNames(); len(names) > 1 && e.Table == "" {
		e.Log.Info().Msg("CSV holds one table; --table gives any of: " + strings.Join(names, ", "))
	}
	return rows.WriteCSV(os.Stdout, o.Rows)
}

func (e *Env) printJSON(o report.Output) error {
	e.WarnOfUnusedFlags("JSON holds every table", "table", "full")
	e.Warn(o.Caveats...)
	content, err := rows.JSON(o.Value)
	if err == nil && len(o.Caveats) > 0 {
		content, err = rows.WithKey(content, "not_confirmed", warning.Strings(o.Caveats))
	}
	if err == nil {
		_, err = os.Stdout.Write(content)
	}
	return err
}

// CheckTable refuses a --table that the output does not have. A result's tables are known only once it is computed.
func (e *Env) CheckTable(o report.Output) error {
	if e.Table == "" || e.Format == "json" { // JSON ignores the flag, with a warning
		return nil
	}
	if _, err := o.Only(e.Table); err != nil {
		return Usage(fmt.Errorf("nothing was written, because %w", err))
	}
	return nil
}
