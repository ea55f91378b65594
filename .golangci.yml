version: "2"
linters:
  default: standard
  enable: [copyloopvar, depguard, errorlint, lll, misspell, nilerr, revive, unconvert, unparam, usetesting, wastedassign]
  settings:
    # The floors of docs/architecture.md. Go itself keeps each internal/ folder to the tree above it.
    depguard:
      rules:
        ground-floor:
          files: ["${config-path}/internal/**"]
          list-mode: lax
          allow: [github.com/antfloor/antfloor/internal]
          deny: [{pkg: github.com/antfloor/antfloor, desc: the root's internal/ imports nothing above it}]
        model:
          files: ["${config-path}/solver/layout/**"]
          deny: [{pkg: github.com/antfloor/antfloor, desc: the model imports nothing of ours}]
        kernels:
          files: ["${config-path}/kernels/**"]
          list-mode: lax
          allow:
            - github.com/antfloor/antfloor/kernels
            - github.com/antfloor/antfloor/internal/kernel
            - github.com/antfloor/antfloor/internal/choice
            - github.com/antfloor/antfloor/internal/moves
          deny: [{pkg: github.com/antfloor/antfloor, desc: kernels know only what the solver asks of them}]
        methods:
          files: ["${config-path}/solver/internal/**"]
          list-mode: lax
          allow:
            - github.com/antfloor/antfloor/solver/internal
            - github.com/antfloor/antfloor/solver/layout
            - github.com/antfloor/antfloor/kernels
            - github.com/antfloor/antfloor/internal/kernel
            - github.com/antfloor/antfloor/internal/choice
            - github.com/antfloor/antfloor/internal/moves
          deny: [{pkg: github.com/antfloor/antfloor, desc: a method or an engine reads no file and draws nothing}]
        solver:
          files: ["${config-path}/solver/**"]
          deny: [{pkg: github.com/antfloor/antfloor/bench, desc: the solver does not know the suite}]
        suite:
          files: ["${config-path}/bench/*/**", "${config-path}/cmd/antbench/**"]
          list-mode: lax
          allow: [github.com/antfloor/antfloor/bench, github.com/antfloor/antfloor/internal]
          deny:
            - {pkg: github.com/antfloor/antfloor, desc: antbench serves any module and does not know the solver}
    errcheck:
      # Prints go to a terminal or a buffer, and a file that was only read has nothing to lose when it closes.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln, (*os.File).Close]
    lll: {line-length: 140, tab-width: 4}
    misspell:
      # Column names in other languages, the misspellings that tests feed in, and a kind of ELF section.
      ignore-rules: [clearence, quantite, producto, rela]
  exclusions:
    rules:
      # avo's generators read as assembly only with dot imports.
      - path: kernels/internal/flat/gen/
        text: dot.imports
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
