# shellcheck shell=bash
# Installs what the demo and the tests lack. It is sourced by them.

# need NAME CHECK APT_PACKAGES BREW_PACKAGES: fails, with the line to run, where it cannot install.
need() {
  local name=$1 check=$2 apt=$3 brew=$4 as_root=""
  eval "$check" >/dev/null 2>&1 && return 0
  if command -v apt-get >/dev/null; then
    if [ "$(id -u)" -ne 0 ]; then
      # Without a terminal, sudo must not wait for a password.
      if [ -t 0 ]; then as_root="sudo"; else as_root="sudo -n"; fi
    fi
    echo "$name is missing. Installing it with apt: $apt" >&2
    $as_root apt-get update -qq >&2 || true
    # shellcheck disable=SC2086
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $apt >/dev/null && return 0
    echo "That failed. Run: sudo apt-get install $apt" >&2
  elif command -v brew >/dev/null && [ -n "$brew" ]; then
    echo "$name is missing. Installing it with Homebrew: $brew" >&2
    # shellcheck disable=SC2086
    brew install $brew >&2 && return 0
    echo "That failed. Run: brew install $brew" >&2
  else
    echo "$name is missing. Install it with your package manager; on Debian that is: sudo apt-get install $apt" >&2
  fi
  return 1
}

need_ffmpeg() { need FFmpeg 'command -v ffmpeg && command -v ffprobe' ffmpeg ffmpeg; }
