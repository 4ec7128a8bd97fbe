# Runs the tests. Those that need PoCL, NumPy or Unix skip and say why.
$ErrorActionPreference = 'Stop'
Set-Location (Join-Path $PSScriptRoot '..')
. "$PSScriptRoot/need.ps1"

Invoke-Checked dotnet test tests/Fsc.Tests -c Release --nologo @args
