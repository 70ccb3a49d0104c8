"""Any grammar written in PATR notation, within what PC-PATR itself accepts."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import count

from ugparse.errors import InputError, Place, Problem
from ugparse.features.dag import Dag, Node, Path, Ref
from ugparse.features.description import Description
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Atom, AtomSet, Computed, Term
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.computed import written_out
from ugparse.grammar.factoring import factored_entries, factored_rules
from ugparse.grammar.rules import ANY, MOTHER, Constraints, Entry, Rule, is_word_category
from ugparse.grammar.steps import LogicalConstraint, PriorityUnion, Step
from ugparse.workbench.wording import formula_text

_UNWRITABLE = re.compile(r"[\s(){}\[\]<>=:/;|]|^[!$^\\~&]|\.$")
_KEYWORDS = {"rule", "let", "parameter", "define", "constraint", "lexicon", "word", "comment"}
_ADDED_BY_READING = ("cat", "lex")


class _Names:
    """Gives each name a spelling that PATR can read and that no other name has."""

    def __init__(self, taken: set[str]) -> None:
        self._spellings: dict[str, str] = {}
        self._taken = taken

    def fresh(self, wanted: str) -> str:
        candidates = (f"{wanted}-{number}" if number > 1 else wanted for number in count(1))
        spelling = next(each for each in candidates if each not in self._taken and each.lower() not in _KEYWORDS)
        self._taken.add(spelling)
        return spelling

    def of(self, name: str, wanted: str | None = None) -> str:
        if name not in self._spellings:
            self._spellings[name] = self.fresh(_UNWRITABLE.sub("-", name if wanted is None else wanted) or "nil")
        return self._spellings[name]


class PatrWriter:
    """Writes one grammar. What PATR can only approximate goes to `warn`; what it cannot say is an error."""

    def __init__(self, grammar: Grammar, warn: Callable[[Problem], None]) -> None:
        self._grammar = grammar
        self._warn = warn
        self._rules, self._entries = grammar.all_rules(), sorted(grammar.all_entries(), key=lambda each: each.number)
        self._is_patr = grammar.notation == "patr"
        self._place = Place(grammar.files[0])
        self._atoms = _Names({"X", "End", "END"})
        self._features = _Names(set() if self._is_patr else {"lex", "gloss"})
        self._features.of(grammar.category_feature, None if self._is_patr else "cat")
        self._templates: list[str] = []
        self._template_names: dict[Description, str] = {}
        self._detours: dict[str, str] = {}
        self._comment = "|" if any(";" in entry.word for entry in self._entries) else ";"
        # Categories are atoms too, so they choose their spellings first.
        for rule in self._rules:
            for category in (rule.category, *(daughter.category for daughter in rule.daughters)):
                self._category(category)
        for entry in self._entries:
            self._category(entry.category)

    def factor(self) -> None:
        """Write one disjunctive rule for each backbone, and one entry for each word and category."""
        dags = DagUnifier()
        self._rules = factored_rules(dags, self._rules, self._steps_by_position)
        entries = [
            Entry(each.word, each.category, self._own_features(dags, each), each.place) for each in self._entries
        ]
        warn, self._warn = self._warn, lambda problem: None  # it comes again when the entry is written
        self._entries = factored_entries(dags, entries, lambda dag: tuple(self._equations(dag, None)))
        self._warn = warn

    def _steps_by_position(self, rule: Rule) -> tuple[str, ...]:
        self._place = rule.place
        symbols = {slot: str(n) for n, slot in enumerate([MOTHER, *[each.slot for each in rule.daughters]])}
        return tuple(self._step(step, symbols) for step in rule.steps)

    def _own_features(self, dags: DagUnifier, entry: Entry) -> Description:
        """An entry's description, without the atom for `lex`, which reading it back will supply."""
        description = entry.description if self._is_patr else entry.description.map(written_out)
        definite = description.definite
        if self._is_patr and isinstance(definite.at(("lex",)), Atom):
            definite = dags.project(definite, {each: each for each in definite.features() if each != "lex"})
        return Description(definite, description.disjunctions)

    def two_files(self) -> tuple[str, str]:
        """The text of the grammar file and of the lexicon file."""
        records = [
            f"\\w {entry.word}\n\\c {self._category(entry.category)}\n" + _field("\\f ", self._entry_items(entry))
            for entry in self._entries
        ]
        return self._grammar_text(), self._heading() + "\n".join(records)

    def one_file(self) -> str:
        """The grammar with its lexicon as `Word` entries, which ugparse reads and PC-PATR skips."""
        words = []
        for entry in self._entries:
            if re.search(r"[\s(){}\[\]<>=:]", entry.word):
                message = f"'{entry.word}' cannot be a Word entry; give -o to write a lexicon file"
                raise InputError(Problem(entry.place, message))
            category = f"<{self._features.of(self._grammar.category_feature)}> = {self._category(entry.category)}"
            words.append(f"Word {entry.word}:\n" + _field("    ", [category, *self._entry_items(entry)]))
        return "\n".join([self._grammar_text(), "Lexicon words.\n", *words])

    def _heading(self) -> str:
        return f"{self._comment} Converted by ugparse. In PC-PATR: set comment {self._comment}\n\n"

    def _grammar_text(self) -> str:
        start, start_rules = self._start()
        rules = start_rules + [self._rule(rule) for rule in self._rules]
        rules += [
            f"Rule {detour} -> {category}\n    <{detour} daughter> = <{category}>\n"
            for category, detour in self._detours.items()
        ]
        parameters = f"Parameter Start symbol is {start}\n"
        if (feature := self._features.of(self._grammar.category_feature)) != "cat":
            parameters += f"Parameter Category feature is {feature}\n"
        if self._grammar.open_statements:
            kinds = ", ".join(self._grammar.open_statements)
            self._warn(
                Problem(
                    Place(self._grammar.files[-1]), f"PATR has no way to write these, so they are left out: {kinds}"
                )
            )
        if self._grammar.notation == "pcfg":
            self._warn(Problem(Place(self._grammar.files[0]), "PATR has no probabilities, so they are left out"))
        if self._grammar.may_repeat_productions:
            message = "where two rules become the same production, NLTK counts one tree and PATR will count two"
            self._warn(Problem(Place(self._grammar.files[0]), message))
        return self._heading() + "\n".join([parameters, *self._templates, *rules])

    def _start(self) -> tuple[str, list[str]]:
        """The start symbol. Features on it need a rule above it."""
        start, features = self._category(self._grammar.start), self._grammar.start_features
        if set(features.features()) <= {self._grammar.category_feature}:
            return start, []
        above = self._atoms.fresh("START")
        equations = self._equations(features.under(("root",)), {"root": start})
        return above, [f"Rule {above} -> {start}\n" + _field("    ", equations)]

    def _category(self, category: str) -> str:
        if category == ANY:
            return "X"
        name = f"w-{category[1:-1]}" if is_word_category(category) else category
        return self._atoms.of(category, name.replace("_", "-") + "-" * (name.lower() == "end"))

    def _rule(self, rule: Rule) -> str:
        self._place = rule.place
        if rule.is_sequence():
            symbols = {MOTHER: self._category(rule.category)}
            symbols |= {each.slot: f"{self._category(each.category)}_{n}" for n, each in enumerate(rule.daughters, 1)}
            if [each.category for each in rule.daughters] == [rule.category]:
                # PC-PATR refuses `A -> A`, so the daughter comes by way of another category.
                category = symbols[MOTHER]
                if category not in self._detours:
                    self._detours[category] = self._atoms.fresh(f"{category}-alone")
                symbols[rule.daughters[0].slot] = f"{self._detours[category]} daughter"
            mother, *daughters = [symbol.split()[0] for symbol in symbols.values()]
            text = " ".join([mother, "->", *daughters])
        else:  # only PATR has such rules, so their symbols are fine as they stand
            symbols = {MOTHER: rule.text.split()[0]} | {each.slot: each.slot for each in rule.daughters}
            text = rule.text
        lines = self._constraints(rule.constraints, symbols) + [self._step(step, symbols) for step in rule.steps]
        return f"Rule {{{rule.name or f'line {rule.place.line}'}}} {text} :\n" + _field("    ", lines)

    def _constraints(self, constraints: Constraints, symbols: dict[str, str]) -> list[str]:
        lines = [line for dag in constraints.equations for line in self._equations(dag, symbols)]
        for disjunction in constraints.disjunctions:
            for position, disjunct in enumerate(disjunction):
                own = self._constraints(disjunct, symbols) or [f"<{symbols[MOTHER]}> = <{symbols[MOTHER]}>"]
                lines += ["/" if position else "{", *(f"  {line}" for line in own)]
            lines.append("}")
        return lines

    def _path(self, path: Path, symbols: dict[str, str] | None) -> str:
        start = [] if symbols is None else [symbols[path[0]]]
        return f"<{' '.join(start + [self._features.of(feature) for feature in path[len(start) :]])}>"

    def _equations(self, dag: Dag, symbols: dict[str, str] | None) -> list[str]:
        """An equation for each value, and one for each further path to a shared node."""
        lines: list[str] = []
        first_paths: dict[int, str] = {}
        own_category = (self._grammar.category_feature,)

        def walk(term: Term, path: Path) -> None:
            if symbols is not None and path and path[0] not in symbols:
                return
            if isinstance(term, Ref):
                written = self._path(path, symbols)
                if first_paths.setdefault(term.index, written) != written:
                    lines.append(f"{written} = {first_paths[term.index]}")
                    return
                term = dag.shared[term.index]
            if isinstance(term, Node) and term.children:
                for feature, child in term.arcs().items():
                    walk(child, (*path, feature))
            elif term is TOP or isinstance(term, Node):
                if path and self._is_patr:  # there, that a path exists can matter
                    lines.append(f"{self._path(path, symbols)} = {self._path(path, symbols)}")
            elif self._is_patr or path[symbols is not None :] != own_category:  # NLTK's is in the rule itself
                lines.append(f"{self._path(path, symbols)} = {self._value(term)}")

        walk(dag.root, ())
        return lines

    def _value(self, value: Term) -> str:
        if isinstance(value, Atom | Computed):
            return self._atoms.of(value.name if isinstance(value, Atom) else value.text)
        if not isinstance(value, AtomSet) or value.negated:
            raise InputError(Problem(self._place, f"PATR has no way to write the value {value!r}"))
        names = ["!" * value.weak + self._atoms.of(name) for name in value.names()]
        if len(names) > 1:
            message = f"the set {value!r} becomes a disjunction, and so a reading for each member"
            self._warn(Problem(self._place, message, kind="atom set"))
        elif self._place.file != self._grammar.files[0]:
            message = f"the weak value {value!r} becomes a default, which is fixed before parsing"
            self._warn(Problem(self._place, message, kind="weak value"))
        return names[0] if len(names) == 1 else f"{{{' '.join(names)}}}"

    def _step(self, step: Step, symbols: dict[str, str]) -> str:
        if isinstance(step, PriorityUnion):
            source = self._path(step.source, symbols) if step.value is None else self._value(step.value)
            return f"{self._path(step.target, symbols)} <= {source}"
        if isinstance(step, LogicalConstraint):
            return f"{self._path(step.path, symbols)} == {formula_text(step.formula, self._features.of, self._value)}"
        raise InputError(Problem(self._place, "PATR has no way to write a value that is computed from variables"))

    def _entry_items(self, entry: Entry) -> list[str]:
        self._place = entry.place
        implied = tuple(f"<{feature}> = " for feature in _ADDED_BY_READING)
        description = entry.description if self._is_patr else entry.description.map(written_out)
        items = [line for line in self._items(description) if not line.startswith(implied) or "= <" in line]
        # PC-PATR reads no braces in a lexicon, so disjunction goes into a template.
        return [self._template(description, items)] if any("{" in item for item in items) else items

    def _items(self, description: Description) -> list[str]:
        choices = [
            "{" + " ".join(f"[{self._template(disjunct, self._items(disjunct))}]" for disjunct in each) + "}"
            for each in description.disjunctions
        ]
        return self._equations(description.definite, None) + choices

    def _template(self, description: Description, items: list[str]) -> str:
        if description not in self._template_names:
            name = self._template_names[description] = self._atoms.fresh(f"choice{len(self._templates) + 1}")
            self._templates.append(f"Let {name} be\n" + _field("    ", items or ["[]"]))
        return self._template_names[description]


def _field(prefix: str, lines: list[str]) -> str:
    """`lines` after `prefix`, aligned; nothing if there are none."""
    return "".join(f"{prefix if number == 0 else ' ' * len(prefix)}{line}\n" for number, line in enumerate(lines))
