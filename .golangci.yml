version: "2"
linters:
  default: standard
  enable: [depguard, errorlint, gocritic, misspell, nolintlint, revive, unconvert, unparam, wastedassign]
  settings:
    depguard: # the import rules of docs/architecture.md
      rules:
        library:
          files: ["${base-path}/market/*.go", "${base-path}/regress/**", "${base-path}/dropoff/*.go", "${base-path}/futures/*.go", "${base-path}/utilisation/*.go", "${base-path}/gamma/*.go", "${base-path}/wacc/*.go", "!$test"]
          deny:
            - { pkg: os, desc: "the library does no I/O" }
            - { pkg: io, desc: "the library does no I/O" }
            - { pkg: net, desc: "the library does no I/O" }
            - { pkg: database, desc: "the library does no I/O" }
            - { pkg: example.com/gamma/internal/input, desc: "the library does no I/O" }
            - { pkg: example.com/gamma/internal/db, desc: "the library does no I/O" }
            - { pkg: example.com/gamma/internal/evidence, desc: "the library does no I/O" }
            - { pkg: example.com/gamma/internal/study, desc: "the library does no I/O" }
            - { pkg: example.com/gamma/internal/output, desc: "the library does no I/O" }
            - { pkg: example.com/gamma/internal/run, desc: "the library does no I/O" }
            - { pkg: example.com/gamma/internal/job, desc: "the library does no I/O" }
        input:
          files: ["**/internal/input/**", "!$test"]
          deny:
            - { pkg: example.com/gamma/internal/db, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/study, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/output, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/run, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/job, desc: "data flows one way" }
        db:
          files: ["**/internal/db/**", "!$test"]
          deny:
            - { pkg: example.com/gamma/internal/input, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/study, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/output, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/run, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/job, desc: "data flows one way" }
        evidence:
          files: ["**/internal/evidence/**", "!$test"]
          deny:
            - { pkg: example.com/gamma/internal/input, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/db, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/study, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/output, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/run, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/job, desc: "data flows one way" }
        study:
          files: ["**/internal/study/**", "!$test"]
          deny:
            - { pkg: example.com/gamma/internal/input, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/db, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/output, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/run, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/job, desc: "data flows one way" }
        study-plan:
          files: ["**/internal/study/plan/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: example.com/gamma/internal/study, desc: "a study flows one way: plan, settings, sample, sections, lines, study" }
        study-settings:
          files: ["**/internal/study/settings/**", "!$test"]
          list-mode: lax
          allow:
            - example.com/gamma/internal/study/plan
            - example.com/gamma/internal/study/datacheck
            - example.com/gamma/internal/study/valuation
          deny:
            - { pkg: example.com/gamma/internal/study, desc: "a study flows one way: plan, settings, sample, sections, lines, study" }
        study-sample:
          files: ["**/internal/study/sample/**", "!$test"]
          list-mode: lax
          allow:
            - example.com/gamma/internal/study/plan
            - example.com/gamma/internal/study/settings
            - example.com/gamma/internal/study/datacheck
            - example.com/gamma/internal/study/valuation
          deny:
            - { pkg: example.com/gamma/internal/study, desc: "a study flows one way: plan, settings, sample, sections, lines, study" }
        study-sections:
          files: ["**/internal/study/sections/**", "!$test"]
          list-mode: lax
          allow:
            - example.com/gamma/internal/study/plan
            - example.com/gamma/internal/study/settings
            - example.com/gamma/internal/study/sample
            - example.com/gamma/internal/study/datacheck
            - example.com/gamma/internal/study/valuation
          deny:
            - { pkg: example.com/gamma/internal/study, desc: "a study flows one way: plan, settings, sample, sections, lines, study" }
        study-lines:
          files: ["**/internal/study/lines/**", "!$test"]
          list-mode: lax
          allow:
            - example.com/gamma/internal/study/plan
            - example.com/gamma/internal/study/settings
            - example.com/gamma/internal/study/sample
            - example.com/gamma/internal/study/sections
            - example.com/gamma/internal/study/datacheck
            - example.com/gamma/internal/study/valuation
          deny:
            - { pkg: example.com/gamma/internal/study, desc: "a study flows one way: plan, settings, sample, sections, lines, study" }
        release:
          files: ["**/internal/release/**", "!$test"]
          deny:
            - { pkg: example.com/gamma, desc: "every package may read the table of releases, so it imports none" }
        run:
          files: ["**/internal/run/**", "!$test"]
          deny:
            - { pkg: example.com/gamma/internal/job, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/output/report, desc: "data flows one way" }
        run-compare:
          files: ["**/internal/run/compare/**", "!$test"]
          deny:
            - { pkg: example.com/gamma/internal, desc: "compare finds differences, and its callers say what they mean" }
        output:
          files: ["**/internal/output/**", "!$test"]
          deny:
            - { pkg: example.com/gamma/internal/db, desc: "data flows one way" }
            - { pkg: example.com/gamma/internal/job, desc: "data flows one way" }
        support:
          files: ["**/internal/support/**", "${base-path}/warning/*.go", "!$test"]
          list-mode: lax
          allow:
            - example.com/gamma/internal/support
          deny:
            - { pkg: example.com/gamma/internal, desc: "every package may use these, so they import no other" }
        report:
          files: ["**/internal/output/report/**", "!$test"]
          deny:
            - { pkg: example.com/gamma/internal/output/text, desc: "a report knows no file format" }
            - { pkg: example.com/gamma/internal/output/html, desc: "a report knows no file format" }
            - { pkg: example.com/gamma/internal/output/xlsx, desc: "a report knows no file format" }
            - { pkg: example.com/gamma/internal/output/docx, desc: "a report knows no file format" }
            - { pkg: example.com/gamma/internal/output/svg, desc: "a report knows no file format" }
            - { pkg: example.com/gamma/internal/output/png, desc: "a report knows no file format" }
            - { pkg: example.com/gamma/internal/output/rows, desc: "a report knows no file format" }
            - { pkg: encoding, desc: "a report knows no file format" }
            - { pkg: html, desc: "a report knows no file format" }
            - { pkg: archive, desc: "a report knows no file format" }
            - { pkg: github.com/xuri, desc: "a report knows no file format" }
            - { pkg: github.com/apache, desc: "a report knows no file format" }
        report-words:
          files: ["**/internal/output/report/words/**", "**/internal/output/report/formulas/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: example.com/gamma/internal/output/report, desc: "a report flows one way: words, the evidence's chapters, answer, worth, report" }
        report-evidence:
          files: ["**/internal/output/report/prices/**", "**/internal/output/report/dataquality/**", "**/internal/output/report/tax/**", "!$test"]
          list-mode: lax
          allow:
            - example.com/gamma/internal/output/report/words
          deny:
            - { pkg: example.com/gamma/internal/output/report, desc: "a report flows one way: words, the evidence's chapters, answer, worth, report" }
        report-answer:
          files: ["**/internal/output/report/answer/**", "!$test"]
          list-mode: lax
          allow:
            - example.com/gamma/internal/output/report/words
            - example.com/gamma/internal/output/report/dataquality
            - example.com/gamma/internal/output/report/prices
            - example.com/gamma/internal/output/report/formulas
          deny:
            - { pkg: example.com/gamma/internal/output/report, desc: "a report flows one way: words, the evidence's chapters, answer, worth, report" }
        formats:
          files: ["**/internal/output/**", "!**/internal/output/report/**", "!$test"]
          deny:
            - { pkg: example.com/gamma/internal/study, desc: "a format knows nothing of studies" }
            - { pkg: example.com/gamma/internal/output/report, desc: "a format knows nothing of studies" }
            - { pkg: example.com/gamma/internal/run, desc: "a format knows nothing of studies" }
        e2e:
          files: ["${base-path}/e2e/*.go"]
          list-mode: lax
          allow:
            - example.com/gamma/internal/support/testkit
            - example.com/gamma/internal/testing
          deny:
            - { pkg: example.com/gamma/internal, desc: "e2e sees only what a user sees; test internals beside their code" }
    errcheck:
      # A file that was only read, or a scratch file, has nothing to report.
      exclude-functions: [os.Remove, os.RemoveAll]
    gocritic:
      disable-all: true
      enabled-checks: [ruleguard]
      settings:
        ruleguard: { rules: "${base-path}/scripts/lintrules/rules.go", failOn: all }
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
      - linters: [gocritic] # the one package that may compare methods
        path: internal/release/
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
