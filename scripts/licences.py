#!/usr/bin/env python3
"""Prints the licences of all that is built into the program for one system.

    licences.py TARGET

The texts are those that each crate ships, including the ones of its C code and its fonts. A crate
that ships none gets the standard text of its licence. Exits 1 if a crate has no text either way, or
has a licence that is not known to allow this use.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MINGW_COPYRIGHT = Path("/usr/share/doc/mingw-w64-common/copyright")
LICENCE_NAME = re.compile(r"^(licen[cs]e|copying|copyright|notice|unlicense|ofl|ufl)", re.IGNORECASE)
FOLDERS_NOT_BUILT_IN = {"tests", "test", "examples", "benches", "fuzz", ".github"}
ALLOWED = {
    *("0BSD", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "BSL-1.0", "CC0-1.0", "ISC", "MIT", "MIT-0"),
    *("MPL-2.0", "OFL-1.1", "Ubuntu-font-1.0", "Unicode-3.0", "Unlicense", "Zlib"),
}


@dataclass(frozen=True)
class Crate:
    name: str
    licence: str
    authors: list[str]
    repository: str
    folder: Path


def cargo(*arguments: str) -> str:
    return subprocess.run(
        ["cargo", *arguments, "--locked"], cwd=ROOT, check=True, stdout=subprocess.PIPE
    ).stdout.decode()


def linked_crates(target: str) -> list[Crate]:
    """Macros and build scripts run on the machine that builds, and so are left out."""
    tree = cargo("tree", "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = {" ".join(line.split()[:2]) for line in tree.splitlines()[1:]}
    metadata = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))
    crates = []
    for package in metadata["packages"]:
        name = f"{package['name']} v{package['version']}"
        if name in linked:
            authors = [author.split(" <")[0] for author in package["authors"]]
            folder = Path(package["manifest_path"]).parent
            crates.append(Crate(name, package["license"] or "", authors, package["repository"] or "", folder))
    return sorted(crates, key=lambda crate: crate.name)


def is_allowed(expression: str) -> bool:
    """Each part between two ANDs must offer one allowed licence."""
    return all(ALLOWED & set(re.split(r"[\s/()]+", part)) for part in expression.split(" AND "))


def shipped_texts(crate: Crate) -> list[str]:
    texts = []
    for path in sorted(crate.folder.rglob("*")):
        folders = set(path.relative_to(crate.folder).parts[:-1])
        is_of_font = "fonts" in folders and path.suffix == ".txt"
        is_licence = LICENCE_NAME.match(path.name) or "LICENSES" in folders or is_of_font
        if path.is_file() and is_licence and path.suffix != ".rs" and not folders & FOLDERS_NOT_BUILT_IN:
            texts.append(path.read_text(errors="replace"))
    return texts


def standard_text(crate: Crate, all_crates: list[Crate]) -> str:
    if "Apache-2.0" in crate.licence:
        return (ROOT / "LICENSE-APACHE").read_text()
    if crate.licence == "MIT":
        terms = (ROOT / "LICENSE-MIT").read_text().partition("Permission is hereby")
        holders = ", ".join(crate.authors) or f"the authors of {crate.name}"
        return f"Copyright (c) {holders}\n\n{terms[1]}{terms[2]}"
    for other in all_crates:
        # The Boost licence names no holder, so any copy of it will do.
        has_same_text = other.repository == crate.repository or crate.licence == "BSL-1.0"
        if has_same_text and other.licence == crate.licence and shipped_texts(other):
            return shipped_texts(other)[0]
    sys.exit(f"error: {crate.name} ships no text of its licence, {crate.licence}")


def main(target: str) -> None:
    users_of_text: dict[str, list[str]] = defaultdict(list)

    def add(user: str, text: str) -> None:
        users_of_text[text.strip().replace("\r\n", "\n")].append(user)

    add("The font IBM Plex Sans", (ROOT / "assets/fonts/OFL.txt").read_text())
    add("The Rust standard library", (ROOT / "LICENSE-APACHE").read_text())
    if target.endswith("windows-gnu"):
        add("The MinGW-w64 runtime", MINGW_COPYRIGHT.read_text())

    print("Plumbline has these libraries built in. Their source is at the addresses given.")
    print("Where a library offers a choice of licences, it is used under one that is not the GPL.")
    print("SQLite and the time zone database are in the public domain.\n")
    crates = linked_crates(target)
    for crate in crates:
        if not is_allowed(crate.licence):
            sys.exit(f"error: {crate.name} has the licence {crate.licence!r}, which has not been checked")
        print(f"{crate.name} ({crate.licence}) {crate.repository}")
        texts = shipped_texts(crate)
        # The texts of a crate's fonts don't cover its code.
        if not texts or (crate.folder / "fonts").is_dir():
            texts.append(standard_text(crate, crates))
        for text in texts:
            add(crate.name, text)

    for text, users in users_of_text.items():
        print(f"\n{'=' * 80}\n{', '.join(dict.fromkeys(users))}\n{'-' * 80}\n{text}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
