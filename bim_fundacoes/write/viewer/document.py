"""The page, its style, its scripts and the data, as one HTML text."""

import base64
import hashlib
import json
from importlib import resources
from string import Template

from bim_fundacoes.write.product import PRODUCT, version
from bim_fundacoes.write.viewer.records import Scene

_SCRIPTS = ("state", "dom", "labels", "plan", "meshes", "model", "details", "summary", "controls", "start")


def document(scene: Scene) -> str:
    """The policy lets only these very scripts and this style run, and lets nothing be fetched."""
    style = _source("page", "style.css")
    scripts = [f"/*\n{_source('vendor', 'LICENSE.txt')}*/\n{_source('vendor', 'three.min.js')}"]
    scripts += [_source("page", f"{name}.js") for name in _SCRIPTS]
    allowed = f"script-src {' '.join(map(_hashed, scripts))}; style-src {_hashed(style)}; img-src data:"
    data = json.dumps(scene, default=vars, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return Template(_source("page", "page.html")).substitute(
        program=f"{PRODUCT} {version()}",
        policy=f"default-src 'none'; base-uri 'none'; form-action 'none'; {allowed}",
        style=style,
        data=data.replace("<", "\\u003c"),  # no name can close the element that holds it
        scripts="\n".join(f"<script>{script}</script>" for script in scripts),
    )


def _source(folder: str, name: str) -> str:
    return (resources.files(__package__) / folder / name).read_text(encoding="utf-8")


def _hashed(source: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"
