#!/usr/bin/env bash
# Runs the slow checks against outside programs and data. Arguments go to "dotnet test".
set -euo pipefail
cd "$(dirname "$0")/.."
bash scripts/install-for-tests.sh --outside
dotnet test tests/Fsc.Tests -c Release --nologo -p:RunAnalyzers=false --filter 'Category=Outside' "$@"
