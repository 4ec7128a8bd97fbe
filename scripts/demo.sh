#!/usr/bin/env bash
# Makes a short moving clip and encodes it. Everything goes into demo/.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/need.sh
need_ffmpeg

dotnet build src/Fsc.Cli -c Release -v quiet --nologo
fsc() { dotnet src/Fsc.Cli/bin/Release/net10.0/fsc-gpu.dll "$@"; }

mkdir -p demo
ffmpeg -v error -y -f lavfi -i testsrc2=size=960x540:rate=60 -frames:v 60 -pix_fmt yuv420p -c:v ffv1 demo/clip.mkv
fsc encode demo/clip.mkv -o demo/recording --method stencil --display study-fsc --overwrite
