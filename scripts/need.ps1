# Installs FFmpeg where it is missing. The demo and the tests dot-source this.
if (-not (Get-Command ffmpeg -ErrorAction SilentlyContinue)) {
    if (-not (Get-Command winget -ErrorAction SilentlyContinue)) {
        throw 'FFmpeg is missing. Install it with: winget install Gyan.FFmpeg'
    }
    Write-Host 'FFmpeg is missing. Installing it with winget: Gyan.FFmpeg'
    winget install --exact --id Gyan.FFmpeg
    $env:Path += ';' + [Environment]::GetEnvironmentVariable('Path', 'User') + ';' + [Environment]::GetEnvironmentVariable('Path', 'Machine')
}

function Invoke-Checked {
    $program, $rest = $args
    & $program @rest
    if ($LASTEXITCODE -ne 0) { exit $LASTEXITCODE }
}
