name: docslint
description: Check an MDX docs site, and annotate what a pull request newly breaks.
branding:
  icon: book-open
  color: blue

inputs:
  since:
    description: >-
      Report only what is new since the merge base with this ref, which needs `fetch-depth: 0`.
      The default is the target branch of a pull request. An empty value reports everything.
    default: ${{ github.base_ref && format('origin/{0}', github.base_ref) || '' }}
  working-directory:
    description: The folder to run in.
    default: .
  paths:
    description: Report only the findings in these files and folders, one a line.
  config:
    description: A file to read instead of the nearest .docslint.toml.
  deny-warnings:
    description: Fail on warnings too, `true` or `false`.
    default: "false"
  format:
    description: github, sarif, junit, gitlab, json, short or pretty.
    default: github
  output:
    description: A file for the report, from the working directory. The default is the log.

runs:
  using: composite
  steps:
    # The action builds its own source, so any commit or fork of it works without a release.
    - id: source
      name: Identify the source
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        hash=$(find Cargo.toml Cargo.lock src rules -type f | LC_ALL=C sort | xargs cat | git hash-object --stdin)
        echo "key=docslint-$RUNNER_OS-${ImageOS:-}-$RUNNER_ARCH-$hash" >> "$GITHUB_OUTPUT"

    - id: cache
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/docslint
        key: ${{ steps.source.outputs.key }}

    - name: Build docslint
      if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        if command -v rustup > /dev/null; then
          RUSTUP_TOOLCHAIN=$(sed -n 's/^rust-version = "\([0-9.]*\)".*/\1/p' Cargo.toml)
          export RUSTUP_TOOLCHAIN
          rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
        fi
        cargo install --locked --force --path . --root "$RUNNER_TEMP/docslint" --target-dir "$RUNNER_TEMP/docslint-build"

    # Saved here because the usual save at the end of a job is skipped when the check fails.
    - if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/docslint
        key: ${{ steps.source.outputs.key }}

    - name: Run docslint
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        INPUT_SINCE: ${{ inputs.since }}
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_DENY_WARNINGS: ${{ inputs.deny-warnings }}
        INPUT_FORMAT: ${{ inputs.format }}
        INPUT_OUTPUT: ${{ inputs.output }}
      run: |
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
