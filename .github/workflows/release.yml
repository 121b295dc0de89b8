# A tag such as v1.2.3 builds and publishes everything. Started by hand, it only builds.
name: Release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

env:
  RUSTUP_TOOLCHAIN: "1.95"

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      matrix:
        # The same targets as in npm/platforms.js. Linux binaries are static, so they run with any libc.
        include:
          - { target: x86_64-unknown-linux-musl, os: ubuntu-24.04 }
          - { target: aarch64-unknown-linux-musl, os: ubuntu-24.04-arm }
          - { target: x86_64-apple-darwin, os: macos-15-intel }
          - { target: aarch64-apple-darwin, os: macos-15 }
          - { target: x86_64-pc-windows-msvc, os: windows-2025 }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - name: Install the tools
        run: |
          rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --target "$TARGET" --component llvm-tools --no-self-update
          pip install 'maturin>=1.9,<2'
          if [ "$RUNNER_OS" = Linux ]; then sudo apt-get update && sudo apt-get install -y musl-tools; fi
      - name: Build the binary and the wheel
        run: |
          arguments=(--profile dist --config target/pgo/flags.toml --target "$TARGET" --out dist/wheels)
          if [ "$RUNNER_OS" = Linux ]; then
            export TARGET_CC=musl-gcc
            arguments+=(--compatibility manylinux2014 musllinux_1_2)
          fi
          # Each target is built on a machine that can run it, and so train it. The wheel gets the same flags.
          release/build "$TARGET"
          maturin build "${arguments[@]}"
          binary=docslint
          if [ "$RUNNER_OS" = Windows ]; then binary=docslint.exe; fi
          mkdir -p "dist/binaries/$TARGET" dist/archives
          cp "target/dist/$binary" LICENSE LICENSE-SCOWL "dist/binaries/$TARGET"
          tar -czf "dist/archives/docslint-$TARGET.tar.gz" -C "dist/binaries/$TARGET" "$binary" LICENSE LICENSE-SCOWL
      - name: Try the wheel on the manual
        run: |
          pip install --no-index --find-links dist/wheels docslint
          docslint
          if [ "$GITHUB_REF_TYPE" = tag ]; then test "$(docslint --version)" = "docslint ${GITHUB_REF_NAME#v}"; fi
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist

  vsix:
    needs: build
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - uses: actions/download-artifact@v5
        with: { path: dist, merge-multiple: true }
      - run: |
          npm --prefix editors/vscode ci --ignore-scripts --no-audit --no-fund
          npm --prefix editors/vscode run package -- --binaries dist/binaries --out extension/archives
      # Merged with the other artifacts, these land beside the archives.
      - uses: actions/upload-artifact@v4
        with:
          name: vsix
          path: extension

  # One job a destination, so that a failed one can be run again by itself.
  github:
    if: github.event_name == 'push'
    needs: [build, vsix]
    runs-on: ubuntu-latest
    environment: release
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with: { path: dist, merge-multiple: true }
      - working-directory: dist/archives
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum -- *.tar.gz *.vsix > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes ./*

  npm:
    if: github.event_name == 'push'
    needs: build
    runs-on: ubuntu-latest
    environment: release
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      # Trusted publishing needs npm 11.5.1, which comes with this Node.js.
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - uses: actions/download-artifact@v5
        with: { path: dist, merge-multiple: true }
      - run: |
          node npm/generate.js dist/binaries dist/npm
          # The launcher goes last, so that nobody installs it before its binaries exist.
          for package in dist/npm/docslint-* dist/npm/docslint; do
            published=$(npm view "${package##*/}@${GITHUB_REF_NAME#v}" version 2> /dev/null) || published=
            if [ -z "$published" ]; then npm publish "./$package"; fi
          done

  pypi:
    if: github.event_name == 'push'
    needs: build
    runs-on: ubuntu-latest
    environment: release
    permissions:
      id-token: write
    steps:
      - uses: actions/download-artifact@v5
        with: { path: dist, merge-multiple: true }
      - uses: pypa/gh-action-pypi-publish@release/v1
        with:
          packages-dir: dist/wheels
          skip-existing: true

  crate:
    if: github.event_name == 'push'
    needs: build
    runs-on: ubuntu-latest
    environment: release
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: cargo publish --locked
        env:
          CARGO_REGISTRY_TOKEN: ${{ secrets.CARGO_REGISTRY_TOKEN }}
