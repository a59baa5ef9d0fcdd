name: Test, build and publish

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04
    permissions:
      contents: read
      pages: read
    outputs:
      site: ${{ steps.pages.outputs.base_url }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Ask for the site's address
        id: pages
        if: github.event_name == 'push'
        continue-on-error: true  # with Pages off, as in a fork, the tests still run
        uses: actions/configure-pages@v6
      - name: Set the addresses
        if: steps.pages.outputs.base_url
        env:
          SITE: ${{ steps.pages.outputs.base_url }}
        run: echo "LOTSIZE_ADDRESSES=$SITE $GITHUB_SERVER_URL/$GITHUB_REPOSITORY" >> "$GITHUB_ENV"
      - run: bash .ci/run
        env:
          LOTSIZE_CHROMIUM: google-chrome
          LOTSIZE_FIREFOX: firefox
      - if: steps.pages.outputs.base_url
        uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  other-systems:
    name: The README's two commands on ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        system: [macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: bash
    env:
      PYTHON: python
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: ./reproduce.sh
      - run: ./reproduce.sh test

  deploy:
    if: needs.build.outputs.site
    needs: build
    runs-on: ubuntu-24.04
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
