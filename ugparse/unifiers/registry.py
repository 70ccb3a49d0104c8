"""The backends by name: the four built in, and those that other packages register as entry points."""

from __future__ import annotations

from importlib import import_module

from ugparse.errors import UgparseError
from ugparse.unifiers.protocol import Unifier

ENTRY_POINT_GROUP = "ugparse.unifiers"
DEFAULT = "kasper"
REFORMAT_MODES = ("small", "both")
BUILT_IN = {
    "fnf": ("ugparse.unifiers.fnf.backend", "FnfUnifier"),
    "kasper": ("ugparse.unifiers.kasper", "KasperUnifier"),
    "named": ("ugparse.unifiers.named.backend", "NamedUnifier"),
    "dnf": ("ugparse.unifiers.dnf", "DnfUnifier"),
}


def names() -> list[str]:
    from importlib.metadata import entry_points

    return list(dict.fromkeys([*BUILT_IN, *sorted(entry_points(group=ENTRY_POINT_GROUP).names)]))


def find(name: str) -> type[Unifier]:
    """The backend called `name`. Only that one is imported."""
    if name in BUILT_IN:
        module, attribute = BUILT_IN[name]
        backend = getattr(import_module(module), attribute)
    else:
        backend = _registered(name)
    if not (isinstance(backend, type) and issubclass(backend, Unifier)):
        raise UgparseError(f"the entry point for the unifier '{name}' is not a subclass of Unifier")
    return backend


def _registered(name: str) -> object:
    from importlib.metadata import entry_points

    for entry_point in entry_points(group=ENTRY_POINT_GROUP, name=name):
        try:
            return entry_point.load()
        except (ImportError, AttributeError) as error:
            raise UgparseError(f"the unifier '{name}' cannot be loaded: {error}") from None
    raise UgparseError(f"there is no unifier '{name}'; choose from {', '.join(names())}")
