package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// legalDocument is a licence or a notice, under its path within its component.
type legalDocument struct{ name, text string }

var (
	licenceName = regexp.MustCompile(`(?i)^((un)?licen[cs]e|copying)(-\w+)?(\.(txt|md|rst))?$`)
	noticeName  = regexp.MustCompile(`(?i)^(notice|patents|copyright)(\.(txt|md|rst))?$`)
	// A README holds a licence only if it has the terms themselves, and not just the licence's name.
	licenceTerms = regexp.MustCompile(`(?s)[^\n]*Copyright[^\n]*\n\s*` +
		`(Permission is hereby granted|Permission to use, copy|Redistribution and use|Licensed under the Apache).*`)
)

// otherLicences are patterns, within a folder, for licences that do not have the usual names.
var otherLicences = []string{
	"THIRD_PARTY_LICENSES/*", // code that gonum has ported
	"ttfs/README",            // the Go fonts
}

// legalDocuments returns the licences and notices at the component's root, and in the folders of its linked packages.
func (c component) legalDocuments() (documents []legalDocument, err error) {
	hasLicence := false
	for _, dir := range c.folders() {
		paths, err := legalFiles(dir)
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			content, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			name := filepath.ToSlash(strings.TrimPrefix(path, c.root+string(filepath.Separator)))
			documents = append(documents, legalDocument{name: name, text: string(content)})
			isEmpty := strings.TrimSpace(string(content)) == ""
			hasLicence = hasLicence || licenceName.MatchString(name) && !isEmpty
		}
	}
	if hasLicence {
		return documents, nil
	}
	licence, err := licenceInReadme(c.root)
	if err != nil {
		return nil, err
	}
	return slices.Insert(documents, 0, licence), nil
}

// folders returns the root, and every folder between it and a linked package, in order.
func (c component) folders() []string {
	folders := []string{c.root}
	for _, dir := range c.packageDirs {
		for ; len(dir) > len(c.root); dir = filepath.Dir(dir) {
			folders = append(folders, dir)
		}
	}
	slices.Sort(folders)
	return slices.Compact(folders)
}

func legalFiles(dir string) (paths []string, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		if !entry.IsDir() && (licenceName.MatchString(entry.Name()) || noticeName.MatchString(entry.Name())) {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	for _, pattern := range otherLicences {
		matches, err := filepath.Glob(filepath.Join(dir, pattern))
		if err != nil {
			return nil, err
		}
		paths = append(paths, matches...)
	}
	return paths, nil
}

var errNoLicence = errors.New("no licence was found, so it cannot be distributed")

// licenceInReadme returns the end of a README, from the copyright line of a licence.
func licenceInReadme(dir string) (legalDocument, error) {
	readmes, err := filepath.Glob(filepath.Join(dir, "README*"))
	if err != nil {
		return legalDocument{}, err
	}
	for _, path := range readmes {
		content, err := os.ReadFile(path)
		if err != nil {
			return legalDocument{}, err
		}
		if terms := licenceTerms.Find(content); terms != nil {
			return legalDocument{name: "the licence in " + filepath.Base(path), text: string(terms)}, nil
		}
	}
	return legalDocument{}, fmt.Errorf("%w; looked for a LICENSE, a COPYING and the terms in a README, in %s", errNoLicence, dir)
}
