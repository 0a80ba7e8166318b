# Publishes the static page on GitHub Pages. This workflow is untried.
# First set Settings > Pages > Source to "GitHub Actions".
name: Page
on: workflow_dispatch
permissions:
  contents: read
  pages: write
  id-token: write
concurrency: pages
jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: tools/site build-page
      - uses: actions/upload-pages-artifact@v5
        with:
          path: build-page
      - id: deployment
        uses: actions/deploy-pages@v5
