#!/usr/bin/env bash
# Installs the programs that the tests use, where they are missing. With --outside, also those of test-outside.sh.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/need.sh
need_ffmpeg

# Without these, the tests that need them skip and say why.
need NumPy '/usr/bin/python3 -c "import numpy" || brew list numpy' python3-numpy numpy || true
if [ "${1:-}" != --outside ]; then exit 0; fi
need PoCL 'ls /etc/OpenCL/vendors/pocl.icd /usr/lib/*/libOpenCL.so || brew list pocl' 'pocl-opencl-icd ocl-icd-opencl-dev' pocl || true
if [ "$(uname)" != Linux ]; then exit 0; fi
need 'A font' 'fc-list | grep .' 'fontconfig fonts-dejavu-core' '' || true
need gcc 'command -v gcc' 'gcc libc6-dev' '' || true
need Xvfb 'command -v Xvfb && command -v xdotool && command -v xrandr' 'xvfb xdotool x11-xserver-utils' '' || true
need tshark 'command -v tshark' tshark '' || true
need OpenGL 'ls /usr/lib/*/libEGL_mesa.so.0 /usr/lib/*/libGLESv2.so.2 /usr/lib/*/dri/swrast_dri.so' \
  'libegl1 libegl-mesa0 libgles2 libgl1 libgl1-mesa-dri' '' || true
need glslangValidator 'command -v glslangValidator' glslang-tools '' || true
need libmpv 'ls /usr/lib/*/libmpv.so.2' libmpv2 '' || true
