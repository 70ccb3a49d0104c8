"""What a PATR grammar defines for its lexicon, and how entries are built from it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, NamedTuple

from ugparse.errors import Place
from ugparse.features.cases import independent_groups, is_satisfiable, split_by_atom
from ugparse.features.dag import EMPTY, Dag, Node, Path, nest, path_value
from ugparse.features.description import ANYTHING, Description, Disjunction, conjoin, dags_of, expand, one_of
from ugparse.features.lattice import difference
from ugparse.features.locations import footprint, locate, overlaps
from ugparse.features.unification import DagUnifier, cell_at
from ugparse.features.values import TOP, Default, Term, Value, atom, default
from ugparse.grammar.rules import Entry


class Template(NamedTuple):
    """`Let name be ...`."""

    description: Description
    place: Place


class Assignment(NamedTuple):
    """One line of a lexical rule. Paths start with `in` or `out`; `source` is unused if there is a `value`."""

    target: Path
    source: Path
    value: Value | None
    replaces: bool  # written `=>`


class LexicalRule(NamedTuple):
    """`Define name as ...`: it makes a further entry out of the one that names it."""

    assignments: list[Assignment]
    place: Place

    def apply(self, dags: DagUnifier, dag: Dag) -> Dag | None:
        """Every `=` unifies where it can and overwrites where it cannot; then every `=>` overwrites."""
        space = dags.workspace()
        root = space.hold(dag.under(("in",)))
        for target, source, value, replaces in sorted(self.assignments, key=lambda each: each.replaces):
            if value is None and source[0] == "in" and space.follow(root, source) is None:
                continue
            term = value if value is not None else cell_at(space, root, source)
            if term is None:
                continue
            mark = space.mark()
            if replaces or space.merge(root, 0, nest(target, term), 0, True) is None:
                space.undo(mark)
                space.overwrite(root, target, term)
            if not space.is_acyclic(mark[0]):
                return None
        return space.extract(space.follow(root, ("out",)) or TOP)

    def derive(self, dags: DagUnifier, description: Description) -> Description | None:
        outputs = [self.apply(dags, dag) for dag in expand(dags, description)]
        distinct = [Description(dag) for dag in dict.fromkeys(outputs) if dag is not None]
        return one_of(distinct) if distinct else None


class Definitions:
    """A grammar's templates and lexical rules, and its names for the reserved features."""

    def __init__(self) -> None:
        self.templates: dict[str, Template] = {}
        self.lexical_rules: dict[str, LexicalRule] = {}
        self.used: set[str] = set()  # the names that something has referred to
        self.feature_names = {"cat": "cat", "lex": "lex", "gloss": "gloss", "rootgloss": "rootgloss"}

    def template(self, name: str) -> Description | None:
        found = self.templates.get(name)
        if found is None:
            return None
        self.used.add(name)
        return found.description

    def reserved(self, **given: str) -> list[Dag]:
        """A dag for each of `lex`, `gloss` and `rootgloss` that is given and not empty."""
        return [path_value((self.feature_names[key],), atom(text)) for key, text in given.items() if text]

    def build_entries(
        self,
        dags: DagUnifier,
        word: str,
        category: str,
        parts: list[str | Description],
        fixed: list[Dag],
        place: Place,
        warn: Callable[[str, str], None],
        origin: Literal["", "lexicon", "ample"] = "",
    ) -> list[Entry]:
        """The entries for one record of a PC-PATR lexicon or one analysis of a word.

        The template named for `category` comes first, then `parts`: features, or the names of templates
        and lexical rules. A part that clashes with those before it is left out. `fixed` is added last.

        A record that has its `origin` in one of PC-PATR's files is treated as PC-PATR treats it: `fixed` wins
        every clash, and in an AMPLE analysis a clash also loses the templates after it. There a template that is named
        twice applies twice, so that two of its alternatives can hold together.
        """
        described = [("", self.template(category) or ANYTHING)]
        rules: dict[str, LexicalRule] = {}
        for part in parts if origin == "ample" else dict.fromkeys(parts):
            if isinstance(part, Description):
                if origin == "ample":
                    fixed = [*fixed, part.definite]
                else:
                    described.append(("a feature", part))
            elif part in self.lexical_rules:
                self.used.add(part)
                rules[part] = self.lexical_rules[part]
            elif (template := self.template(part)) is not None:
                described.append((f"the template '{part}'", template))
            else:
                warn(f"'{word}' names the template '{part}', which is not defined", "undefined template")

        def clash(what: str) -> None:
            rest = ", as are the templates after it" if origin == "ample" and what != described[-1][0] else ""
            warn(f"in '{word}', {what} clashes with what comes before it and is ignored{rest}", "clashing template")

        def overruled() -> None:
            message = f"the features of '{word}' contradict the word itself or its gloss, so they are all ignored"
            warn(message, "clashing template")

        variants = [conjoin_leniently(dags, described, clash, go_on=origin != "ample")]
        for rule in rules.values():
            variants += [each for each in [rule.derive(dags, old) for old in variants] if each is not None]
        if origin:
            variants = [_giving_way(dags, each, dags.unify_all(fixed) or EMPTY, overruled) for each in variants]
        if category:
            fixed = [*fixed, path_value((self.feature_names["cat"],), default(category))]
        finished = [
            conjoin_leniently(dags, [("", each), *[(repr(dag), Description(dag)) for dag in fixed]], clash)
            for each in [self._without_rival_default(dags, variant, category) for variant in variants]
        ]
        entries = []
        for description in _without_repeats(dags, [promote_defaults(dags, each) for each in finished]):
            entries += self.by_category(dags, word, description, place, warn)
        return entries

    def _without_rival_default(self, dags: DagUnifier, description: Description, category: str) -> Description:
        """A template's `<cat> = !N` outranks the record's category, so it must not be cancelled by it."""
        feature = self.feature_names["cat"]

        def settle(dag: Dag) -> Dag:
            value = dag.at((feature,))
            fixed = dags.unify(dag, path_value((feature,), atom(value.name))) if isinstance(value, Default) else dag
            return fixed or dag

        return description.map(settle) if category else description

    def by_category(
        self, dags: DagUnifier, word: str, description: Description, place: Place, warn: Callable[[str, str], None]
    ) -> list[Entry]:
        """An entry for each category that `description` allows: the chart needs to know it."""
        path = (self.feature_names["cat"],)
        entries = []
        for category, part in split_by_atom(dags, description, path).items():
            if category is None:
                warn(f"an entry for '{word}' has no single atom as its '{path[0]}' and is ignored", "no category")
            else:
                entries.append(Entry(word, category, part, place))
        return entries


