#!/usr/bin/env bash
# Runs Cargo for another system, with its files in target/cross: cross_cargo.sh TARGET COMMAND [ARGUMENT...]
# x86_64-pc-windows-gnu needs MinGW-w64. An Apple target can only be checked, since nothing here links for it.
set -euo pipefail
cd "$(dirname "$0")/.."
target=$1
command=$2
shift 2
# The build scripts of a build with RUSTC_BOOTSTRAP would otherwise replace those of the ordinary build.
export CARGO_TARGET_DIR=$PWD/target/cross

flags=(--target "$target")
if [ ! -d "$(rustc --print target-libdir --target "$target")" ] && ! rustup target add "$target" 2>/dev/null; then
  # Where rustup can't fetch the standard library, it is built from its source.
  version=$(rustc --version | cut -d ' ' -f 2)
  prefix=$PWD/target/rust-src-$version
  if [ ! -d "$prefix" ]; then
    micromamba create --quiet --yes --prefix "$prefix" --channel conda-forge "rust-src=$version" >&2
  fi
  export RUSTC_BOOTSTRAP=1 __CARGO_TESTS_ONLY_SRC_ROOT=$prefix/lib/rustlib/src/rust/library
  flags+=(-Zbuild-std)
fi

if [[ $target == *-apple-* ]]; then
  # A check needs none of the C code that some crates compile.
  export "CC_${target//-/_}=true" "AR_${target//-/_}=true"
fi
export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=$PWD/scripts/wine.sh
exec cargo "$command" "${flags[@]}" "$@"
