# Deleting a page, an image or a redirect breaks links in other files, and pre-commit passes no
# names for deleted files. So every hook always runs, and finds the pages by itself.
#
# `language: rust` would ignore Cargo.lock. With `python`, pip builds the same binary as pyproject.toml says.

- id: docslint
  name: docslint
  description: Report every fault in the docs site.
  entry: docslint
  language: python
  pass_filenames: false
  always_run: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: "3.2.0"

- id: docslint-staged
  name: docslint (staged)
  description: Report what the commit newly breaks. Run by hand with nothing staged, report every fault.
  entry: docslint --staged
  language: python
  pass_filenames: false
  always_run: true
  stages: [pre-commit, manual]
  minimum_pre_commit_version: "3.2.0"

- id: docslint-fix
  name: docslint (fix)
  description: As docslint-staged, and apply the safe fixes.
  entry: docslint --staged --fix
  language: python
  pass_filenames: false
  always_run: true
  stages: [pre-commit, manual]
  minimum_pre_commit_version: "3.2.0"
