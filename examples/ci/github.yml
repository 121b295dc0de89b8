# Copy to .github/workflows/docs.yml. Replace OWNER/docslint and REF with the repository and the release or commit to use.
name: Docs
on:
  pull_request:
  push:
    branches: [main] # If REF is no release, this run builds docslint and caches it for all pull requests.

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
        continue-on-error: ${{ github.event_name == 'push' }} # A push lists the old faults too.
