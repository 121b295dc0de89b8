#!/usr/bin/env bash
# Runs docslint with the inputs of the action.
set -euo pipefail

arguments=("--format=$INPUT_FORMAT")
if [ -n "$INPUT_SINCE" ]; then arguments+=("--since=$INPUT_SINCE"); fi
if [ -n "$INPUT_CONFIG" ]; then arguments+=("--config=$INPUT_CONFIG"); fi
case "$INPUT_DENY_WARNINGS" in
  true) arguments+=(--deny-warnings) ;;
  false) ;;
  *) echo "::error::deny-warnings must be true or false"; exit 2 ;;
esac
arguments+=(--)
while IFS= read -r path; do
  if [ -n "$path" ]; then arguments+=("$path"); fi
done <<< "$INPUT_PATHS"
if [ -n "$INPUT_OUTPUT" ]; then exec > "$INPUT_OUTPUT"; fi
"$RUNNER_TEMP/docslint/bin/docslint" "${arguments[@]}"
