"""A page from a template, with its pictures inside it."""

import base64
from pathlib import Path
from typing import Any

import jinja2

from localpath.reporting.results import Results


def render(template: Path, results: Results, **content: Any) -> str:
    """The template may use those beside it, and ours."""

    def embedded(name: str, folder: str = "pictures") -> str:
        picture = results.files[f"{folder}/{name}"].read_bytes()
        return f"data:image/png;base64,{base64.b64encode(picture).decode()}"

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([template.parent, Path(__file__).with_name("templates")]),
        autoescape=jinja2.select_autoescape(),
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template(template.name).render(**content, embedded=embedded)
