"""PC-PATR grammar files: rules, templates, lexical rules, constraint templates, parameters and words."""

from __future__ import annotations

from itertools import pairwise

from lark import Token

from ugparse.errors import InputError, LimitError, Problem, suggestion
from ugparse.features.cases import is_satisfiable
from ugparse.features.values import TOP, Atom
from ugparse.grammar.definitions import Assignment, LexicalRule, Template, conjoin_leniently
from ugparse.grammar.draft import Draft
from ugparse.grammar.steps import Condition
from ugparse.readers.options import ReadOptions
from ugparse.readers.patr.damage import Mender
from ugparse.readers.patr.features import FeatureReader
from ugparse.readers.patr.rules import RuleReader, category_of, finish_rule
from ugparse.readers.patr.statements import Statement, blank_comments, comment_character, inner_periods, statements
from ugparse.readers.text import SourceText

_FEATURE_PARAMETERS = {
    "category feature": "cat",
    "lexical feature": "lex",
    "gloss feature": "gloss",
    "rootgloss feature": "rootgloss",
}
_PARAMETERS = ["start symbol", "restrictor", "attribute order", *_FEATURE_PARAMETERS]


def read(source: SourceText, draft: Draft, options: ReadOptions, with_words: bool = True) -> None:
    """Add the file's statements to `draft`. Its `Word` entries are skipped unless `with_words`."""
    draft.notation = "patr"
    draft.comment = options.comment or comment_character(source.text)
    reader = _StatementReader(source, draft, options.pcpatr)
    found = list(statements(blank_comments(source.text, draft.comment)))
    for before, statement in pairwise(found):
        if (
            before.keyword == "rule"
            and statement.keyword in ("comment", "end")
            and _runs_into(source, before, statement)
        ):
            message = f"'{statement.keyword}' is a keyword, so it ends the rule here; a category needs another name"
            draft.problems.warn(source.problem(statement.start, message, "keyword among daughters"))
    words = [statement for statement in found if statement.keyword == "word"]
    for statement in [each for each in found if each.keyword != "word"] + words * with_words:
        try:
            reader.read(statement, is_last=statement is found[-1])
        except InputError as error:
            draft.problems.errors += error.problems
        except LimitError as error:
            draft.problems.error(source.problem(statement.start, str(error)))
            return
    for rule in draft.rules:
        try:
            finish_rule(draft, rule)
        except LimitError as error:
            draft.problems.error(Problem(rule.place, str(error)))
            return
        certain = rule.constraints.describe(draft.dags, rule.optional_slots())
        if certain is None or not is_satisfiable(draft.dags, certain):
            message = f"the equations of {rule.text} contradict each other, so it can never apply"
            draft.problems.warn(Problem(rule.place, message, kind="contradictory rule"))


def _runs_into(source: SourceText, rule: Statement, following: Statement) -> bool:
    """Whether `following` starts among the daughters of `rule`, on the same line."""
    return not any(mark in source.text[rule.offset : following.start] for mark in "\n<:.")


