# This workflow has not been run.
name: tests

on: [push, pull_request]

permissions:
  contents: read

jobs:
  without-libreoffice:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: python run.py test -m "not libreoffice and not wine"

  bundle:
    if: startsWith(github.ref, 'refs/tags/')
    needs: without-libreoffice
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python run.py bundle xlsolver.zip
      - run: gh release create "$GITHUB_REF_NAME" xlsolver.zip --draft --notes ""
        env:
          GH_TOKEN: ${{ github.token }}
