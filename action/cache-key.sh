#!/usr/bin/env bash
# Sets the output `key`, which changes with the runner and with anything that the binary is built from.
set -euo pipefail
cd "$GITHUB_ACTION_PATH"

hash=$(find Cargo.toml Cargo.lock build.rs src rules -type f | LC_ALL=C sort | xargs cat | git hash-object --stdin)
echo "key=docslint-$RUNNER_OS-${ImageOS:-}-$RUNNER_ARCH-$hash" >> "$GITHUB_OUTPUT"
