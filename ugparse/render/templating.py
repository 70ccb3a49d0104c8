"""The one Jinja2 environment for markup. It escapes whatever it is given."""

from __future__ import annotations

from functools import cache
from typing import Any

import jinja2

from ugparse.render.columns import harmless
from ugparse.version import VERSION


def _printable(value: Any) -> Any:
    return harmless(value) if type(value) is str else value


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
    environment.globals["version"] = VERSION
    return environment


def fill(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(values)
