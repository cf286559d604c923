"""Publishes humpctl for scripts/package, and makes the tool package and the self-contained archives."""

import json
import os
import shutil
import subprocess
import tarfile
import zipfile
from pathlib import Path
from typing import Any

from acceptance_bench import HUMPCTL, ROOT, Broken
from package_notices import libraries, notices

RUNTIMES = ["linux-x64", "linux-arm64", "win-x64"]
NOTICES = "THIRD-PARTY-NOTICES.txt"
MANUAL = ["README.md", "docs"]

# What the manual's and the help's examples read, at the paths that they name.
EXAMPLES = ["config", "hil/scenarios", "hil/recordings"]

BUILD_FOLDER = ROOT / "artifacts" / "package-build"

# A restore for one runtime would write that runtime into every lock file. So these builds are kept apart and pointed at a
# lock file that does not exist, and hold_to_lock_file compares what they restored with the real one.
APART = [
    "-c", "Release", "--artifacts-path", str(BUILD_FOLDER),
    "-p:RestorePackagesWithLockFile=false", "-p:NuGetLockFilePath=none.json",
    "-p:RunAnalyzers=false", "-p:ContinuousIntegrationBuild=true", "-p:DebugType=embedded",
]


def call(*command: str | Path, folder: Path = ROOT, environment: dict[str, str] | None = None) -> str:
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode != 0:
        raise Broken(f"{' '.join(map(str, command))}: exit code {done.returncode}\n{done.stdout}{done.stderr}")
    return done.stdout


def copy_tracked(paths: list[str], target: Path) -> None:
    """Only what git tracks, so that no journal or token file left beside an example is shipped."""
    for name in filter(None, call("git", "ls-files", "-z", "--", *paths).split("\0")):
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(ROOT / name, target / name)


def set_modes(tree: Path, programs: list[Path]) -> None:
    for path in [tree, *tree.rglob("*")]:
        if not path.is_symlink():
            path.chmod(0o755 if path.is_dir() or path in programs else 0o644)


def restored() -> dict[str, Any]:
    assets = BUILD_FOLDER / "obj" / Path(HUMPCTL.project).name / "project.assets.json"
    return dict(json.loads(assets.read_text(encoding="utf-8")))


def hold_to_lock_file() -> None:
    frameworks = json.loads((ROOT / HUMPCTL.project / "packages.lock.json").read_text(encoding="utf-8"))["dependencies"]
    locked = {f"{name}/{entry['resolved']}": entry["contentHash"]
              for entries in frameworks.values() for name, entry in entries.items() if "resolved" in entry}
    for name, entry in restored()["libraries"].items():
        if entry["type"] == "package" and locked.get(name) != entry["sha512"]:
            raise Broken(f"{name} was restored, but is not what {HUMPCTL.project}/packages.lock.json holds")


def notices_for(deps_json: str) -> str:
    return notices(libraries(deps_json), [Path(folder) for folder in restored()["packageFolders"]])


class Builds:
    """One run's scratch folder, in which each runtime is published once."""

    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        self.version = call("dotnet", "msbuild", HUMPCTL.project, "-getProperty:Version").strip()
        self.made_s = int(os.environ.get("SOURCE_DATE_EPOCH") or call("git", "log", "-1", "--format=%ct"))

    def published(self, runtime: str) -> Path:
        folder = self.scratch / runtime
        if not folder.exists():
            call("dotnet", "publish", HUMPCTL.project, *APART, "-r", runtime, "--self-contained", "-o", folder,
                 "-p:PublishReadyToRun=true")
            hold_to_lock_file()
            deps_json = (folder / "humpctl.deps.json").read_text(encoding="utf-8")
            (folder / NOTICES).write_text(notices_for(deps_json), encoding="utf-8")
        return folder


def tool(builds: Builds) -> Path:
    call("dotnet", "pack", HUMPCTL.project, *APART, "-o", builds.scratch)
    hold_to_lock_file()
    package = builds.scratch / f"humpctl.{builds.version}.nupkg"
    extras = builds.scratch / "tool"
    copy_tracked(["docs", *EXAMPLES], extras)
    with zipfile.ZipFile(package, "a", zipfile.ZIP_DEFLATED) as nupkg:
        deps_json = next(name for name in nupkg.namelist() if name.endswith("/humpctl.deps.json"))
        (extras / NOTICES).write_text(notices_for(nupkg.read(deps_json).decode()), encoding="utf-8")
        for file in sorted(path for path in extras.rglob("*") if path.is_file()):
            nupkg.write(file, file.relative_to(extras))
    return package


def archive(builds: Builds, runtime: str) -> Path:
    """The program and its runtime are in bin, apart from what a person reads."""
    tree = builds.scratch / f"humpcontrol-{builds.version}-{runtime}"
    shutil.copytree(builds.published(runtime), tree / "bin")
    (tree / "bin" / NOTICES).rename(tree / NOTICES)
    copy_tracked(["LICENSE", *MANUAL, *EXAMPLES], tree)
    if runtime.startswith("win-"):
        return Path(shutil.make_archive(str(tree), "zip", builds.scratch, tree.name))

    def as_root(entry: tarfile.TarInfo) -> tarfile.TarInfo:
        entry.uid, entry.gid, entry.uname, entry.gname, entry.mtime = 0, 0, "root", "root", builds.made_s
        return entry

    # The systemd unit looks for the program at the top of the folder.
    (tree / "humpctl").symlink_to("bin/humpctl")
    set_modes(tree, [tree / "bin" / "humpctl", tree / "bin" / "createdump"])
    package = builds.scratch / f"{tree.name}.tar.gz"
    with tarfile.open(package, "w:gz", compresslevel=6) as tar:
        tar.add(tree, tree.name, filter=as_root)
    return package
