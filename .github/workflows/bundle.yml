name: Standalone programs

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  bundle:
    strategy:
      fail-fast: false
      matrix:
        # A Linux build needs a C library as new as the one that it was built on, so build on an old one.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: requirements.lock

      - name: Install Qt's system libraries and a virtual screen
        if: runner.os == 'Linux'
        run: |
          sudo "$(command -v python)" -B -c "import make; make.require_qt_libraries()"
          sudo apt-get install -y --no-install-recommends xauth xvfb

      - name: Build and smoke-test
        run: ${{ runner.os == 'Linux' && 'xvfb-run -a' || '' }} python make.py bundle

      - uses: actions/upload-artifact@v4
        with:
          name: MinQuota-${{ runner.os }}
          path: dist/MinQuota-*
          if-no-files-found: error
