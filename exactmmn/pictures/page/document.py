"""The page as one text."""

import base64
import hashlib
import json
import re
from importlib.resources import files
from string import Template

from exactmmn.pictures.labels import Labels
from exactmmn.pictures.page.content import content_of

# They share one scope. Each comes after those that it imports.
_MODULES = (
    *("exact", "paths", "view", "painter", "brush", "gestures", "elements"),
    *("data", "terminals", "state", "layers", "pair", "labels", "picture", "pointing"),
    *("camera", "figures", "panel", "answer", "page"),
)


def page_text(subject: object, labels: Labels | None, step: str | None) -> str:
    """All that comes from the user is inside the JSON, and the script shows it only as text."""
    data = json.dumps(content_of(subject, labels, step), separators=(",", ":"), allow_nan=False)
    script, style = _script(), _source("page.css")
    return Template(_source("page.html")).substitute(
        data=data.replace("<", r"\u003c"),  # so that no text can end the element
        fingerprint=_hash(data + script),
        script=script,
        script_hash=_hash(script),
        style=style,
        style_hash=_hash(style),
    )


def _script() -> str:
    """The modules as one, since a page opened from a file cannot import."""
    text = "\n".join(_source(f"{name}.js") for name in _MODULES)
    return re.sub(r"^import [^;]*;\n|^export ", "", text, flags=re.MULTILINE)


def _source(name: str) -> str:
    return files(__package__).joinpath(name).read_text("ascii")


def _hash(text: str) -> str:
    return base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
