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
    description: github, sarif, junit, gitlab, html, json, short or pretty.
    default: github
  output:
    description: A file for the report, from the working directory. The default is the log.

runs:
  using: composite
  steps:
    - id: release
      name: Download docslint
      shell: bash
      env:
        ACTION_REPOSITORY: ${{ github.action_repository }}
        ACTION_REF: ${{ github.action_ref }}
      run: bash "$GITHUB_ACTION_PATH/action/download.sh"

    # Without a release the action builds its own source, so any commit or fork of it works.
    - id: source
      name: Identify the source
      if: steps.release.outputs.found != 'true'
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/action/cache-key.sh"

    - id: cache
      if: steps.release.outputs.found != 'true'
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/docslint
        key: ${{ steps.source.outputs.key }}

    - name: Build docslint
      if: steps.release.outputs.found != 'true' && steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/action/build.sh"

    # Saved here because the usual save at the end of a job is skipped when the check fails.
    - if: steps.release.outputs.found != 'true' && steps.cache.outputs.cache-hit != 'true'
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
      run: bash "$GITHUB_ACTION_PATH/action/run.sh"
