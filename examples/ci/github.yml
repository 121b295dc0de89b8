# Copy to .github/workflows/docs.yml. Replace OWNER/docslint and REF with the repository and the commit to use.
name: Docs
on: pull_request

permissions:
  contents: read

jobs:
  docslint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # The merge base tells new faults from old ones.
          persist-credentials: false
      - uses: OWNER/docslint@REF
