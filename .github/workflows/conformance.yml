# Builds the sites in `conformance` with each framework's newest release, and replays what was recorded.
name: Conformance
on:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  newest:
    runs-on: ubuntu-latest
    env:
      RUSTUP_TOOLCHAIN: "1.95"
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: node conformance/record.js --newest
      # A message may change with a version. A verdict that differs from the build's fails the test all the same.
      - if: ${{ !cancelled() }}
        run: INSTA_UPDATE=always cargo test --locked --test conformance
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: records
          path: conformance/records
