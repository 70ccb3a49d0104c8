"""PC-PATR's `set` commands, and the way in which it abbreviates keywords."""

from __future__ import annotations

from collections.abc import Collection

from ugparse.errors import UgparseError, suggestion
from ugparse.limits import DEFAULT_LIMITS, Limits
from ugparse.readers.options import MARKER_ROLES, ROOT_GLOSS_MODES, ReadOptions
from ugparse.readers.patr.ana import PC_PATR_FINAL_PUNCTUATION

NO_COMMENTS = "\0"  # a comment character that no text has
_SWITCHES = {
    "failures": False,
    "gloss": True,
    "property-is-feature": False,
    "timing": False,
    "trim-empty-features": True,
    "verbose": False,
    "warnings": True,
    "write-ample-parses": False,
    # These two change only how PC-PATR searches.
    "check-cycles": True,
    "top-down-filter": True,
}
_FIXED_SWITCHES = {"promote-defaults": True, "recognize-only": False, "unification": True}
_UNSUPPORTED = ("ample-dictionary", "kimmo")
_OTHERS = ("ambiguities", "comment", "features", "final-punctuation", "limit", "marker", "rootgloss", "tree")


def keyword(words: list[str], choices: Collection[str], after: str = "") -> str:
    """Take the first of `words`, and return the choice that it is or starts.

    >>> keyword(["G", "my.grm"], ["grammar", "lexicon"], "load")
    'grammar'
    """
    where = f" after '{after}'" if after else ""
    if not words:
        raise UgparseError(f"expected one of these{where}: {', '.join(sorted(choices))}")
    word = words.pop(0).lower()
    found = [word] if word in choices else sorted(choice for choice in choices if choice.startswith(word))
    if len(found) == 1:
        return found[0]
    if found:
        raise UgparseError(f"'{word}'{where} could be {' or '.join(found)}")
    hint = suggestion(word, choices) or f"; the choices are: {', '.join(sorted(choices))}"
    raise UgparseError(f"there is no {'keyword' if after else 'command'} '{word}'{where}{hint}")


class Preferences:
    """What the `set` commands have chosen. It starts as PC-PATR does."""

    def __init__(self) -> None:
        self.on = dict(_SWITCHES)
        self.ambiguities = 10  # how many parses of a sentence are written
        self.comment: str | None = None
        self.features = True
        self.all_features = False  # those of every node, and not only of the top one
        self.flat_features = False
        self.final_punctuation = PC_PATR_FINAL_PUNCTUATION
        self.limits: Limits = DEFAULT_LIMITS._replace(timeout=float("inf"))
        self.markers: dict[str, str] = {}
        self.rootgloss = "off"
        self.tree = "full"

    def reading(self) -> ReadOptions:
        markers = tuple(sorted(self.markers.items()))
        return ReadOptions(
            comment=self.comment, markers=markers, rootgloss=self.rootgloss, notation="patr", pcpatr=True
        )

    def uncommented(self, line: str) -> str:
        return line.partition(self.comment or ";")[0].strip()

    def set(self, words: list[str]) -> None:
        """Obey the words that follow `set`."""
        name = keyword(words, [*_SWITCHES, *_FIXED_SWITCHES, *_UNSUPPORTED, *_OTHERS], "set")
        command = f"set {name}"
        match name:
            case "ambiguities":
                self.ambiguities = _number(words, command, least=1)
            case "comment":
                self.comment = words[0][0] if words else NO_COMMENTS
            case "features":
                choice = keyword(words, ("all", "top", "flat", "full", "on", "off"), command)
                if choice in ("all", "top"):
                    self.all_features = choice == "all"
                else:
                    self.features = choice != "off"
                    self.flat_features = {"flat": True, "full": False}.get(choice, self.flat_features)
            case "final-punctuation":
                self.final_punctuation = tuple(_needed(words, command, "the marks that end a sentence"))
            case "limit":
                self.limits = self.limits._replace(timeout=_number(words, command, least=0) or float("inf"))
            case "marker":
                role = keyword(words, MARKER_ROLES, command)
                self.markers[role] = _needed(words, f"{command} {role}", "a marker")[0].lstrip("\\")
            case "rootgloss":
                self.rootgloss = keyword(words, ROOT_GLOSS_MODES, command)
            case "tree":
                self.tree = keyword(words, ("flat", "full", "indented", "off", "on", "xml"), command)
            case _ if name in _UNSUPPORTED:
                raise UgparseError(f"'{command}' is not supported")
            case _:
                choice = keyword(words, ("on", "off"), command)
                if _FIXED_SWITCHES.get(name, choice == "on") != (choice == "on"):
                    raise UgparseError(f"'{command} {choice}' is not supported")
                self.on[name] = choice == "on"


def _needed(words: list[str], command: str, what: str) -> list[str]:
    if not words:
        raise UgparseError(f"'{command}' needs {what}")
    return words


def _number(words: list[str], command: str, least: int) -> int:
    text = _needed(words, command, "a number")[0]
    if not (text.isdecimal() and len(text) < 19 and int(text) >= least):
        raise UgparseError(f"'{command}' needs a whole number from {least} up, not '{text}'")
    return int(text)
