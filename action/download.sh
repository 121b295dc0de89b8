#!/usr/bin/env bash
# Installs the released binary in $RUNNER_TEMP/docslint/bin and sets the output `found`, if the action
# is used at a release. ACTION_REPOSITORY and ACTION_REF are the two halves of `uses`.
set -euo pipefail

leave_to_build() {
  echo "No released binary: $1."
  exit 0
}

refuse() {
  echo "::error title=docslint::$1"
  exit 2
}

# The same targets as in .github/workflows/release.yml.
binary=docslint
case "$RUNNER_OS-$RUNNER_ARCH" in
  Linux-X64) target=x86_64-unknown-linux-musl ;;
  Linux-ARM64) target=aarch64-unknown-linux-musl ;;
  macOS-X64) target=x86_64-apple-darwin ;;
  macOS-ARM64) target=aarch64-apple-darwin ;;
  Windows-X64) target=x86_64-pc-windows-msvc binary=docslint.exe ;;
  *) leave_to_build "none is made for $RUNNER_OS on $RUNNER_ARCH" ;;
esac

if [ -z "$ACTION_REPOSITORY" ]; then leave_to_build "the action is used from a path"; fi
repository=$GITHUB_SERVER_URL/$ACTION_REPOSITORY
version=$(sed -n 's/^version = "\(.*\)".*/\1/p' "$GITHUB_ACTION_PATH/Cargo.toml" | head -n 1)
tag=v$version

mkdir -p "$RUNNER_TEMP/docslint/bin" "$RUNNER_TEMP/docslint-download"
cd "$RUNNER_TEMP/docslint-download"

# Commits after a release still carry its version, so the version alone does not tell.
is_at_release() {
  if [ "$ACTION_REF" = "$tag" ]; then return; fi
  local tagged
  tagged=$(GIT_TERMINAL_PROMPT=0 git ls-remote "$repository" "refs/tags/$tag" "refs/tags/$tag^{}" | cut -f 1) || return
  grep -qxF -- "$ACTION_REF" <<< "$tagged"
}
is_at_release || leave_to_build "$ACTION_REF is neither $tag nor its commit"

archive=docslint-$target.tar.gz
for asset in SHA256SUMS "$archive"; do
  curl --fail --silent --show-error --location --retry 2 --connect-timeout 20 --max-time 120 \
    --output "$asset" "$repository/releases/download/$tag/$asset" || leave_to_build "cannot download $asset of $tag"
done

sha256() {
  if command -v sha256sum > /dev/null; then sha256sum; else shasum -a 256; fi
}
expected=$(awk -v name="$archive" '$2 == name { print $1 }' SHA256SUMS)
actual=$(sha256 < "$archive" | cut -d ' ' -f 1)
if [ "$actual" != "$expected" ]; then refuse "$archive of $tag does not match SHA256SUMS"; fi

tar -xzf "$archive" "$binary"
if [ "$("./$binary" --version)" != "docslint $version" ]; then refuse "$archive of $tag does not hold docslint $version"; fi
mv -f "$binary" ../docslint/bin
echo "Installed docslint $version from its release."
echo "found=true" >> "$GITHUB_OUTPUT"
