"""A structure in the written notation, arranged as its backend holds it.

Each structure here has one root feature, `BODY`, and what is written is the value of that.
"""

from __future__ import annotations

from ugparse.features.dag import EMPTY, Node, Path, Ref, Structure
from ugparse.features.description import Description, expand
from ugparse.features.notation import NO_FEATURE, Bracketed, Expression, OneOf, Tagged, Written, expression_for
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Term, Value, quoted
from ugparse.readers.structure_meaning import BODY
from ugparse.unifiers.dnf import Alternatives
from ugparse.unifiers.fnf.backend import Fnf
from ugparse.unifiers.fnf.diagram import levels
from ugparse.unifiers.named.choice_tree import FALSE, Branch, Branches
from ugparse.unifiers.named.formula import ABSENT, DEAD, LOCAL, Choice, Formula
from ugparse.unifiers.protocol import Unifier

# Alternatives that cannot be chosen together, each a switch and a position.
_Combination = frozenset[tuple[int, int]]


def as_held(unifier: Unifier, structure: Structure) -> Written:
    if isinstance(structure, Formula):
        return _Switches(Branches(unifier.work), structure).written()
    description = unifier.description_of(structure)
    if isinstance(structure, Alternatives):
        return as_dnf(unifier.dags, description)
    body = expression_for(_body(unifier.dags, description))
    if not description.disjunctions:
        return Written(body)
    assert isinstance(body, Bracketed)
    disjunctions = body.disjunctions[-len(description.disjunctions) :]
    if isinstance(structure, Fnf):
        for one_of, comment in zip(disjunctions, _layer_comments(structure), strict=True):
            one_of.comment = comment
        return Written(body, comment=_layer_comment(0, [path for path, _ in structure.root.leaves()]))
    disjunctions[0].comment = "indefinite"
    return Written(body, comment="definite")


def as_dnf(dags: DagUnifier, description: Description) -> Written:
    alternatives = tuple(Description(dag) for dag in expand(dags, description))
    body = expression_for(_body(dags, Description(EMPTY, (alternatives,))))
    assert isinstance(body, Bracketed)
    (one_of,) = body.disjunctions
    if len(alternatives) == 1:
        return Written(one_of.alternatives[0][1])
    return Written(one_of, comment=f"{len(alternatives)} alternatives")


def _body(dags: DagUnifier, description: Description) -> Description:
    return description.map(lambda dag: dags.subdag(dag, (BODY,)) or EMPTY)


def _layer_comment(depth: int, labels: list[Path]) -> str:
    names = [":".join(map(quoted, label[1:])) for label in sorted(labels) if label[1:]]
    return f"layer {depth}: {{{', '.join(names)}}}"


def _layer_comments(structure: Fnf) -> list[str]:
    """The formats of the layers in each outer disjunction. One begins at each layer that has a single OR-arc."""
    comments: list[list[str]] = []
    for depth, (level, layer) in enumerate(zip(levels(structure.top), structure.layers, strict=True), 1):
        if len(level) == 1:
            comments.append([])
        comments[-1].append(_layer_comment(depth, list(layer.labels)))
    return ["\n".join(lines) for lines in comments]


class _Switches:
    """Writes a formula: its disjunctions where they stand, its valuation, and what its choice tree rules out."""

    def __init__(self, branches: Branches, formula: Formula) -> None:
        self.branches = branches
        self.formula = formula
        self._failed: dict[Branch, set[_Combination]] = {}
        failed = [each for part in formula.tree.parts for each in self._minimal_failures(part)]
        self.failed = sorted(sorted(each) for each in failed if len(each) > 1)
        self.removed = {alternative for each in failed if len(each) == 1 for alternative in each}
        alternatives = [(switch, each) for switch, arity in enumerate(formula.arities) for each in range(arity)]
        live = [each for each in alternatives if each not in self.removed]
        self.names = {alternative: f"s{number}" for number, alternative in enumerate(live, 1)}

    def written(self) -> Written:
        values = enumerate(self.formula.valuation, 1)
        return Written(
            self._body(self.formula.root),
            {str(tag): self._expression(value) for tag, value in values if value is not TOP and value is not ABSENT},
            [[self.names[alternative] for alternative in each] for each in self.failed],
        )

    def _body(self, root: Term) -> Expression:
        if isinstance(root, Choice):
            return self._one_of(root, [self._body(each) for each in root.alternatives])
        body = root.get(BODY) if isinstance(root, Node) else root
        return self._expression(body or TOP)

    def _expression(self, term: Term) -> Expression:
        if isinstance(term, Choice):
            return self._one_of(term, [self._expression(each) for each in term.alternatives])
        if isinstance(term, Node):
            return Bracketed([(feature, self._expression(child)) for feature, child in term.arcs().items()])
        if isinstance(term, Ref):
            return Tagged(str(term.index + 1), TOP)
        assert isinstance(term, Value)
        return OneOf([]) if term is DEAD else NO_FEATURE if term is ABSENT else term

    def _one_of(self, choice: Choice, values: list[Expression]) -> OneOf:
        if choice.switch == LOCAL:
            return OneOf([("", value) for value in values])
        alternatives = [((choice.switch, position), value) for position, value in enumerate(values)]
        return OneOf([(self.names[each], value) for each, value in alternatives if each not in self.removed])

    def _minimal_failures(self, tree: Branch) -> set[_Combination]:
        """The least sets of alternatives under which every leaf is false.

        The paths to false leaves would not do, as they also test the switches of disjunctions that are not reached.
        """
        if not tree.children:
            return {frozenset()} if tree is FALSE else set()
        if tree not in self._failed:
            either = FALSE
            for child in tree.children:
                either = self.branches.combine(either, child, True, {})
            regardless = self._minimal_failures(either)
            self._failed[tree] = regardless | {
                each | {(tree.switch, position)}
                for position, child in enumerate(tree.children)
                for each in self._minimal_failures(child) - regardless
            }
            self.branches.work.check_alternatives(len(self._failed[tree]))
        return self._failed[tree]
