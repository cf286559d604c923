"""Lays a self-contained build out as a Debian package, with the files in packaging/debian."""

import gzip
import hashlib
import os
import shutil
from email.utils import formatdate
from pathlib import Path
from string import Template

from acceptance_bench import ROOT, Broken
from package_builds import EXAMPLES, MANUAL, NOTICES, Builds, call, copy_tracked, set_modes

ARCHITECTURES = {"amd64": "linux-x64", "arm64": "linux-arm64"}
SOURCES = ROOT / "packaging" / "debian"
SCRIPTS = ["postinst", "prerm", "postrm"]
UNPACKED_PROGRAM = "/opt/humpcontrol/humpctl"


def put(file: Path, text: str) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(gzip.compress(text.encode(), mtime=0) if file.suffix == ".gz" else text.encode())


def filled(name: str, fields: dict[str, str]) -> str:
    return Template((SOURCES / name).read_text(encoding="utf-8")).substitute(fields)


def unit() -> str:
    text = (ROOT / "config" / "systemd" / "humpcontrol.service").read_text(encoding="utf-8")
    if f"ExecStart={UNPACKED_PROGRAM} " not in text:
        raise Broken(f"config/systemd/humpcontrol.service no longer starts {UNPACKED_PROGRAM}")
    return text.replace(UNPACKED_PROGRAM, "/usr/bin/humpctl").replace("/opt/humpcontrol/docs", "/usr/share/doc/humpcontrol/docs")


def lay_out(tree: Path, published: Path, fields: dict[str, str]) -> None:
    program, manual = tree / "usr/lib/humpcontrol", tree / "usr/share/doc/humpcontrol"
    shutil.copytree(published, program)
    # Only LTTng tracing loads this, and it links to a version of that library which Debian has dropped.
    (program / "libcoreclrtraceptprovider.so").unlink(missing_ok=True)
    (tree / "usr/bin").mkdir()
    (tree / "usr/bin/humpctl").symlink_to("../lib/humpcontrol/humpctl")
    put(tree / "lib/systemd/system/humpcontrol.service", unit())

    # It stays empty: with no site there, the service cannot start on an example.
    (tree / "etc/humpcontrol").mkdir(parents=True)
    copy_tracked(EXAMPLES, tree / "usr/share/humpcontrol")
    copy_tracked(MANUAL, manual)
    (program / NOTICES).rename(manual / NOTICES)
    put(manual / "copyright", filled("copyright", fields | {"licence": (ROOT / "LICENSE").read_text(encoding="utf-8").strip()}))
    put(manual / "changelog.gz", filled("changelog", fields))
    put(tree / "usr/share/man/man1/humpctl.1.gz", filled("humpctl.1", fields))
    put(tree / "usr/share/lintian/overrides/humpcontrol", filled("lintian-overrides", fields))


def debian(builds: Builds, architecture: str, maintainer: str) -> Path:
    # To dpkg, a tilde puts a pre-release before its release.
    version = builds.version.replace("-", "~")
    date = formatdate(builds.made_s, localtime=True)
    fields = {"version": version, "architecture": architecture, "maintainer": maintainer, "date": date}
    tree = builds.scratch / f"deb-{architecture}"
    lay_out(tree, builds.published(ARCHITECTURES[architecture]), fields)

    files = sorted(path for path in tree.rglob("*") if path.is_file() and not path.is_symlink())
    control = tree / "DEBIAN"
    size_kb = sum(file.stat().st_size // 1024 + 1 for file in files)
    put(control / "control", filled("control", fields | {"size_kb": str(size_kb)}))
    put(control / "md5sums", "".join(
        f"{hashlib.md5(file.read_bytes()).hexdigest()}  {file.relative_to(tree)}\n" for file in files))
    for script in SCRIPTS:
        shutil.copyfile(SOURCES / script, control / script)
    programs = [tree / "usr/lib/humpcontrol" / name for name in ["humpctl", "createdump"]]
    set_modes(tree, [*programs, *(control / script for script in SCRIPTS)])

    package = builds.scratch / f"humpcontrol_{version}_{architecture}.deb"
    call("dpkg-deb", "--root-owner-group", "-Zgzip", "-z6", "--build", tree, package,
         environment=os.environ | {"SOURCE_DATE_EPOCH": str(builds.made_s)})
    return package
