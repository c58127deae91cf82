# Does what `pnpm release` does, and keeps the result as an artifact. It publishes and pushes nothing.
name: Release

on: workflow_dispatch

permissions:
  contents: read

jobs:
  ci:
    uses: ./.github/workflows/ci.yml

  release:
    needs: ci
    runs-on: ubuntu-latest
    timeout-minutes: 20
    env:
      TURBO_TELEMETRY_DISABLED: 1
    steps:
      - uses: actions/checkout@v7
        with:
          # Changelogs name the commit that added each changeset.
          fetch-depth: 0
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: npx -y pnpm@10 install --frozen-lockfile
      - run: npx -y pnpm@10 release
      - name: Keep the new versions and changelogs as a patch
        run: git add --all && git diff --cached > release/version.patch
      - uses: actions/upload-artifact@v7
        with:
          name: release
          path: release/
          if-no-files-found: error
