name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  all:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - name: Install the compilers
        # The tests hold compile errors to their exact text, which differs between versions.
        run: |
          rustup toolchain install 1.95 --profile minimal --component clippy,rustfmt
          rustup toolchain install 1.85 --profile minimal
          rustup default 1.95
      - run: bash .ci/run
