#!/usr/bin/env bash
# Writes the packages to dist/: package.sh [--debug] [linux] [windows]
# Without a system it makes all. --debug packs the builds of `cargo test`, which is only good for testing this script.
# It runs on Debian, with the packages dpkg-dev, zip and gcc-mingw-w64-x86-64-win32.
set -euo pipefail
cd "$(dirname "$0")/.."
umask 022

profile=release
profile_folder=release
if [ "${1:-}" = --debug ]; then
  profile=dev
  profile_folder=debug
  shift
fi
if [ $# -eq 0 ]; then
  set -- linux windows
fi

version=$(cargo pkgid | sed 's/.*[#@]//')
dist=$PWD/dist
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

# add_documents FOLDER TARGET
add_documents() {
  mkdir -p "$1"
  cp -r README.md docs LICENSE-APACHE LICENSE-MIT "$1"
  python3 scripts/licences.py "$2" >"$1/THIRD-PARTY-LICENSES.txt"
}

# add_linux_files PREFIX
add_linux_files() {
  install -D --strip "${CARGO_TARGET_DIR:-target}/$profile_folder/plumbline" -t "$1/bin"
  install -Dm644 assets/plumbline.desktop -t "$1/share/applications"
  install -Dm644 assets/plumbline.svg -t "$1/share/icons/hicolor/scalable/apps"
  install -Dm644 assets/plumbline-types.xml "$1/share/mime/packages/plumbline.xml"
  add_documents "$1/share/doc/plumbline" "$(rustc --print host-tuple)"
}

# make_deb PREFIX
make_deb() {
  local root=$stage/deb architecture linked_libraries
  architecture=$(dpkg --print-architecture)
  mkdir -p "$root/DEBIAN" "$stage/debian"
  cp -r "$1" "$root/usr"
  install -m644 assets/debian/copyright -t "$root/usr/share/doc/plumbline"
  # dpkg-shlibdeps wants to stand in a source package.
  touch "$stage/debian/control"
  linked_libraries=$(cd "$stage" && dpkg-shlibdeps -O "$root/usr/bin/plumbline" | sed 's/^shlibs:Depends=//')
  sed -e "s/@VERSION@/$version/" -e "s/@ARCHITECTURE@/$architecture/" -e "s/@LINKED_LIBRARIES@/$linked_libraries/" \
    -e "s/@KILOBYTES@/$(du -sk "$root/usr" | cut -f 1)/" assets/debian/control >"$root/DEBIAN/control"
  (cd "$root" && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)
  dpkg-deb --root-owner-group --build "$root" "$stage/out/plumbline_${version}_$architecture.deb" >/dev/null
}

package_linux() {
  local name
  name=plumbline-$version-linux-$(uname -m)
  cargo build --locked --profile "$profile"
  add_linux_files "$stage/$name"
  tar --owner=0 --group=0 --sort=name -C "$stage" -czf "$stage/out/$name.tar.gz" "$name"
  make_deb "$stage/$name"
}

package_windows() {
  local target=x86_64-pc-windows-gnu name=plumbline-$version-windows-x86_64
  scripts/cross_cargo.sh "$target" build --locked --profile "$profile"
  add_documents "$stage/$name" "$target"
  x86_64-w64-mingw32-strip -o "$stage/$name/plumbline.exe" "target/cross/$target/$profile_folder/plumbline.exe"
  # A shell does not wait for a desktop program. It prefers this copy, which is marked as a console program.
  x86_64-w64-mingw32-objcopy --subsystem console "$stage/$name/plumbline.exe" "$stage/$name/plumbline.com"
  (cd "$stage" && zip -qr "out/$name.zip" "$name")
}

mkdir -p "$stage/out"
for system in "$@"; do
  case $system in
    linux) package_linux ;;
    windows) package_windows ;;
    *)
      echo "error: $system is neither linux nor windows" >&2
      exit 2
      ;;
  esac
done
mkdir -p "$dist"
mv "$stage"/out/* "$dist"
ls -sh "$dist"
