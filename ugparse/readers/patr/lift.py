"""LIFT, the XML in which FLEx and WeSay export a dictionary.

<entry>
  <lexical-unit><form lang="en"><text>dog</text></form></lexical-unit>
  <sense><grammatical-info value="n"/><gloss lang="fr"><text>chien</text></gloss></sense>
</entry>
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ugparse.errors import InputError, Place, Problem
from ugparse.grammar.draft import Draft
from ugparse.readers.options import ReadOptions
from ugparse.readers.patr.senses import Sense, add_entries, of_dictionary
from ugparse.readers.text import SourceText, clean


def read(source: SourceText, draft: Draft, options: ReadOptions) -> None:
    """Add an entry for each sense of each word. Affixes are no words, and a variant has its main entry's senses."""
    root, lines = _parse(source)
    named = dict(options.markers)
    entries = [entry for entry in root.iterfind("entry") if not entry.get("dateDeleted") and not _is_affix(entry)]
    word_language = _language(source, root.findall("entry/lexical-unit/form"), named.get("word"))
    gloss_language = _language(source, root.findall("entry//gloss"), named.get("gloss"))
    by_id = {entry.get(key, ""): entry for entry in entries for key in ("guid", "id") if entry.get(key)}
    found = []
    for entry in entries:
        forms = entry.findall("lexical-unit/form") or entry.findall("citation/form")
        word = next(iter(_texts(forms, word_language)), "")
        relations = entry.iterfind("relation[@type='_component-lexeme']/trait[@name='variant-type']/..")
        mains = [by_id[each.get("ref", "")] for each in relations if each.get("ref") in by_id]
        senses = list(_senses(entry)) or [sense for main in mains for sense in _senses(main)]
        for sense, category in senses or [(entry, "")]:
            if not word or not category:
                what = f"'{word}' has a sense with no part of speech, which" if word else "this entry has no form, and"
                place = Place(source.name, lines[entry])
                draft.problems.warn(Problem(place, f"{what} is ignored", kind="incomplete record"))
                continue
            gloss = "; ".join(_texts(sense.findall("gloss"), gloss_language))
            own = [each for each in sense.iterfind("field") if each.get("type") == named.get("features", "")]
            templates = [name for each in own for text in _texts(each.findall("form"), None) for name in text.split()]
            found.append(Sense(lines[entry], word, category, gloss, features=templates))
    add_entries(of_dictionary(found, draft), source, draft, options)


def _parse(source: SourceText) -> tuple[Element, dict[Element, int]]:
    """The document, and the line on which each element starts."""
    parser, builder = expat.ParserCreate(), TreeBuilder()
    lines: dict[Element, int] = {}

    def start(tag: str, attributes: dict[str, str]) -> None:
        lines[builder.start(tag, attributes)] = parser.CurrentLineNumber

    def refuse_entity(*declaration: object) -> None:
        raise InputError(Problem(Place(source.name, parser.CurrentLineNumber), "a LIFT file declares no entities"))

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, builder.end
    parser.CharacterDataHandler, parser.EntityDeclHandler = builder.data, refuse_entity
    blank_lines = source.text[: len(source.text) - len(source.text.lstrip())]
    try:
        # Nothing may stand before the XML declaration, so what does is moved behind it.
        parser.Parse(source.text.lstrip().replace(">", ">" + blank_lines, 1), True)
    except expat.ExpatError as error:
        place = Place(source.name, error.lineno, error.offset + 1)
        raise InputError(Problem(place, f"this XML is damaged: {expat.ErrorString(error.code)}")) from None
    root = builder.close()
    if root.tag != "lift":
        message = f"this XML starts with <{root.tag}>, and only LIFT is read: in FLEx, export the full lexicon as LIFT"
        raise InputError(Problem(Place(source.name, lines[root]), message))
    return root, lines


def _is_affix(entry: Element) -> bool:
    """Prefixes, infixes, suffixes, circumfixes and the like."""
    return any(trait.get("value", "").endswith("fix") for trait in entry.iterfind("trait[@name='morph-type']"))


def _language(source: SourceText, forms: list[Element], wanted: str | None) -> str:
    """The writing system to read: the one that the user named, or else the commonest."""
    counts = Counter(form.get("lang", "") for form in forms)
    if wanted is not None and wanted not in counts:
        message = f"in LIFT, --marker names a language, and '{wanted}' is not among these: {', '.join(counts)}"
        raise InputError(Problem(Place(source.name), message))
    return wanted or max(counts, key=lambda language: counts[language], default="")


def _texts(forms: list[Element], language: str | None) -> list[str]:
    """The texts in `language`, or else those in the first language that has any."""
    found: dict[str | None, list[str]] = {}
    for form in forms:
        text = " ".join(clean("".join(piece for each in form.iterfind("text") for piece in each.itertext())).split())
        if text:
            found.setdefault(form.get("lang"), []).append(text)
    return found.get(language) or next(iter(found.values()), [])


def _senses(entry: Element) -> Iterator[tuple[Element, str]]:
    """Each sense and subsense with its part of speech, which a subsense may leave to the sense above it."""
    pending = [(sense, "") for sense in reversed(entry.findall("sense"))]
    while pending:
        sense, inherited = pending.pop()
        info = sense.find("grammatical-info")
        own = clean("" if info is None else info.get("value", "")).strip() or inherited
        subsenses = sense.findall("subsense")
        if not subsenses or sense.find("gloss") is not None:
            yield sense, own
        pending += [(each, own) for each in reversed(subsenses)]
