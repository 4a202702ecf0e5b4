#!/usr/bin/env bash
# Runs a Windows program under Wine, with a prefix of its own in the user's cache: wine.sh PROGRAM [ARGUMENT...]
set -euo pipefail
# A prefix has links to / and the home folder, so it stays out of the project's tree.
export WINEPREFIX=${WINEPREFIX:-${XDG_CACHE_HOME:-$HOME/.cache}/plumbline-wine}
export WINEDEBUG=${WINEDEBUG:--all}
export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
# Wine takes the encoding of file names from the locale.
export LC_ALL=C.UTF-8

# Rust's standard library takes random numbers from this library, which Wine 8 lacks. The stand-in is never shipped.
library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
if [ ! -f "$library" ]; then
  mkdir -p "$WINEPREFIX"
  wineboot --init >/dev/null 2>&1
fi
if [ ! -f "$library" ]; then
  x86_64-w64-mingw32-gcc -shared -o "$library" -x c - -ladvapi32 <<'SOURCE'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) { return RtlGenRandom(bytes, (ULONG)count); }
SOURCE
fi
exec wine "$@"
