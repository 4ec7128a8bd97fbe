#!/usr/bin/env bash
# Makes a short moving clip, encodes it, and draws a sheet that compares methods. Everything goes into demo/.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/need.sh
need_ffmpeg

dotnet build src/Fsc.Cli -c Release -v quiet --nologo
fsc() { dotnet src/Fsc.Cli/bin/Release/net10.0/fsc-gpu.dll "$@"; }

fsc simulate pattern:scene -o demo/clip.mkv --view target --overwrite
fsc encode demo/clip.mkv -o demo/recording --display study-fsc --overwrite
fsc compare demo/clip.mkv -o demo/comparison.png --overwrite
