name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  ci:
    runs-on: ubuntu-latest
    container: node:22-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - run: apt-get update && apt-get install -y python3-venv python3-dev
      - run: git config --global --add safe.directory "$PWD" && .ci/run
