package cli

import (
	"io"
	"os"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"example.com/gamma/internal/output/text"
	"example.com/gamma/internal/support/lists"
)

// commonTag lists, on a command, the flags that most people need. Without it, they are the flags that have no group.
const commonTag = "common"

// readingGroup is the flags that only an unusual file needs, so they follow a command's other flags.
const readingGroup = "Reading files"

// helpEntry is a command, an argument or a flag, with the heading under which it is listed.
type helpEntry struct{ heading, name, help string }

func printHelp(_ kong.HelpOptions, ctx *kong.Context) error {
	node := ctx.Selected()
	if node == nil {
		node = ctx.Model.Node
	}
	_, err := io.WriteString(ctx.Stdout, helpText(ctx.Model, node, widthOf(os.Stdout)))
	return err
}

// helpText returns the help of the program, or of one of its commands.
func helpText(program *kong.Application, node *kong.Node, width int) string {
	lines := text.Hang("Usage: ", "  ", program.Name+" "+strings.TrimSpace(node.Summary()), width)
	for _, description := range []string{node.Help, node.Detail} {
		if description != "" {
			lines = append(lines, "")
			lines = append(lines, descriptionLines(description, width)...)
		}
	}
	entries := slices.Concat(commandEntries(node), flagEntries(program, node))
	for _, group := range lists.GroupBy(entries, func(e helpEntry) string { return e.heading }) {
		lines = append(lines, "", group[0].heading+":")
		lines = append(lines, entryLines(group, width)...)
	}
	if len(node.Children) > 0 {
		lines = append(lines, "")
		lines = append(lines, text.Wrap(`Run "`+program.Name+` COMMAND --help" for a command's flags and examples.`, width)...)
	}
	return strings.Join(lines, "\n") + "\n"
}

// descriptionLines wraps prose. A line that starts with a tab is an example, and continues with the shell's backslash.
func descriptionLines(description string, width int) (lines []string) {
	const continuation = ` \`
	for line := range strings.SplitSeq(strings.ReplaceAll(description, ":\n\n\t", ":\n\t"), "\n") {
		example, isExample := strings.CutPrefix(line, "\t")
		if !isExample {
			lines = append(lines, text.Wrap(line, width)...)
			continue
		}
		wrapped := text.Hang("  ", "      ", example, width-len(continuation))
		lines = append(lines, strings.Join(wrapped, continuation+"\n"))
	}
	return lines
}

func commandEntries(node *kong.Node) (entries []helpEntry) {
	for _, command := range node.Children {
		heading := "Commands"
		if command.Group != nil {
			heading = command.Group.Title
		}
		if !command.Hidden {
			entries = append(entries, helpEntry{heading: heading, name: command.Name, help: command.Help})
		}
	}
	for _, argument := range node.Positional {
		entries = append(entries, helpEntry{heading: "Arguments", name: argument.Summary(), help: argument.Help})
	}
	return entries
}

// flagEntries lists the common flags first, then the command's others by group, and last those of every command.
func flagEntries(program *kong.Application, node *kong.Node) (entries []helpEntry) {
	var own []*kong.Flag
	if node != program.Node {
		own = node.Flags
	}
	remaining := slices.Concat(own, program.Flags)
	for _, name := range commonFlags(node, own) {
		if i := slices.IndexFunc(remaining, func(f *kong.Flag) bool { return f.Name == name }); i >= 0 {
			entries = append(entries, flagEntry("Common flags", remaining[i]))
			remaining = slices.Delete(remaining, i, i+1)
		}
	}
	var last []helpEntry
	for _, flag := range remaining {
		switch {
		case flag.Hidden:
		case slices.Contains(program.Flags, flag):
			last = append(last, flagEntry("Flags of every command", flag))
		case flag.Group != nil && flag.Group.Title == readingGroup:
			last = append(last, flagEntry(readingGroup, flag))
		case flag.Group != nil:
			entries = append(entries, flagEntry(flag.Group.Title, flag))
		default:
			entries = append(entries, flagEntry("Other flags", flag))
		}
	}
	return append(entries, last...)
}

func commonFlags(node *kong.Node, own []*kong.Flag) (names []string) {
	if node.Tag != nil && node.Tag.Has(commonTag) {
		return strings.Split(node.Tag.Get(commonTag), ",")
	}
	for _, flag := range own {
		if flag.Group == nil {
			names = append(names, flag.Name)
		}
	}
	return names
}

func flagEntry(heading string, flag *kong.Flag) helpEntry {
	help := kong.DefaultHelpValueFormatter(flag.Value)
	if flag.Name == "help" {
		help = "Show this help."
	}
	return helpEntry{heading: heading, name: flag.String(), help: help}
}

// entryLines sets names and their help in two columns. A name that is too long has a line to itself.
func entryLines(entries []helpEntry, width int) (lines []string) {
	const indent = "  "
	nameWidth := 0
	for _, e := range entries {
		if text.Width(e.name) <= width/3 {
			nameWidth = max(nameWidth, text.Width(e.name))
		}
	}
	margin := indent + strings.Repeat(" ", nameWidth) + indent
	for _, e := range entries {
		first := margin
		if spare := nameWidth - text.Width(e.name); spare >= 0 {
			first = indent + e.name + strings.Repeat(" ", spare) + indent
		} else {
			lines = append(lines, indent+e.name)
		}
		lines = append(lines, text.Hang(first, margin, e.help, width)...)
	}
	return lines
}
