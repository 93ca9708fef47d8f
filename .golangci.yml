version: "2"
run:
  timeout: 20m
  allow-parallel-runners: true
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
linters:
  default: standard
  enable: [depguard, errorlint, lll, misspell, nilerr, unconvert, revive]
  exclusions:
    rules:
      # A struct tag cannot be wrapped.
      - linters: [lll]
        source: '`(yaml|json|col):".*"`$'
  settings:
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    lll:
      line-length: 120
      tab-width: 4
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: context-as-argument
        - name: indent-error-flow
    depguard:
      # A rule for each layer, from the lowest up, lists the parts of the project that the layer may import.
      rules:
        base:
          list-mode: lax
          files:
            - "${config-path}/internal/base/**"
            - "!$test"
          deny: &project
            - pkg: github.com/forestcarbon/forestcarbon
              desc: a layer imports only itself and the layers below it; see docs/engineering/architecture.md
          allow:
            - github.com/forestcarbon/forestcarbon/internal/base
        numeric:
          list-mode: lax
          files:
            - "${config-path}/internal/numeric/**"
            - "!$test"
          deny: *project
          allow:
            - github.com/forestcarbon/forestcarbon/internal/base
            - github.com/forestcarbon/forestcarbon/internal/numeric
        models:
          list-mode: lax
          files:
            - "${config-path}/models/**"
            - "!$test"
          deny: *project
          allow:
            - github.com/forestcarbon/forestcarbon/internal/base
            - github.com/forestcarbon/forestcarbon/internal/numeric
            - github.com/forestcarbon/forestcarbon/models
        definitions:
          list-mode: lax
          files:
            - "${config-path}/config/**"
            - "${config-path}/schemas/**"
            - "${config-path}/pipelines/examples/**"
            - "${config-path}/internal/countries/**"
            - "!$test"
          deny: *project
          allow:
            - github.com/forestcarbon/forestcarbon/internal/base
            - github.com/forestcarbon/forestcarbon/internal/numeric
            - github.com/forestcarbon/forestcarbon/models
            - github.com/forestcarbon/forestcarbon/config
            - github.com/forestcarbon/forestcarbon/schemas
            - github.com/forestcarbon/forestcarbon/pipelines/examples
            - github.com/forestcarbon/forestcarbon/internal/countries
        core:
          list-mode: lax
          files:
            - "${config-path}/internal/core/**"
            - "!$test"
          deny: *project
          allow:
            - github.com/forestcarbon/forestcarbon/internal/base
            - github.com/forestcarbon/forestcarbon/internal/numeric
            - github.com/forestcarbon/forestcarbon/models
            - github.com/forestcarbon/forestcarbon/config
            - github.com/forestcarbon/forestcarbon/schemas
            - github.com/forestcarbon/forestcarbon/internal/core
        input:
          list-mode: lax
          files:
            - "${config-path}/internal/input/**"
            - "!$test"
          deny: *project
          allow:
            - github.com/forestcarbon/forestcarbon/internal/base
            - github.com/forestcarbon/forestcarbon/internal/numeric
            - github.com/forestcarbon/forestcarbon/models
            - github.com/forestcarbon/forestcarbon/config
            - github.com/forestcarbon/forestcarbon/schemas
            - github.com/forestcarbon/forestcarbon/internal/core
            - github.com/forestcarbon/forestcarbon/internal/input
        storage:
          list-mode: lax
          files:
            - "${config-path}/internal/storage/**"
            - "!$test"
          deny: *project
          allow:
            - github.com/forestcarbon/forestcarbon/internal/base
            - github.com/forestcarbon/forestcarbon/internal/numeric
            - github.com/forestcarbon/forestcarbon/models
            - github.com/forestcarbon/forestcarbon/config
            - github.com/forestcarbon/forestcarbon/schemas
            - github.com/forestcarbon/forestcarbon/internal/core
            - github.com/forestcarbon/forestcarbon/internal/input
            - github.com/forestcarbon/forestcarbon/internal/storage
        # Sets, uncertainty and stages are pure: they import neither storage nor fetch.
        sets:
          list-mode: lax
          files:
            - "${config-path}/internal/sets/**"
            - "!$test"
          deny: *project
          allow:
            - github.com/forestcarbon/forestcarbon/internal/base
            - github.com/forestcarbon/forestcarbon/internal/numeric
            - github.com/forestcarbon/forestcarbon/models
            - github.com/forestcarbon/forestcarbon/config
            - github.com/forestcarbon/forestcarbon/schemas
            - github.com/forestcarbon/forestcarbon/internal/core
            - github.com/forestcarbon/forestcarbon/internal/input/read
            - github.com/forestcarbon/forestcarbon/internal/input/raster
            - github.com/forestcarbon/forestcarbon/internal/input/source
            - github.com/forestcarbon/forestcarbon/internal/sets
        uncertainty:
          list-mode: lax
          files:
            - "${config-path}/internal/uncertainty/**"
            - "!$test"
          deny: *project
          allow:
            - github.com/forestcarbon/forestcarbon/internal/base
            - github.com/forestcarbon/forestcarbon/internal/numeric
            - github.com/forestcarbon/forestcarbon/models
            - github.com/forestcarbon/forestcarbon/config
            - github.com/forestcarbon/forestcarbon/schemas
            - github.com/forestcarbon/forestcarbon/internal/core
            - github.com/forestcarbon/forestcarbon/internal/input/read
            - github.com/forestcarbon/forestcarbon/internal/input/raster
            - github.com/forestcarbon/forestcarbon/internal/input/source
            - github.com/forestcarbon/forestcarbon/internal/sets
            - github.com/forestcarbon/forestcarbon/internal/uncertainty
        stages:
          list-mode: lax
          files:
            - "${config-path}/stages/**"
            - "!$test"
          deny: *project
          allow:
            - github.com/forestcarbon/forestcarbon/internal/base
            - github.com/forestcarbon/forestcarbon/internal/numeric
            - github.com/forestcarbon/forestcarbon/models
            - github.com/forestcarbon/forestcarbon/config
            - github.com/forestcarbon/forestcarbon/schemas
            - github.com/forestcarbon/forestcarbon/internal/core
            - github.com/forestcarbon/forestcarbon/internal/input/read
            - github.com/forestcarbon/forestcarbon/internal/input/raster
            - github.com/forestcarbon/forestcarbon/internal/input/source
            - github.com/forestcarbon/forestcarbon/internal/sets
            - github.com/forestcarbon/forestcarbon/internal/uncertainty
            - github.com/forestcarbon/forestcarbon/stages
        run:
          list-mode: lax
          files:
            - "${config-path}/internal/run/**"
            - "!$test"
          deny: *project
          allow:
            - github.com/forestcarbon/forestcarbon/internal/base
            - github.com/forestcarbon/forestcarbon/internal/numeric
            - github.com/forestcarbon/forestcarbon/models
            - github.com/forestcarbon/forestcarbon/config
            - github.com/forestcarbon/forestcarbon/schemas
            - github.com/forestcarbon/forestcarbon/internal/core
            - github.com/forestcarbon/forestcarbon/pipelines/examples
            - github.com/forestcarbon/forestcarbon/internal/countries
            - github.com/forestcarbon/forestcarbon/internal/input
            - github.com/forestcarbon/forestcarbon/internal/storage
            - github.com/forestcarbon/forestcarbon/internal/sets
            - github.com/forestcarbon/forestcarbon/internal/uncertainty
            - github.com/forestcarbon/forestcarbon/stages
            - github.com/forestcarbon/forestcarbon/internal/run
        app:
          list-mode: lax
          files:
            - "${config-path}/internal/app/**"
            - "!$test"
          deny: *project
          allow:
            - github.com/forestcarbon/forestcarbon/internal/base
            - github.com/forestcarbon/forestcarbon/internal/numeric
            - github.com/forestcarbon/forestcarbon/models
            - github.com/forestcarbon/forestcarbon/config
            - github.com/forestcarbon/forestcarbon/schemas
            - github.com/forestcarbon/forestcarbon/internal/core
            - github.com/forestcarbon/forestcarbon/pipelines/examples
            - github.com/forestcarbon/forestcarbon/internal/countries
            - github.com/forestcarbon/forestcarbon/internal/input
            - github.com/forestcarbon/forestcarbon/internal/storage
            - github.com/forestcarbon/forestcarbon/internal/sets
            - github.com/forestcarbon/forestcarbon/internal/uncertainty
            - github.com/forestcarbon/forestcarbon/stages
            - github.com/forestcarbon/forestcarbon/internal/run
            - github.com/forestcarbon/forestcarbon/internal/app
        pure:
          list-mode: lax
          files:
            - "${config-path}/models/**"
            - "${config-path}/internal/sets/**"
            - "${config-path}/internal/uncertainty/**"
            - "${config-path}/stages/**"
            - "!$test"
          deny:
            - {pkg: database/sql, desc: a calculation knows no SQL}
            - {pkg: net/http, desc: a calculation knows no network}
        duckdb:
          list-mode: lax
          files: ["$all", "!${config-path}/internal/storage/catalog/**", "!$test"]
          deny:
            - {pkg: github.com/duckdb/duckdb-go, desc: only internal/storage/catalog links DuckDB}
        dev:
          list-mode: lax
          files: ["$all", "!${config-path}/internal/dev/**", "!$test"]
          deny:
            - {pkg: github.com/forestcarbon/forestcarbon/internal/dev, desc: only tests import internal/dev}
formatters:
  enable: [gofmt]