class _StatementReader:
    def __init__(self, source: SourceText, draft: Draft, as_pcpatr: bool) -> None:
        self.as_pcpatr = as_pcpatr
        self.source = source
        self.draft = draft
        self.constraints: dict[str, Condition] = {}

    def read(self, statement: Statement, is_last: bool) -> None:
        features = FeatureReader(self.draft, self.source, statement.offset, self.as_pcpatr)
        if self.as_pcpatr and statement.keyword in ("rule", "let"):
            statement = self._mended(statement, is_last)
        for offset in inner_periods(statement) if statement.keyword in ("rule", "let", "define") else ():
            message = "this period is read as part of the name before it; only a statement's last line ends in one"
            self.draft.problems.warn(self.source.problem(offset, message, "period in a name"))
        match statement.keyword:
            case "rule":
                self.draft.add_rule(RuleReader(features, self.constraints).read(statement.text, statement.start))
            case "let":
                self._template(statement, features)
            case "define":
                self._lexical_rule(statement, features)
            case "constraint":
                name, formula = features.parse("constraint", statement.text).children
                self.constraints[str(name)] = features.formula(formula, self.constraints)
            case "parameter":
                self._parameter(statement, features)
            case "word":
                self._word(statement, features)
            case "" if statement.text.strip():
                offset = len(statement.text) - len(statement.text.lstrip())
                hint = suggestion(statement.text.split()[0], ["Rule", "Let", "Parameter", "Define", "Constraint"])
                message = f"expected Rule, Let, Parameter, Define, Constraint, Lexicon or Comment{hint}"
                raise InputError(self.source.problem(offset, message))

    def _mended(self, statement: Statement, is_last: bool) -> Statement:
        def note(offset: int, message: str) -> None:
            self.draft.problems.warn(self.source.problem(statement.offset + offset, message, "damaged equation"))

        mender = Mender(statement.text, self.constraints, note)
        return statement._replace(text=mender.rule(is_last) if statement.keyword == "rule" else mender.template())

    def _template(self, statement: Statement, features: FeatureReader) -> None:
        name, items = features.parse("template", statement.text).children
        templates = self.draft.definitions.templates

        def clash(part: str) -> None:
            message = f"part {part} of the template '{name}' clashes with what comes before it and is ignored"
            features.warn(name, message, "clashing template")

        parts = [(str(number), features.described(item)) for number, item in enumerate(items.children, 1)]
        description = conjoin_leniently(self.draft.dags, parts, clash)
        self.draft.dags.work.check_alternatives(description.disjunct_count())
        for dag in description.dags():
            self.draft.dags.work.check_size(dag)
        if name in templates:
            message = f"the template '{name}' replaces the one on line {templates[name].place.line}"
            features.warn(name, message, "template defined twice")
        templates[str(name)] = Template(description, self.source.place(statement.start))

    def _lexical_rule(self, statement: Statement, features: FeatureReader) -> None:
        name, *lines = features.parse("lexical_rule", statement.text).children
        assignments = []
        for line in lines:
            left, operator, right = line.children
            target = features.path(left)
            source = features.path(right) if isinstance(right, Token) and right.type == "PATH" else ()
            if target[0] != "out":
                raise features.error(left, "in a lexical rule the path on the left starts with 'out'")
            if source and source[0] not in ("in", "out"):
                raise features.error(right, "in a lexical rule a path on the right starts with 'in' or 'out'")
            value = None if source else features.atom(right) if isinstance(right, Token) else TOP
            assignments.append(Assignment(target, source, value, operator == "=>"))
        self.draft.definitions.lexical_rules[str(name)] = LexicalRule(assignments, self.source.place(statement.start))

    def _parameter(self, statement: Statement, features: FeatureReader) -> None:
        tokens: list[Token] = features.parse("parameter", statement.text).children
        lowered = [token.lower() for token in tokens]
        if lowered[:2] == ["translation", "at"]:
            return  # PC-PATR accepts it, for the sake of Shieber's grammars, and makes no use of it
        if "is" not in lowered[:-1]:
            raise features.error(tokens[-1], "expected a parameter such as: Parameter Start symbol is S")
        name = " ".join(lowered[: lowered.index("is")])
        values = [str(token) for token in tokens[lowered.index("is") + 1 :]]
        if name not in _PARAMETERS:
            hint = suggestion(name, _PARAMETERS) or f"; the parameters are: {', '.join(_PARAMETERS)}"
            raise features.error(tokens[0], f"there is no parameter '{name}'{hint}")
        if name == "attribute order":
            self.draft.attribute_order = values
        elif name == "restrictor":
            return  # it guides top-down prediction, of which a bottom-up parser has none
        elif len(values) > 1:
            raise features.error(tokens[1 - len(values)], f"the parameter '{name}' takes one value")
        elif name == "start symbol":
            self.draft.start, self.draft.start_place = (category_of(values[0]), self.source.place(statement.start))
        else:
            self.draft.definitions.feature_names[_FEATURE_PARAMETERS[name]] = values[0]

    def _word(self, statement: Statement, features: FeatureReader) -> None:
        word, items = features.parse("word", statement.text).children
        definitions = self.draft.definitions
        parts = features.parts(items)
        # As in a lexicon file, the template named for the category supplies defaults.
        stated = [part.definite.at((definitions.feature_names["cat"],)) for part in parts if not isinstance(part, str)]
        category = next((value.name for value in stated if isinstance(value, Atom)), "")
        self.draft.entries += definitions.build_entries(
            self.draft.dags,
            str(word),
            category,
            parts,
            definitions.reserved(lex=str(word)),
            self.source.place(statement.start),
            lambda message, kind: features.warn(word, message, kind),
        )
