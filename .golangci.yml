version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - errorlint
    - gocritic
    - misspell
    - noctx
    - revive
    - unconvert
  exclusions:
    rules:
      # Nothing useful can follow a failure to close or to print.
      - linters: [errcheck]
        text: 'Error return value of `(.*\.Close(Now)?|fmt\.Fprint(f|ln)?)` is not checked'

formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes: [tabtui]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
