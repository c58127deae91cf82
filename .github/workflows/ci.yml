name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        # The oldest that ks supports, and the lines with long-term support.
        node: [20, 22, 24, 26]
    # .ci/run installs Debian's packages as root.
    container:
      image: node:${{ matrix.node }}-bookworm
      options: --init
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - name: Trust the checkout, which belongs to the runner's user
        run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      # The public network files belong to others and are not in the repository. The variable
      # KS_NETWORKS_URL may name a .tar.gz of their folder's contents.
      - name: Fetch the public network files
        if: vars.KS_NETWORKS_URL != ''
        shell: bash
        env:
          URL: ${{ vars.KS_NETWORKS_URL }}
        run: |
          mkdir /tmp/networks
          curl --fail --silent --show-error --location "$URL" | tar -xz -C /tmp/networks
          echo KS_NETWORKS=/tmp/networks >> "$GITHUB_ENV"
      - name: Go without the public network files
        if: vars.KS_NETWORKS_URL == ''
        run: |
          echo "::warning::pnpm test:networks does not run, because KS_NETWORKS_URL is not set."
          echo KS_NETWORKS=none >> "$GITHUB_ENV"
      - run: .ci/run
