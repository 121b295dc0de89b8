# Add to .gitlab-ci.yml. Set the first two variables to the repository and the commit to use.
docslint:
  image: rust:1.95
  variables:
    DOCSLINT_URL: https://HOST/OWNER/docslint
    DOCSLINT_COMMIT: COMMIT
    GIT_DEPTH: 0 # The merge base tells new faults from old ones.
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  cache:
    key: docslint-$DOCSLINT_COMMIT
    paths: [.docslint-bin]
    when: always
  script:
    - export PATH="$PWD/.docslint-bin/bin:$PATH"
    - test -x .docslint-bin/bin/docslint || cargo install --locked --root .docslint-bin --git "$DOCSLINT_URL" --rev "$DOCSLINT_COMMIT" docslint
    # GitLab compares this report with the default branch's, so it holds every finding. Status 1 means findings.
    - docslint --format gitlab > gl-code-quality-report.json || test $? -eq 1
    # A merged-results pipeline holds the target branch's later commits too, and only there is the first variable set.
    - base="${CI_MERGE_REQUEST_TARGET_BRANCH_SHA:-$CI_MERGE_REQUEST_DIFF_BASE_SHA}"
    - if [ -n "$base" ]; then docslint --since "$base"; fi
  artifacts:
    when: always
    reports:
      codequality: gl-code-quality-report.json
