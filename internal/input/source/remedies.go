package source

import (
	"errors"
	"fmt"

	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/warning"
)

// The remedies that several errors and warnings share. Package advice words each option in them.

// use is an instruction to make all of the settings.
func (o Options) use(settings ...advice.Setting) string { return o.Advice.Use(settings...) }

// useOneOf is an instruction to give an option one of some values.
func (o Options) useOneOf(option advice.Option, values ...string) string {
	var choices []advice.Setting
	for _, value := range values {
		choices = append(choices, option.To(value))
	}
	return o.Advice.UseOneOf(choices...)
}

// useColumn is an instruction to name the column that holds a field.
func (o Options) useColumn(field string) string { return o.use(advice.Column(field, advice.AnyColumn)) }

// advise chooses a remedy: the option where one can be set, and for a model's table a change to the file.
func (o Options) advise(option, change string) string {
	if o.noFlags {
		return change
	}
	return option
}

// remedy is the figure of a warning that gives the settings to make.
func (o Options) remedy(settings ...advice.Setting) warning.Figure {
	return warning.Remedy(advice.Style{}.Use(settings...), o.use(settings...))
}

// remedyOrChange is remedy for a warning that a model's table can have too.
func (o Options) remedyOrChange(setting advice.Setting, change string) warning.Figure {
	if o.noFlags {
		return warning.Remedy(change, change)
	}
	return o.remedy(setting)
}

func (o Options) adviseUnit(units ...string) string {
	return o.advise(o.useOneOf(advice.Unit, units...),
		"put one unit in the column's heading, such as ($) or ($m), and no other in its cells or titles")
}

func (o Options) adviseCurrency() string {
	return "if it is in AUD after all, " + o.advise(o.use(advice.Currency.To(table.AUD)), "make the file say so")
}

func (o Options) adviseIgnoring(heading string) string { return o.use(advice.Ignore.To(heading)) }

// withDateOrder adds the remedy to an error about the order of day and month, and returns any other as it is.
func (o Options) withDateOrder(err error) error {
	if _, isOrder := errors.AsType[table.OrderError](err); isOrder {
		return fmt.Errorf("%w; %s", err, o.useOneOf(advice.DateOrder, string(table.DayFirst), string(table.MonthFirst)))
	}
	return err
}
