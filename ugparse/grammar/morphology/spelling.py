"""How spelling changes where an affix is joined on, and how to undo that."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

_ASCII = "".join(map(chr, range(128)))
_REGEX_PART = r"\\p\{(\w+)\}|\\.|\[\^?\]?|\]"


def regex(pattern: str, text: str) -> re.Pattern[str]:
    """`pattern` compiled for use on `text`. It may name Unicode categories, which `re` lacks.

    To list a whole category would take longer than parsing a sentence, so only its members in ASCII and in
    `text` are listed.

    >>> bool(regex(r"\\p{Lu}[\\p{Ll}-]+", "Éire").fullmatch("Éire"))
    True
    """
    if "\\p{" in pattern:
        pattern = _with_categories(pattern, "" if text.isascii() else "".join(sorted(set(text) - set(_ASCII))))
    return re.compile(pattern)


@lru_cache(1024)
def _with_categories(pattern: str, others: str) -> str:
    is_in_brackets = False

    def listed(part: re.Match[str]) -> str:
        nonlocal is_in_brackets
        if not part[1]:
            is_in_brackets = part[0][0] == "[" or (is_in_brackets and part[0] != "]")
            return part[0]
        members = [each for each in _ASCII + others if unicodedata.category(each).startswith(part[1])]
        escaped = re.escape("".join(members)) or "\0"  # a set cannot be empty
        return escaped if is_in_brackets else f"[{escaped}]"

    return re.sub(_REGEX_PART, listed, pattern)


class SpellingRule(NamedTuple):
    """`y + s -> ie + s after /[^aeiou]/`: at the join, the letters `old` on its two sides become `new`.

    A rule with no `+` has one string in each, and rewrites it wherever it is in the affix, as vowel harmony does.
    `after` and `before` are regular expressions for the text on either side.
    """

    old: Sequence[str]
    new: Sequence[str]
    after: str = ""
    before: str = ""
    for_prefixes: bool = False

    def fits(self, left: str, right: str) -> bool:
        """Whether the rule applies to letters that stand between `left` and `right`."""
        if self.after and not regex(f"(?:{self.after})$", left).search(left):
            return False
        return not self.before or regex(self.before, right).match(right) is not None


def joined(base: str, affix: str, is_prefix: bool, rules: Iterable[SpellingRule]) -> str:
    """`base` with `affix`. The rules apply in order, each to what the ones before it left.

    >>> joined("try", "s", False, [SpellingRule(("y", "s"), ("ie", "s"), after="[^aeiou]")])
    'tries'
    """
    left, right = (affix, base) if is_prefix else (base, affix)
    for rule in rules if affix else ():
        if rule.for_prefixes != is_prefix:
            continue
        if len(rule.old) == 1:
            if is_prefix:
                left = _rewritten(rule, "", left, right)
            else:
                right = _rewritten(rule, left, right, "")
        elif left.endswith(rule.old[0]) and right.startswith(rule.old[1]):
            kept_left, kept_right = left.removesuffix(rule.old[0]), right.removeprefix(rule.old[1])
            if rule.fits(kept_left, kept_right):
                left, right = kept_left + rule.new[0], rule.new[1] + kept_right
    return left + right


def _rewritten(rule: SpellingRule, left: str, affix: str, right: str) -> str:
    """`affix` with the rule applied from left to right, so that each vowel can follow the one before it."""
    (old,), (new,) = rule.old, rule.new
    done, *parts = affix.split(old)
    for number, part in enumerate(parts):
        done += (new if rule.fits(left + done, old.join(parts[number:]) + right) else old) + part
    return done


def allomorphs(affix: str, is_prefix: bool, rules: Iterable[SpellingRule]) -> set[tuple[str, str]]:
    """Every way in which `joined` might show `affix`: the letters that it adds, and those that it takes off the base.

    Contexts are ignored, so some of these never occur.

    >>> sorted(allomorphs("s", False, [SpellingRule(("y", "s"), ("ie", "s"))]))
    [('ies', 'y'), ('s', '')]
    """

    def turned(text: str) -> str:  # a prefix is a suffix in a mirror
        return text[::-1] if is_prefix else text

    states = {("", "", turned(affix))}  # the end of the base as it was and as it is now, and the affix now
    for rule in rules if affix else ():
        if rule.for_prefixes != is_prefix:
            continue
        old, new = ([turned(each) for each in (side[::-1] if is_prefix else side)] for side in (rule.old, rule.new))
        for was, end, now in list(states):
            if len(old) == 1:
                first, *parts = now.split(old[0])
                variants = [first]
                for part in parts:
                    variants = [each + letters + part for each in variants for letters in (old[0], new[0])]
                states.update([(was, end, each) for each in variants])
            elif now.startswith(old[1]) and (end.endswith(old[0]) or old[0].endswith(end)):
                more = old[0].removesuffix(end) if len(old[0]) > len(end) else ""  # it reaches further into the base
                states.add((more + was, (more + end).removesuffix(old[0]) + new[0], new[1] + now.removeprefix(old[1])))
    return {(turned(end + now), turned(was)) for was, end, now in states}


def changed(text: str, change: Iterable[Sequence[str]]) -> str:
    """`text` after a `change`: the first of its regular expressions that matches is replaced, wherever it does.

    >>> changed("stop", [("(.)$", r"\\1\\1")])
    'stopp'
    """
    for pattern, replacement in change:
        result, count = regex(pattern, text).subn(replacement, text)
        if count:
            return result
    return text
