"""The Grafana dashboards against Grafana's published schemas, which are not kept in this repository."""

import copy
import json
import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from acceptance_bench import ROOT, Broken, Check, Options, at_least, at_most, log, part, table

USUAL_SCHEMA = ROOT / "artifacts" / "grafana-foundation-sdk" / "jsonschema" / "dashboard.jsonschema.json"

Document = dict[str, Any]

# Each must be refused, or a pass would mean nothing. The first panel is a row.
SPOILS: dict[str, Callable[[Document], object]] = {
    "no schema version": lambda board: board.pop("schemaVersion"),
    "a misspelt key": lambda board: board["panels"][1].update(descripton=""),
    "a width as text": lambda board: board["panels"][1]["gridPos"].update(w="4"),
    "an unknown kind of threshold": lambda board: board["panels"][1]["fieldConfig"]["defaults"]["thresholds"].update(mode="log"),
}


def schema_path() -> Path:
    path = Path(os.environ.get("GRAFANA_SCHEMA", USUAL_SCHEMA))
    if not path.is_file():
        raise Broken(f"there is no {path}; set GRAFANA_SCHEMA to dashboard.jsonschema.json, or run: git clone --depth 1 "
                     "https://github.com/grafana/grafana-foundation-sdk artifacts/grafana-foundation-sdk")
    return path


def faults(document: Any, path: Path, definition: str) -> list[str]:
    try:
        from jsonschema import Draft7Validator
        from jsonschema.exceptions import best_match
    except ImportError as missing:
        raise Broken("this part needs the Python package jsonschema") from missing
    try:
        definitions = json.loads(path.read_text(encoding="utf-8"))["definitions"]
    except (ValueError, KeyError, TypeError) as wrong:
        raise Broken(f"{path} is not one of Grafana's JSON Schemas") from wrong
    validator = Draft7Validator({"definitions": definitions, "$ref": f"#/definitions/{definition}"})
    nearest = [best_match([error]) for error in validator.iter_errors(document)]
    return [f"{'/'.join(map(str, error.absolute_path))}: {error.message[:200]}" for error in nearest]


def panel_parts(board: Document, folder: Path) -> Iterator[tuple[str, Any, Path, str]]:
    """The dashboard's schema leaves each panel's options and queries open; those beside it describe them."""
    for panel in board["panels"]:
        if panel["type"] != "row":
            own = folder / f"{panel['type'].replace('-', '')}.jsonschema.json"
            yield panel["title"], panel["options"], own, "Options"
            if "custom" in panel["fieldConfig"]["defaults"]:
                yield panel["title"], panel["fieldConfig"]["defaults"]["custom"], own, "FieldConfig"
            for query in panel["targets"]:
                yield panel["title"], query, folder / "prometheus.jsonschema.json", "Dataquery"


def is_refused(board: Document, spoil: Callable[[Document], object], schema: Path) -> bool:
    spoilt = copy.deepcopy(board)
    spoil(spoilt)
    return bool(faults(spoilt, schema, "Dashboard"))


@part
def dashboards(_: Options) -> Iterator[Check]:
    """The dashboards against Grafana's schema"""
    schema = schema_path()
    files = sorted((ROOT / "config" / "grafana" / "dashboards").glob("*.json"))
    rows, checks = [], [at_least("Dashboards", len(files), 2)]
    for file in files:
        board = json.loads(file.read_text(encoding="utf-8"))
        parts = [each for each in panel_parts(board, schema.parent) if each[2].is_file()]
        found = faults(board, schema, "Dashboard") + [f"{title}: {fault}" for title, *each in parts for fault in faults(*each)]
        for fault in found:
            log(f"{file.name}: {fault}")
        rows.append([file.name, sum(panel["type"] != "row" for panel in board["panels"]), len(parts)])
        refused = sum(is_refused(board, spoil, schema) for spoil in SPOILS.values())
        checks += [
            at_most(f"Faults in {file.name}", len(found), 0),
            at_least(f"Spoilt copies of {file.name} refused", refused, len(SPOILS)),
        ]
    table(["Dashboard", "Panels", "Options and queries held to their own schemas"], rows)
    yield from checks
