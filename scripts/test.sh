#!/usr/bin/env bash
# Runs the tests, but for the slow ones of test-outside.sh. Arguments go to "dotnet test".
set -euo pipefail
cd "$(dirname "$0")/.."
bash scripts/install-for-tests.sh

# The analyzers would take longer than the compiler. Any other build runs them.
dotnet test tests/Fsc.Tests -c Release --nologo -p:RunAnalyzers=false --filter 'Category!=Outside' "$@"
