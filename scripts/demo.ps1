# Makes a short moving clip and encodes it. Everything goes into demo\.
$ErrorActionPreference = 'Stop'
Set-Location (Join-Path $PSScriptRoot '..')
. "$PSScriptRoot/need.ps1"

Invoke-Checked dotnet build src/Fsc.Cli -c Release -v quiet --nologo
$tool = 'src/Fsc.Cli/bin/Release/net10.0/fsc-gpu.dll'

New-Item -ItemType Directory -Force demo | Out-Null
Invoke-Checked ffmpeg -v error -y -f lavfi -i 'testsrc2=size=960x540:rate=60' '-frames:v' 60 -pix_fmt yuv420p '-c:v' ffv1 demo/clip.mkv
Invoke-Checked dotnet $tool encode demo/clip.mkv -o demo/recording --method stencil --display study-fsc --overwrite
