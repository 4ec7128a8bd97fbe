#!/usr/bin/env bash
# Packs, then uses the packages from a local feed outside the checkout: the tool, the README's C# and the sample.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# A version of its own, so that NuGet's cache cannot stand in for what has just been packed.
version="0.0.1-check$(date +%s)"
cache=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')
trap 'rm -rf "$work" "$cache"/fsc.*/"$version"' EXIT
dotnet pack "$root/Fsc.Gpu.sln" -c Release -v quiet --nologo -o "$work/feed" -p:PackageVersion="$version" "$@"
cd "$work"
ffmpeg -v error -f lavfi -i testsrc2=size=320x180 -frames:v 10 -c:v mpeg4 clip.mp4

dotnet tool install Fsc.Cli --version "$version" --source feed --tool-path tools >/dev/null
DOTNET_ROOT=${DOTNET_ROOT:-$(dirname "$(realpath "$(command -v dotnet)")")} tools/fsc-gpu encode clip.mp4 -o from-tool
test -s from-tool/lc.npy

new_project() {
  mkdir "$1"
  cat >"$1/$1.csproj" <<PROJECT
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <Nullable>enable</Nullable>
    <RestoreAdditionalProjectSources>$work/feed</RestoreAdditionalProjectSources>
  </PropertyGroup>
  <ItemGroup><PackageReference Include="Fsc.Window" Version="$version" /></ItemGroup>
</Project>
PROJECT
}

new_project readme
# shellcheck disable=SC2016
sed -n '/^```csharp/,/^```$/p' "$root/README.md" | grep -v '^```' >readme/Program.cs
dotnet run --project readme
cmp from-tool/lc.npy clip-fields/lc.npy

new_project sample
cp "$root"/samples/OwnFrames/*.cs sample
dotnet run --project sample
echo "The packages work."
