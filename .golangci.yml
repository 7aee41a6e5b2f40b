version: "2"
linters:
  default: standard
  enable: [errorlint, misspell, nolintlint, revive, unconvert, unparam, wastedassign]
  settings:
    errcheck:
      # A file that was only read, or a scratch file, has nothing to report.
      exclude-functions: [os.Remove, os.RemoveAll]
    misspell:
      locale: UK
      mode: restricted
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: context-as-argument
          arguments: [{ allowTypesBefore: "*testing.T,testing.TB" }]
        - name: error-return
        - name: unused-parameter
        - name: var-naming
    staticcheck:
      checks: [all, -QF1008] # naming an embedded field is often the clearer
      dot-import-whitelist: [example.com/gamma/internal/support/testkit]
  exclusions:
    rules:
      - linters: [errcheck]
        source: 'defer \S+\.Close\(\)'
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
