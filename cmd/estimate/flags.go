package main

// A flag that is nil was not given, and leaves the study file's setting alone.

func override[T any](setting *T, flag *T) {
	if flag != nil {
		*setting = *flag
	}
}

func overrideList[T any](setting *[]T, flag []T) {
	if flag != nil {
		*setting = flag
	}
}

// listOf returns the flag's value as a list of one, or nil if it was not given.
func listOf[T any](flag *T) []T {
	if flag == nil {
		return nil
	}
	return []T{*flag}
}

// evidenceFlags are all the flags that affect γ.
type evidenceFlags struct {
	sampleFlags
	fitFlags
	Tax yearFlags `embed:"" prefix:"tax-"`
	ownershipFlags
	accountsFlags
	distributionFlag
}
