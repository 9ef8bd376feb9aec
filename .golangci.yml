version: "2"
run:
  allow-parallel-runners: true
linters:
  default: standard
  enable: [forbidigo]
  settings:
    forbidigo:
      analyze-types: true
      forbid:
        - pattern: ^json\.(Unmarshal|NewDecoder|Compact|Indent|Valid)
          pkg: ^github.com/goccy/go-json$
          msg: it reads past the end of damaged input, so decode with encoding/json
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
