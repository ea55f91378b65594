# Four machines share the benchmarks, and one job gives the verdict.
name: benchmarks
on: pull_request
env:
  ANTFLOOR_URL: ${{ vars.ANTFLOOR_URL }} # any git URL that has antfloor
jobs:
  shard:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        part: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-go@v5
        with:
          go-version: stable
      - run: git clone --depth 1 "$ANTFLOOR_URL" "$RUNNER_TEMP/antfloor" && go install -C "$RUNNER_TEMP/antfloor" ./cmd/antbench
      - run: antbench compare HEAD^ HEAD --shard "$PART/4" --out "$RUNNER_TEMP/part" || true
        env:
          PART: ${{ matrix.part }}
      - uses: actions/upload-artifact@v4
        with:
          name: part${{ matrix.part }}
          path: ${{ runner.temp }}/part
  report:
    needs: shard
    runs-on: ubuntu-latest
    steps:
      - uses: actions/setup-go@v5
        with:
          go-version: stable
      - run: git clone --depth 1 "$ANTFLOOR_URL" "$RUNNER_TEMP/antfloor" && go install -C "$RUNNER_TEMP/antfloor" ./cmd/antbench
      - uses: actions/download-artifact@v4
      - run: antbench report part* --out report.md
      - if: always()
        run: cat report.md >> "$GITHUB_STEP_SUMMARY"
