"""Compilation: index a draft's rules and entries, and pack them into an archive."""

from __future__ import annotations

from collections import Counter
from typing import Any, Final

from ugparse.features import codec
from ugparse.features.dag import Dag, Path
from ugparse.features.values import INCOMPLETE, Atom
from ugparse.grammar import archive, records
from ugparse.grammar.adjacency import adjacency, out_of_reach
from ugparse.grammar.draft import Draft
from ugparse.grammar.inventory import inventory_table
from ugparse.grammar.rules import ANY, END, MOTHER, NO_DAUGHTERS, START

MAX_QUICK_CHECK_PATHS: Final = 96
MAX_QUICK_CHECK_ATOMS: Final = 64


def compile_draft(draft: Draft) -> bytes:
    rules: dict[str, list[Any]] = {}
    for rule in draft.rules:
        record = records.encode_rule(rule)
        for category in rule.first_categories() + [NO_DAUGHTERS] * (END in rule.after(START)):
            rules.setdefault(category, []).append(record)
    words: dict[str, list[Any]] = {}
    phrases = {first: dict(found) for first, found in draft.phrases.items()}
    for number, entry in enumerate(draft.entries):
        if " " in entry.word:
            phrases.setdefault(entry.word.split(" ")[0], {})[entry.word] = None
        words.setdefault(entry.word.split(" ")[0], []).append(records.encode_entry(entry, number, draft.files))
    definitions = draft.definitions
    templates = {
        name: [codec.encode_description(template.description), template.place.line]
        for name, template in definitions.templates.items()
    }
    atoms, structured, has_incomplete = _survey(draft)
    start = draft.start or draft.rules[0].category
    categories, beside = adjacency(draft, start)
    header = {
        "notation": draft.notation,
        "start": start,
        "categories": categories,
        "out_of_reach": out_of_reach(draft, start),
        "start_features": codec.encode_dag(draft.start_features),
        "feature_names": definitions.feature_names,
        "lexical_rules": {
            name: [records.encode_lexical_rule(rule), rule.place.line]
            for name, rule in definitions.lexical_rules.items()
        },
        "attribute_order": draft.attribute_order,
        "has_incomplete": has_incomplete or draft.has_incomplete,
        "may_repeat_productions": any(rule.look_alikes for rule in draft.rules),
        "has_entries": bool(draft.entries or draft.morphology),
        "statement_kinds": sorted(draft.statement_kinds),
        "options": sorted(draft.options),
        "quick_check": _quick_check_paths(draft, atoms, structured),
        "warnings": [
            [draft.files.index(each.place.file), each.place.line, each.place.column, each.message, each.kind]
            for each in dict.fromkeys(draft.problems.warnings)
        ],
    }
    inventory = inventory_table(draft.rules, draft.entries + draft.lemmas, draft.files)
    inventory["categories"] = sorted(draft.open_categories | {each.category for each in draft.entries + draft.samples})
    mentioned = {each.category for rule in draft.rules for each in rule.daughters}
    mentioned |= {rule.category for rule in draft.rules}
    inventory["mentioned"] = sorted(mentioned.union(inventory["categories"]) - {ANY})
    tables: dict[str, dict[str, Any]]
    tables = {"rules": rules, "words": words, "templates": templates, "beside": beside, "inventory": inventory}
    tables |= {"phrases": {first: list(found) for first, found in phrases.items()}, "contractions": draft.contractions}
    return archive.pack(header, tables | draft.morphology)


def _survey(draft: Draft) -> tuple[dict[str, Counter[str]], set[str], bool]:
    """How often each feature has each atom, those that have structures, and whether the incomplete value occurs."""
    dags: list[Dag] = [dag for rule in draft.rules for dag in rule.constraints.dags()]
    dags += [dag for entry in draft.entries + draft.samples for dag in entry.description.dags()]
    dags += [dag for template in draft.definitions.templates.values() for dag in template.description.dags()]
    atoms: dict[str, Counter[str]] = {}
    structured: set[str] = set()
    has_incomplete = False
    for dag in dict.fromkeys(dags):
        for path, leaf in dag.leaves():
            has_incomplete = has_incomplete or leaf is INCOMPLETE
            if len(path) > 1:
                structured.add(path[-2])
            if path and isinstance(leaf, Atom):
                if path[-1] not in atoms:
                    atoms[path[-1]] = Counter()
                atoms[path[-1]][leaf.name] += 1
    return atoms, structured, has_incomplete


def _quick_check_paths(
    draft: Draft, atoms: dict[str, Counter[str]], structured: set[str]
) -> list[tuple[Path, list[str]]]:
    """The paths that the rules most often constrain in a daughter, with the commonest atoms of each.

    A path can tell two edges apart if it has two atoms, or one and also a structure, as `gap: none` has.
    """
    uses: Counter[Path] = Counter()
    for rule in draft.rules:
        for dag in rule.constraints.dags():
            for slot in dag.features():
                daughter = draft.dags.subdag(dag, (slot,))
                if slot != MOTHER and daughter is not None:
                    uses.update(path for path, _ in daughter.leaves() if path)
    telling = [path for path, _ in uses.most_common() if len(atoms.get(path[-1], ())) + (path[-1] in structured) > 1]
    return [
        (path, [name for name, _ in atoms[path[-1]].most_common(MAX_QUICK_CHECK_ATOMS)])
        for path in telling[:MAX_QUICK_CHECK_PATHS]
    ]
