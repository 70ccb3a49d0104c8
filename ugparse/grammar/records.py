"""Rules, entries and definitions as JSON data, for the archive of a compiled grammar."""

from __future__ import annotations

from typing import Any

from ugparse.errors import Place
from ugparse.features import codec
from ugparse.grammar.computed import Compute
from ugparse.grammar.definitions import Assignment, LexicalRule
from ugparse.grammar.rules import Constraints, Daughter, Entry, Rule
from ugparse.grammar.steps import Condition, LogicalConstraint, PriorityUnion, Step


def encode_rule(rule: Rule) -> list[Any]:
    return [
        rule.number,
        rule.category,
        rule.daughters,
        None if rule.is_sequence() else rule.follow,
        _encode_constraints(rule.constraints),
        [_encode_step(step) for step in rule.steps],
        rule.place.line,
        rule.text,
        rule.name,
        rule.look_alikes,
        rule.variables if rule.look_alikes else None,
        rule.probability,
    ]


def decode_rule(data: list[Any], file: str) -> Rule:
    number, category, daughters, follow, constraints, steps, line, text, name, alike, variables, probability = data
    rule = Rule(
        category,
        [Daughter(slot, label) for slot, label in daughters],
        follow,
        lambda: _decode_constraints(constraints),
        [_decode_step(step) for step in steps],
        Place(file, line),
        text,
        name,
    )
    rule.number, rule.probability = number, probability
    if alike:
        rule.look_alikes = alike
        rule.variables = {variable: tuple(path) for variable, path in variables.items()}
    return rule


def encode_entry(entry: Entry, number: int, files: list[str]) -> list[Any]:
    description = codec.encode_description(entry.description)
    record = [number, entry.word, entry.category, description, files.index(entry.place.file), entry.place.line]
    return record if entry.probability == 1 else [*record, entry.probability]


def decode_entry(data: list[Any], files: list[str]) -> Entry:
    number, word, category, description, file, line = data[:6]
    entry = Entry(word, category, codec.decode_description(description), Place(files[file], line))
    entry.number = number
    if len(data) > 6:
        entry.probability = data[6]
    return entry


def encode_lexical_rule(rule: LexicalRule) -> list[Any]:
    return [
        [each.target, each.source, [] if each.value is None else [codec.encode_term(each.value)], each.replaces]
        for each in rule.assignments
    ]


def decode_lexical_rule(data: list[Any], place: Place) -> LexicalRule:
    assignments = [
        Assignment(tuple(target), tuple(source), codec.decode_value(value[0]) if value else None, replaces)
        for target, source, value, replaces in data
    ]
    return LexicalRule(assignments, place)


def _encode_constraints(constraints: Constraints) -> list[Any]:
    choices = [[_encode_constraints(disjunct) for disjunct in each] for each in constraints.disjunctions]
    return [[codec.encode_dag(dag) for dag in constraints.equations], *choices]


def _decode_constraints(data: list[Any]) -> Constraints:
    choices = [[_decode_constraints(disjunct) for disjunct in each] for each in data[1:]]
    return Constraints([codec.decode_dag(dag) for dag in data[0]], choices)


def _encode_step(step: Step) -> list[Any]:
    if isinstance(step, PriorityUnion):
        return ["<=", step.target, step.source, None if step.value is None else codec.encode_term(step.value)]
    if isinstance(step, LogicalConstraint):
        return ["==", step.path, _encode_formula(step.formula)]
    assert isinstance(step, Compute)
    return ["compute", step.target, codec.encode_term(step.value)]


def _decode_step(data: list[Any]) -> Step:
    kind, path = data[0], tuple(data[1])
    if kind == "<=":
        return PriorityUnion(path, tuple(data[2]), None if data[3] is None else codec.decode_value(data[3]))
    if kind == "==":
        return LogicalConstraint(path, _decode_formula(data[2]))
    return Compute(path, codec.decode_value(data[2]))


def _encode_formula(formula: Condition) -> list[Any]:
    operands = [_encode_formula(operand) for operand in formula.operands]
    return [formula.operator, operands, codec.encode_term(formula.pattern)]


def _decode_formula(data: list[Any]) -> Condition:
    return Condition(data[0], [_decode_formula(operand) for operand in data[1]], codec.decode_term(data[2]))
