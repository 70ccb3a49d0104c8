"""An explanation as JSON data. See `docs/workbench.md`."""

from __future__ import annotations

from ugparse.evaluation.records import Record
from ugparse.grammar.rules import Entry, Rule
from ugparse.parsing.combiner import SENTENCE
from ugparse.render.hints import repair_text
from ugparse.workbench.explain.ambiguity import Ambiguity, Features, OpenFeatures
from ugparse.workbench.explain.diagnosis import Explanation
from ugparse.workbench.explain.failures import Failure
from ugparse.workbench.explain.lattice import MISSING, MOVED
from ugparse.workbench.explain.repairs import Repair


def explanation_record(explanation: Explanation) -> Record:
    """Every key is always there, whatever the status."""
    result, expected = explanation.result, explanation.expected
    return {
        "sentence": result.sentence,
        "status": result.status,
        "trees": result.tree_count,
        "readings": result.reading_count,
        "unknown": result.unknown,
        "words": result.words,
        "message": result.message,
        "complete": explanation.complete,
        "guessed": result.guessed,
        "suggestions": explanation.spellings,
        "complete_as": explanation.complete_as,
        "repairs": [_repair(repair, result.words) for repair in explanation.repairs],
        "nearest": [
            {"tree": each.tree, "failures": [_failure(failure) for failure in each.failures]}
            for each in explanation.analyses
        ],
        "rechecked": explanation.rechecked and _failure(explanation.rechecked),
        "fragments": [fragment._asdict() for fragment in explanation.fragments],
        "expected": None if expected is None else expected._asdict(),
        "choices": [_choice(choice) for choice in explanation.choices],
        "open_features": [_open_features(each) for each in explanation.open_features],
    }


def _repair(repair: Repair, words: list[str]) -> Record:
    edit = repair.edit
    new = [each for each in (edit, *repair.rivals) if each.category]
    return {
        "kind": edit.kind,
        "position": edit.position,
        "word": None if edit.kind == MISSING else words[edit.position],
        "target": edit.target if edit.kind == MOVED else None,
        "try": [{"word": each.word or None, "category": each.category} for each in new],
        "sentence": " ".join(word or f"<{edit.category}>" for word in edit.applied(words)),
        "text": repair_text(repair, words),
    }


def _source(source: Rule | Entry) -> Record:
    place = f"{source.place.file}:{source.place.line}"
    if isinstance(source, Entry):
        return {"word": source.word, "source": place}
    return {"rule": None, "source": None} if source.category == SENTENCE else {"rule": source.text, "source": place}


def _failure(failure: Failure) -> Record:
    return {
        "kind": failure.kind,
        **_source(failure.rule),
        "start": failure.start,
        "end": failure.end,
        "path": failure.path,
        "formula": failure.formula or None,
        "values": [
            {
                "path": value.path,
                "value": value.text(),
                "from": [{**_source(origin.source), "start": origin.start} for origin in value.origins],
            }
            for value in failure.values
        ],
    }


def _features(features: Features) -> Record:
    return {" ".join(path): value for path, value in features.items()}


def _choice(choice: Ambiguity) -> Record:
    options = [
        {
            **_source(option.source),
            "trees": option.trees,
            "daughters": [daughter._asdict() for daughter in option.daughters],
            "features": _features(option.features),
        }
        for option in choice.options
    ]
    return {**choice.node._asdict(), "options": options}


def _open_features(found: OpenFeatures) -> Record:
    return {**found.node._asdict(), **_source(found.source), "alternatives": list(map(_features, found.alternatives))}
