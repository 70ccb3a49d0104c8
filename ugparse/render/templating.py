"""The one Jinja2 environment for markup. It escapes whatever it is given."""

from __future__ import annotations

import re
from functools import cache
from typing import Any

import jinja2
from markupsafe import Markup, escape

from ugparse.render.columns import harmless
from ugparse.version import VERSION


def _printable(value: Any) -> Any:
    return harmless(value) if type(value) is str else value


def _unbroken_flags(text: str) -> Markup:
    """A browser would break a line after the hyphens of `--guess`, or before the number of `--item 3`."""
    escaped = str(escape(harmless(text)))
    return Markup(re.sub(r"(?<!\S)--[a-z-]{1,20}(?: \d{1,9})?", r'<span class="flag">\g<0></span>', escaped))


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("ugparse.render"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_printable,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters["unbroken_flags"] = _unbroken_flags
    environment.globals["version"] = VERSION
    return environment


def fill(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(values)
