name: test
on: [push, pull_request]
permissions:
  contents: read
jobs:
  linux:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: .ci/run

  # Debian's stable and unstable releases have newer versions of FFmpeg than Ubuntu's runners do.
  newer-ffmpeg:
    strategy:
      fail-fast: false
      matrix:
        image: ["debian:trixie", "debian:sid"]
    runs-on: ubuntu-latest
    container: ${{ matrix.image }}
    timeout-minutes: 45
    steps:
      - run: apt-get update && apt-get install -y ca-certificates curl ffmpeg git libicu-dev
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: ffmpeg -version && export CI=false && scripts/test.sh && scripts/test-outside.sh

  # With CI set, a test fails where PoCL, NumPy or Xvfb is missing. These systems lack some, so there such tests skip.
  macos:
    runs-on: macos-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: CI=false scripts/test.sh

  windows:
    runs-on: windows-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: choco install ffmpeg --no-progress -y
      - run: $env:CI = 'false'; scripts/test.ps1
