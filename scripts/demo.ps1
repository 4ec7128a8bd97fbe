# Makes a short moving clip, encodes it, and draws a sheet that compares methods. Everything goes into demo\.
$ErrorActionPreference = 'Stop'
Set-Location (Join-Path $PSScriptRoot '..')
. "$PSScriptRoot/need.ps1"

Invoke-Checked dotnet build src/Fsc.Cli -c Release -v quiet --nologo
$tool = 'src/Fsc.Cli/bin/Release/net10.0/fsc-gpu.dll'

Invoke-Checked dotnet $tool simulate pattern:scene -o demo/clip.mkv --view target --overwrite
Invoke-Checked dotnet $tool encode demo/clip.mkv -o demo/recording --display study-fsc --overwrite
Invoke-Checked dotnet $tool compare demo/clip.mkv -o demo/comparison.png --overwrite
