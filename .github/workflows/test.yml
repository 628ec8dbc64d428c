name: test

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.15"]
        include:
          - { os: macos-26-intel, python: "3.13" }
          - { os: windows-11-arm, python: "3.13" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      - run: python course.py test --all

  lint:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: python -m pip install --constraint constraints.txt --editable '.[test,lint]'
      - run: bash .ci/lint

  plain:
    strategy:
      fail-fast: false
      matrix:
        libraries: [newest, colab]
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - run: python course.py test --version
      - run: bash .ci/plain ${{ matrix.libraries }} python

  web:
    runs-on: ubuntu-24.04 # a later one may have another name for WebKitGTK's driver
    timeout-minutes: 60
    env:
      SIMCOURSE_REQUIRE_BROWSER: "1"
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - name: Install WebKitGTK, beside the runner's Chrome and Firefox
        run: sudo apt-get update && sudo apt-get install --yes webkit2gtk-driver xauth xvfb
      - name: Fetch Pyodide's official release
        shell: bash
        run: |
          version=$(sed -n 's/^VERSION = "\(.*\)"/\1/p' simcourse/site/pyodide_copy.py)
          mkdir "$RUNNER_TEMP/pyodide"
          curl --fail --location --retry 3 \
            "https://github.com/pyodide/pyodide/releases/download/$version/pyodide-$version.tar.bz2" |
            tar --extract --bzip2 --strip-components=1 --directory "$RUNNER_TEMP/pyodide"
          echo "SIMCOURSE_PYODIDE=$RUNNER_TEMP/pyodide" >>"$GITHUB_ENV"
      - run: python course.py test tests/site
