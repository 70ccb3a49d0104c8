"""From a canonical form to a description: negations meet their domains, and labels are applied."""

from __future__ import annotations

from typing import Final

from mypy_extensions import mypyc_attr

from ugparse.errors import suggestion
from ugparse.features.cases import is_satisfiable
from ugparse.features.dag import Dag, Path, node, path_equation
from ugparse.features.description import Description, conjoin, one_of
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Default, Term, Value, atom, atom_list, atom_set, quoted
from ugparse.grammar.definitions import promote_defaults
from ugparse.grammar.lexical_objects.forms import Form, FormChoice
from ugparse.grammar.lexical_objects.trees import Atoms, Content, ValueTree

_LISTED_IN_MESSAGES: Final = 12
_CLASH: Final = "in every alternative, values that a label joins clash"
_Anchors = dict[tuple[str, Path], Path]  # for each label, the first path that bears it


class UnsatisfiableError(Exception):
    """No structure fits an entry, or one of its alternatives. The argument says why."""


@mypyc_attr(allow_interpreted_subclasses=True)
class KnownDomains:
    """As much of the domains as building an entry needs. `domains.py` finds them out.

    `foreign` are the atoms that an entry can get from the grammar, or by a negation.
    """

    def __init__(
        self, in_range: dict[str, dict[str, None]], closed: dict[str, frozenset[str] | None], foreign: set[str]
    ) -> None:
        self.in_range = in_range
        self.foreign = foreign
        self._closed = closed

    def is_in_range(self, feature: str) -> bool:
        return feature in self.in_range

    def closed(self, feature: str) -> frozenset[str] | None:
        """Every atom that `feature` can have, or None if it is EndLess."""
        return self._closed.get(feature)

    def complaint(self, feature: str, name: str) -> str:
        """What is wrong with giving `feature` the atom `name`, if anything."""
        declared = self.in_range.get(feature)
        if declared is None or name in declared:
            return ""
        return f"'{name}' is not in the domain of '{feature}'{suggestion(name, declared) or self.listing(feature)}"

    def listing(self, feature: str) -> str:
        """A tail for a message, with the declared values of `feature`."""
        names = [quoted(name) for name in self.in_range[feature]]
        more = ", ..." * (len(names) > _LISTED_IN_MESSAGES)
        return f"; its values are {', '.join(names[:_LISTED_IN_MESSAGES])}{more}"

    def value(self, feature: str, content: Content) -> Value | None:
        """The value that `feature` has for `content`, or None if no atom can satisfy it."""
        if isinstance(content, Value):
            return content
        if isinstance(content, frozenset):
            members = [self.value(feature, member) for member in content]
            return atom_list([member for member in members if member is not None])
        return self._atoms(feature, content)

    def _atoms(self, feature: str, atoms: Atoms) -> Value | None:
        if atoms.is_plain():
            return atom(*atoms.names)
        names, negated, weak = atoms
        if negated and (domain := self.closed(feature)) is not None:
            names, negated = domain - names, False
            self.foreign |= names
        return atom_set(sorted(names), negated, weak)


class Describer:
    """Describes settled forms. What entries have in common is worked out, and stored, once."""

    def __init__(self, dags: DagUnifier, domains: KnownDomains) -> None:
        self._dags = dags
        self._domains = domains
        self._terms: dict[ValueTree, Term | None] = {}
        self._equations: dict[tuple[tuple[Path, Path], ...], Dag | None] = {}
        self._has_defaults = False

    def description(self, form: Form, known: Dag) -> Description:
        """The description for `form`, all of whose alternatives have what is `known`."""
        dags = self._dags
        description: Description | None = self._described(form, {})
        if description is not None and form.choices:
            description = conjoin(dags, [description, Description(known)])
        if description is None or not is_satisfiable(dags, description):
            raise UnsatisfiableError(_CLASH)
        return promote_defaults(dags, description) if self._has_defaults else description

    def _described(self, form: Form, anchors: _Anchors) -> Description:
        definite = Dag(self._term(form.base, "") or TOP)
        if form.base.linked:
            anchors = anchors.copy()
            links = tuple([(anchors.setdefault(label, path), path) for label, path in form.base.links()])
            definite = self._linked(definite, links)
        parts = [Description(definite), *[self._one_of(choice, definite, anchors) for choice in form.choices]]
        whole = conjoin(self._dags, parts) if form.choices else parts[0]
        if whole is None:
            raise UnsatisfiableError(_CLASH)
        return whole

    def _one_of(self, choice: FormChoice, definite: Dag, anchors: _Anchors) -> Description:
        """The alternatives that can hold beside `definite`. Only a label can make one clash with it."""
        disjuncts: dict[Description, None] = {}
        reason = _CLASH
        for alternative in choice.alternatives:
            try:
                disjunct = self._described(alternative, anchors)
            except UnsatisfiableError as error:
                reason = str(error)
            else:
                if not anchors or self._dags.unify(definite, disjunct.definite) is not None:
                    disjuncts[disjunct] = None
        if not disjuncts:
            raise UnsatisfiableError(reason)
        return one_of(list(disjuncts))

    def _linked(self, dag: Dag, links: tuple[tuple[Path, Path], ...]) -> Dag:
        dags = self._dags
        if links not in self._equations:
            equations = [equation for link in links if (equation := path_equation(*link)) is not None]
            self._equations[links] = dags.unify_all(equations) if len(equations) == len(links) else None
        shared = self._equations[links]
        if shared is None:
            raise UnsatisfiableError("its labels make a value part of itself")
        linked = dags.unify(dag, shared)
        if linked is not None:
            return linked
        for first, second in links:
            linked = dags.unify(dag, path_equation(first, second) or shared)
            if linked is None:
                break
            dag = linked
        values = f"{dag.at(first)!r} at <{' '.join(first)}> and {dag.at(second)!r} at <{' '.join(second)}>"
        raise UnsatisfiableError(f"a label joins {values}, which do not unify")

    def _term(self, tree: ValueTree, feature: str) -> Term | None:
        """The term for `tree` as the value of `feature`, without its labels. None if it is all deleted."""
        content = tree.value
        if content is not None:
            value = self._domains.value(feature, content)
            if value is None:
                hint = "" if self._domains.is_in_range(feature) else f"; declare its values with 'domain {feature}'"
                raise UnsatisfiableError(f"no value is left for '{feature}'{hint}")
            self._has_defaults = self._has_defaults or isinstance(value, Default)
            return None if value is TOP else value
        if feature and tree in self._terms:
            return self._terms[tree]
        arcs = {name: term for name, child in tree.arcs.items() if (term := self._term(child, name)) is not None}
        found = node(arcs) if arcs else None if tree.arcs else TOP
        if feature:
            self._terms[tree] = found
        return found
