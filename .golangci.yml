version: "2"
linters:
  default: standard
  enable: [copyloopvar, errorlint, misspell, nilerr, revive, unconvert, unparam, usetesting, wastedassign]
  settings:
    errcheck:
      # Prints go to a terminal or a buffer, and a file that was only read has nothing to lose when it closes.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln, (*os.File).Close]
    misspell:
      # Column names in other languages, and the misspellings that tests feed in.
      ignore-rules: [clearence, quantite, producto]
  exclusions:
    rules:
      # avo's generators read as assembly only with dot imports.
      - path: kernels/internal/flat/gen/
        text: dot.imports
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
