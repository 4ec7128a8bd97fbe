#!/usr/bin/env bash
# Runs the tests. Arguments go to "dotnet test".
set -euo pipefail
cd "$(dirname "$0")/.."
bash scripts/install-for-tests.sh
dotnet test tests/Fsc.Tests -c Release --nologo "$@"
