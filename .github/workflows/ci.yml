name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          # The check of the packages builds the last release from its commit.
          fetch-depth: 0
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - uses: mamba-org/setup-micromamba@v2
        with:
          environment-name: linters
          create-args: actionlint ruff shellcheck
      - run: .ci/run
        # A login shell activates the environment with the linters.
        shell: bash -el {0}
