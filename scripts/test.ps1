# Runs the tests, but for the slow ones of test-outside.sh. Those that need NumPy or Unix skip and say why.
$ErrorActionPreference = 'Stop'
Set-Location (Join-Path $PSScriptRoot '..')
. "$PSScriptRoot/need.ps1"

Invoke-Checked dotnet test tests/Fsc.Tests -c Release --nologo '-p:RunAnalyzers=false' --filter 'Category!=Outside' @args
