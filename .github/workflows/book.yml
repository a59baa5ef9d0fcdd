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
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - id: pages
        if: github.event_name == 'push'
        uses: actions/configure-pages@v5
      - name: Set the addresses
        if: github.event_name == 'push'
        env:
          SITE: ${{ steps.pages.outputs.base_url }}
        run: echo "LOTSIZE_ADDRESSES=$SITE $GITHUB_SERVER_URL/$GITHUB_REPOSITORY" >> "$GITHUB_ENV"
      - run: bash .ci/run
        env:
          LOTSIZE_CHROMIUM: google-chrome
      - run: cp _build/lotsize.pdf _build/html/
      - uses: actions/upload-pages-artifact@v3
        with:
          path: _build/html

  deploy:
    if: github.event_name == 'push'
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
        uses: actions/deploy-pages@v4
