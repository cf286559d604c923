"""The notices that must travel with other people's libraries, from what each NuGet package says of itself."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from acceptance_bench import ROOT, Broken

# Any other licence stops the build, until someone has read what it asks of us.
ACCEPTED = ["MIT", "Apache-2.0"]


@dataclass(frozen=True)
class Library:
    name: str
    version: str
    licence: str
    holder: str
    texts: list[str]


def libraries(deps_json: str) -> list[tuple[str, str]]:
    """The name and version of each package and runtime that a build ships."""
    shipped = [name.removeprefix("runtimepack.").partition("/")
               for name, entry in json.loads(deps_json)["libraries"].items() if entry["type"] != "project"]
    return sorted(((name, version) for name, _, version in shipped), key=lambda library: library[0].lower())


def read(name: str, version: str, caches: list[Path]) -> Library:
    folder = next((path for cache in caches if (path := cache / name.lower() / version.lower()).is_dir()), None)
    if folder is None:
        raise Broken(f"{name} {version} is in none of NuGet's folders")
    nuspec = ElementTree.parse(folder / f"{name.lower()}.nuspec")
    offered = nuspec.findtext(".//{*}license", "no stated licence")
    licence = next((choice for choice in offered.split(" OR ") if choice in ACCEPTED), None)
    if licence is None:
        raise Broken(f"{name} {version} is under {offered}, and only {' and '.join(ACCEPTED)} are known to suit")
    holder = nuspec.findtext(".//{*}copyright") or f"Copyright {nuspec.findtext('.//{*}authors')}"
    files = sorted(file for file in folder.iterdir() if file.is_file() and re.search("(?i)licen[cs]e|notice", file.name))
    texts = [file.read_text(encoding="utf-8-sig", errors="replace").strip() for file in files]
    return Library(name, version, licence, holder, texts)


def section(title: str, text: str) -> str:
    return f"{'=' * 78}\n{title}\n{'=' * 78}\n\n{text}\n"


def notices(shipped: list[tuple[str, str]], caches: list[Path]) -> str:
    found = [read(name, version, caches) for name, version in shipped]
    carriers: dict[str, list[str]] = {}
    for library in found:
        for text in library.texts:
            carriers.setdefault(text, []).append(library.name)

    # Many packages only name their licence. MIT's terms are those of our own; Apache's come with the packages that carry them.
    ours = (ROOT / "LICENSE").read_text(encoding="utf-8")
    apache = next((text for text in carriers if text.startswith("Apache License") and "END OF TERMS" in text), None)
    terms = {"MIT": ours[ours.index("Permission is hereby granted"):].strip(), "Apache-2.0": apache}
    sections = [section("HumpControl is distributed with these libraries", "\n".join(
        f"{library.name} {library.version} ({library.licence})\n    {library.holder}" for library in found))]
    for licence in sorted({library.licence for library in found}):
        if (wording := terms[licence]) is None:
            raise Broken(f"no package carries the text of {licence}")
        sections.append(section(f"The terms for each library marked {licence}, under its copyright above", wording))
    sections += [section("From " + ",\n".join(names), text) for text, names in carriers.items() if text != apache]
    return "\n".join(sections)
