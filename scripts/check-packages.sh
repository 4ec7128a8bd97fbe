#!/usr/bin/env bash
# Packs, then uses the packages from a local feed outside the checkout: the tool, the manual's C# and the samples.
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

# Takes a name, the package that it uses, and Library where it has no entry point.
new_project() {
  mkdir "$1"
  cat >"$1/$1.csproj" <<PROJECT
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>${3:-Exe}</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <Nullable>enable</Nullable>
    <Optimize>true</Optimize>
    <InvariantGlobalization>true</InvariantGlobalization>
    <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
    <NuGetAudit>false</NuGetAudit>
    <AllowUnsafeBlocks>true</AllowUnsafeBlocks>
    <RestoreAdditionalProjectSources>$work/feed</RestoreAdditionalProjectSources>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="$2" Version="$version" />
    <PackageReference Include="Fsc.OpenGL" Version="$version" Condition="'$1' == 'TurningScene'" />
  </ItemGroup>
</Project>
PROJECT
}

# Prints the C# blocks of a Markdown page, one after the other.
csharp_of() {
  # shellcheck disable=SC2016
  sed -n '/^```csharp/,/^```$/p' "$root/$1" | grep -v '^```'
}

projects=(Readme Embedding OwnFrames OwnMethod Headset TurningScene)
for project in "${projects[@]}"; do new_project "$project" Fsc.Window; done
for package in Core Kernels Video Window OpenGL; do
  new_project "Uses$package" "Fsc.$package" "$([ $package = OpenGL ] && echo Library)"
  csharp_of "src/Fsc.$package/README.md" >"Uses$package/Program.cs"
  projects+=("Uses$package")
done
csharp_of README.md >Readme/Program.cs
csharp_of docs/embed.md >Embedding/Program.cs
for sample in OwnFrames OwnMethod Headset TurningScene; do cp "$root/samples/$sample"/*.cs $sample; done

# The guide quotes its sample, so it compiles if the sample has each of its lines.
if csharp_of docs/contribute.md | grep -vxFf <(cat OwnMethod/*.cs); then
  echo "These lines of docs/contribute.md are not in samples/OwnMethod." >&2
  exit 1
fi

# One solution takes one restore and one start of MSBuild.
{
  echo "<Solution>"
  for project in "${projects[@]}"; do echo "  <Project Path=\"$project/$project.csproj\" />"; done
  echo "</Solution>"
} >all.slnx
dotnet build all.slnx -v quiet --nologo
for project in Readme Embedding OwnFrames OwnMethod UsesCore UsesKernels UsesVideo; do
  dotnet "$project/bin/Debug/net10.0/$project.dll"
done
dotnet Headset/bin/Debug/net10.0/Headset.dll 3
SDL_VIDEO_DRIVER=offscreen dotnet TurningScene/bin/Debug/net10.0/TurningScene.dll 3
if ls Readme/bin/Debug/net10.0/Silk.* 2>/dev/null; then
  echo "A program that does not use OpenGL depends on it." >&2
  exit 1
fi
cmp from-tool/lc.npy clip-fields/lc.npy

# Trimmed and compiled ahead of time, every method must give the JIT's planes.
new_project Published Fsc.Kernels
cp OwnMethod/*.cs Published
cp "$root/tests/published/Program.cs" Published
native=$([ "$(uname -m)" = x86_64 ] && echo -p:IlcInstructionSet=native || true)
dotnet run --project Published >jit.txt
for way in PublishTrimmed PublishAot; do
  # shellcheck disable=SC2086
  dotnet publish Published -v quiet --nologo --use-current-runtime -p:$way=true $native -o $way
  $way/Published --published | diff jit.txt -
done
echo "The packages work."
