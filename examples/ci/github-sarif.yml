# Copy to .github/workflows/docs.yml. Replace OWNER/docslint and REF with the repository and the release or commit to use.
name: Docs
on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read
  security-events: write

jobs:
  docslint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: OWNER/docslint@REF
        continue-on-error: true # Code scanning decides what blocks. Without a report, the upload fails.
        with:
          since: "" # Code scanning compares branches by itself, and takes a missing finding for a fixed one.
          format: sarif
          output: docslint.sarif
      - uses: github/codeql-action/upload-sarif@v4
        with:
          sarif_file: docslint.sarif
          category: docslint
