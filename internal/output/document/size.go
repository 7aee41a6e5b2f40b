package document

// The most that a spreadsheet's sheet holds.
const (
	SheetRows    = 1 << 20
	SheetColumns = 1 << 14
)

// Len counts the table's rows, including those of a long table that are not in Rows.
func (t *Table) Len() int {
	if t.source != nil {
		return t.source.Len()
	}
	return len(t.Rows)
}

// FitsSheet reports whether one sheet can hold the rows under their headings.
func (t *Table) FitsSheet() bool { return t.Len() < SheetRows && len(t.Columns) <= SheetColumns }

// Elsewhere says where the rows are, for a table that a format leaves out.
func (t *Table) Elsewhere() string {
	if t.file != "" {
		return t.file + ", in the report's folder, has them all"
	}
	return "a report's results.json, or a command's --format json, has them all"
}

// Locate tells the tables of each name which file holds their rows.
func (d *Document) Locate(fileOf map[string]string) {
	tables := d.Tables()
	for _, s := range d.Sections {
		for _, p := range s.Parts {
			if p.Explorer != nil {
				tables = append(tables, p.Explorer.Table)
			}
		}
	}
	for _, t := range tables {
		t.file = fileOf[t.Name]
		if !t.FitsSheet() {
			t.rest = t.Elsewhere()
		}
	}
}
