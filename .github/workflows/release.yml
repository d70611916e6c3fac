# A tag such as v0.1.0 builds, tests and publishes. A manual run builds and tests only.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  checks:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - name: The tag is Cargo's version
        if: github.ref_type == 'tag'
        run: grep --fixed-strings --line-regexp "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - run: scripts/link_manual
      - run: .ci/run
      - name: The sdist installs and runs
        run: |
          python -m venv "$RUNNER_TEMP/sdist"
          "$RUNNER_TEMP/sdist/bin/pip" install dist/*.tar.gz
          "$RUNNER_TEMP/sdist/bin/tspmeta" solve examples/capitals.csv
      - uses: actions/upload-artifact@v7
        with:
          name: sdist
          path: dist/*.tar.gz
          if-no-files-found: error

  wheel:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: scripts/link_manual
      - if: runner.os == 'Linux'
        run: scripts/build
      - if: runner.os != 'Linux'
        run: |
          python -m pip install --upgrade pip
          python -m pip install --group build
          maturin build --release --locked --out dist
      - run: cargo test --locked --package tspmeta-core
      - name: The installed wheel passes every test
        run: python scripts/check_wheel.py --all dist/*.whl
      - uses: actions/setup-python@v7
        with:
          python-version: "3.x"
      - name: The same wheel works on the newest Python
        run: python scripts/check_wheel.py dist/*.whl
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.os }}
          path: dist/*.whl
          if-no-files-found: error

  publish:
    if: github.event_name == 'push'
    needs: [checks, wheel]
    runs-on: ubuntu-latest
    environment: pypi
    permissions:
      id-token: write # For PyPI's trusted publishing, which needs no stored token.
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - uses: pypa/gh-action-pypi-publish@release/v1
