#!/usr/bin/env bash
# Builds the action's own source into $RUNNER_TEMP/docslint/bin.
set -euo pipefail
cd "$GITHUB_ACTION_PATH"

if [ -n "${GITHUB_BASE_REF:-}" ]; then
  echo "::notice title=docslint::Building docslint for this pull request alone. Use the action at a release," \
    "or run it on pushes to the default branch too, whose cache all pull requests share."
fi
if command -v rustup > /dev/null; then
  RUSTUP_TOOLCHAIN=$(sed -n 's/^rust-version = "\([0-9.]*\)".*/\1/p' Cargo.toml)
  export RUSTUP_TOOLCHAIN
  rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
fi
cargo install --locked --force --path . --root "$RUNNER_TEMP/docslint" --target-dir "$RUNNER_TEMP/docslint-build"