def _without_repeats(dags: DagUnifier, variants: list[Description]) -> list[Description]:
    """The variants of one entry, less each alternative that a lexical rule has merely made again."""
    if len(variants) == 1:
        return variants
    kept = []
    seen: set[Dag] = set()
    for variant in variants:
        alternatives = expand(dags, variant)
        if new := [dag for dag in alternatives if dag not in seen]:
            kept.append(variant if new == alternatives else one_of([Description(dag) for dag in new]))
        seen.update(new)
    return kept


def _giving_way(dags: DagUnifier, description: Description, own: Dag, on_clash: Callable[[], None]) -> Description:
    """`description`, with nothing left of each alternative that contradicts the word's `own` features."""
    features = set(own.features())
    if all(features.isdisjoint(dag.features()) for dag in description.dags()):
        return description
    alternatives = expand(dags, description)
    kept = [dag if dags.unify(dag, own) is not None else EMPTY for dag in alternatives]
    if kept == alternatives:
        return description
    on_clash()
    return one_of([Description(dag) for dag in dict.fromkeys(kept)])


def conjoin_leniently(
    dags: DagUnifier, parts: list[tuple[str, Description]], on_clash: Callable[[str], None], go_on: bool = True
) -> Description:
    """Conjoin named parts in order, leaving out and reporting each that makes the whole unsatisfiable.

    Without `go_on`, the parts after the first such one are left out too.
    """
    whole = conjoin(dags, [description for _, description in parts])
    if whole is not None and is_satisfiable(dags, whole):
        return whole
    kept = ANYTHING
    for name, description in parts:
        whole = conjoin(dags, [kept, description])
        if whole is not None and is_satisfiable(dags, whole):
            kept = whole
        else:
            on_clash(name)
            if not go_on:
                break
    return kept


def replace_defaults(dags: DagUnifier, dag: Dag, replacement: Callable[[str], Value]) -> Dag:
    """`dag` with each `!name` replaced by `replacement(name)`."""

    def replace(term: Term) -> Term:
        if isinstance(term, Default):
            return replacement(term.name)
        if isinstance(term, Node):
            return Node(term.shape, tuple([replace(child) for child in term.children]))
        return term

    root = replace(dag.root)
    return dags.part(Dag(root, tuple([replace(term) for term in dag.shared])), root)


def promote_defaults(dags: DagUnifier, description: Description) -> Description:
    """Make each default that nothing overrides a fixed value, in every alternative.

    Only the disjunctions that meet a default are multiplied out, one independent group at a time.
    """
    definite = description.definite
    if not description.disjunctions:
        return Description(replace_defaults(dags, definite, atom))
    bare = replace_defaults(dags, definite, lambda name: TOP)
    defaults = [(path, leaf) for path, leaf in definite.leaves() if isinstance(leaf, Default)]
    groups = independent_groups(description)
    prints = [footprint(definite, [dag for each in group for dag in dags_of(each)]) for group in groups]
    partition = overlaps(prints + [{locate(definite, path)[0]} for path, _ in defaults])
    certain = [bare]
    disjunctions: list[Disjunction] = []
    for members in partition.groups():
        choices = tuple([each for number in members if number < len(groups) for each in groups[number]])
        held = [path_value(*defaults[number - len(groups)]) for number in members if number >= len(groups)]
        if not choices:
            certain += [replace_defaults(dags, dag, atom) for dag in held]
        elif held or any(default_names(dag) for each in choices for dag in dags_of(each)):
            alternatives = expand(dags, Description(dags.unify_all([bare, *held]) or bare, choices))
            promoted = dict.fromkeys([replace_defaults(dags, dag, atom) for dag in alternatives])
            disjunctions.append(tuple([Description(difference(dags, dag, bare)) for dag in promoted]))
        else:
            disjunctions += choices
    return Description(dags.unify_all(certain) or bare, tuple(disjunctions))


def default_names(dag: Dag) -> set[str]:
    return {leaf.name for _, leaf in dag.leaves() if isinstance(leaf, Default)}
