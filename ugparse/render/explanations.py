"""An explanation as text for a terminal."""

from __future__ import annotations

from ugparse.grammar.rules import Entry, Rule, is_word_category
from ugparse.parsing.result import NO_PARSE
from ugparse.render.columns import columns, padded, shown, widest, wrapped
from ugparse.render.figures import counted
from ugparse.render.hints import category_text, disagreement_text, expectation_text, repair_text, unknown_word_hints
from ugparse.render.parses.selection import summary
from ugparse.workbench.explain.ambiguity import Ambiguity, Features, OpenFeatures, Option
from ugparse.workbench.explain.diagnosis import Explanation
from ugparse.workbench.explain.failures import Blamed, Failure, origin_name
from ugparse.workbench.explain.fragments import Fragment
from ugparse.workbench.explain.nearest import NearAnalysis
from ugparse.workbench.explain.robust_unification import CONSTRAINT
from ugparse.workbench.wording import listed, path_text, phrase, short_place

_MOST_RIVALS = 2
_MOST_CHOICES = 5
_MOST_OPTIONS = 4
_MOST_FEATURES = 4
_MOST_ORIGINS = 3
_NARROWEST = 24
_INDENT = "  "

Paragraph = list[str]


def explanation_text(explanation: Explanation, width: int) -> str:
    """The sentence and its outcome, and then a paragraph for each thing to be said. It has no final line end."""
    writer = _Paragraphs(explanation, width)
    result = explanation.result
    paragraphs = [writer.line(result.sentence) + writer.line(summary(result)), *writer.paragraphs()]
    return "\n\n".join("\n".join(paragraph) for paragraph in paragraphs if paragraph)


def _rule_text(rule: Rule) -> str:
    return f"{rule.text}{f' {{{rule.name}}}' * bool(rule.name)} ({short_place(rule.place)})"


def _source_text(source: Rule | Entry) -> str:
    return _rule_text(source) if isinstance(source, Rule) else f"the entry at {short_place(source.place)}"


def features_text(features: Features) -> str:
    texts = [f"{path_text(path)} = {value}" for path, value in features.items()]
    return ", ".join(texts[:_MOST_FEATURES] + ["..."] * (len(texts) > _MOST_FEATURES))


def origins_text(value: Blamed) -> str:
    texts = [
        origin_name(origin) + f" ({short_place(origin.source.place)})" * bool(origin.source.place.line)
        for origin in value.chief_origins()
    ]
    return f"from {listed(texts, most=_MOST_ORIGINS)}" if texts else ""


class _Paragraphs:
    def __init__(self, explanation: Explanation, width: int) -> None:
        self.explanation = explanation
        self.words = explanation.result.words
        self.width = width

    def line(self, text: str, depth: int = 0, head: str = "") -> Paragraph:
        """`text` after `head`, wrapped so that it stays clear of it."""
        head = _INDENT * depth + head
        room = max(self.width - columns(head), _NARROWEST)
        first, *rest = wrapped(" ".join(map(shown, text.split(" "))), room)
        return [(head + first).rstrip(), *[" " * columns(head) + each for each in rest]]

    def table(self, rows: list[tuple[str, str]], depth: int) -> Paragraph:
        heads = [shown(head) for head, _ in rows]
        return [
            line
            for head, (_, text) in zip(heads, rows, strict=True)
            for line in self.line(text, depth, padded(head, widest(heads)) + "  ")
        ]

    def paragraphs(self) -> list[Paragraph]:
        explanation = self.explanation
        found = [
            self._spellings(),
            self._sentence(disagreement_text(explanation)),
            self._repairs(),
            self._sentence(category_text(explanation)),
        ]
        found += [*self._nearest(explanation.analyses), *self._fragments()]
        found += [self._choice(choice) for choice in explanation.choices[:_MOST_CHOICES]]
        found += [self._open_features(each) for each in explanation.open_features[:_MOST_CHOICES]]
        left_out = len(explanation.choices[_MOST_CHOICES:]) + len(explanation.open_features[_MOST_CHOICES:])
        if left_out:
            found.append(self.line(f"There are {counted(left_out, 'more choice')}; --format json lists them all."))
        if not explanation.complete and (explanation.analyses or not explanation.at_least):
            found.append(self.line("The search stopped early; --budget gives it more time."))
        return found

    def _sentence(self, text: str) -> Paragraph:
        return self.line(f"{text[0].upper()}{text[1:]}.") if text else []

    def _repairs(self) -> Paragraph:
        lines = [self.line(repair_text(each, self.words), 1, "- ") for each in self.explanation.repairs]
        heading = "It parses after one change" + ", the likeliest first" * (len(lines) > 1) + ":"
        return self.line(heading) + [line for each in lines for line in each] if lines else []

    def _spellings(self) -> Paragraph:
        lines = []
        for word, near in self.explanation.spellings.items():
            hint = f"Did you mean {listed([phrase([each]) for each in near], 'or')}?" if near else "No word is like it."
            lines += self.line(f"{phrase([word])} is not in the lexicon. {hint}")
        return lines + [line for hint in unknown_word_hints(self.explanation) for line in self._sentence(hint)]

    def _nearest(self, analyses: list[NearAnalysis]) -> list[Paragraph]:
        if not analyses:
            return []
        best, *others = analyses
        heading = f"The nearest analysis has {counted(len(best.failures), 'failed constraint')}:"
        found = [self.line(heading) + self.line(best.tree, 1), *map(self._failure, best.failures)]
        rivals = {tuple(each.feature for each in other.failures): other for other in reversed(analyses)}
        distinct = [other for other in others if other in rivals.values()][:_MOST_RIVALS]
        if distinct:
            texts = ["; ".join(failure.summary() for failure in other.failures) for other in distinct]
            found.append(["Also near:", *[line for text in texts for line in self.line(text, 1, "- ")]])
        return found

    def _failure(self, failure: Failure) -> Paragraph:
        where = "the whole sentence" if failure.at_root else _rule_text(failure.rule)
        lines = self.line(f"{failure.headline()} in {where}")
        rows = [("words", phrase(self.words[failure.start : failure.end]))]
        rows.append(("path", path_text(failure.path) + f" == {failure.formula}" * bool(failure.formula)))
        for value in failure.values:
            named = f"{path_text(value.path)} has " * (failure.kind == CONSTRAINT)
            rows.append(("value", f"{named}{value.text()}{', ' * bool(value.origins)}{origins_text(value)}"))
        return lines + self.table(rows, 1)

    def _fragments(self) -> list[Paragraph]:
        explanation = self.explanation
        if explanation.rechecked is not None:
            reason = "It held when its phrase was built, and the rules above have added to that phrase since."
            return [self._failure(explanation.rechecked), self.line(reason)]
        if explanation.analyses or explanation.result.status != NO_PARSE:
            return []
        heading = "No structure fits these words, whatever their features."
        if explanation.at_least:
            least = counted(explanation.at_least, "failed constraint")
            heading = f"Every analysis has at least {least}, and none was found in time; --budget gives more."
        lines = self.line(heading)
        if explanation.fragments:
            lines += self.line("The fewest fragments that cover them:")
            lines += self.line(self._bracketed(explanation.fragments), 1)
        if explanation.expected is None:
            return [lines]
        return [lines, self._sentence(expectation_text(explanation.expected, self.words))]

    def _bracketed(self, fragments: list[Fragment]) -> str:
        texts = []
        for category, start, end in fragments:
            words = phrase(self.words[start:end])[1:-1] if start < end else ""
            texts.append(
                f"[{category} {words}".rstrip() + "]" if category and not is_word_category(category) else words
            )
        return " ".join(texts)

    def _node(self, node: Fragment) -> str:
        return f"{node.category} over {phrase(self.words[node.start : node.end])}"

    def _choice(self, choice: Ambiguity) -> Paragraph:
        rows = [row for option in choice.options[:_MOST_OPTIONS] for row in self._option(option)]
        if len(choice.options) > _MOST_OPTIONS:
            rows.append(("", f"and {counted(len(choice.options) - _MOST_OPTIONS, 'more way')}"))
        return self.line(f"{self._node(choice.node)} is built in {len(choice.options)} ways:") + self.table(rows, 1)

    def _option(self, option: Option) -> list[tuple[str, str]]:
        trees = counted(option.trees, "tree")
        what = self._bracketed(option.daughters) or features_text(option.features)
        source = f"by {_source_text(option.source)}"
        return [(trees, what), ("", source)] if what else [(trees, source)]

    def _open_features(self, found: OpenFeatures) -> Paragraph:
        node, source = self._node(found.node), _source_text(found.source)
        if not found.alternatives:
            return self.line(f"{node} has alternatives in {source}. If several hold, each is a reading.")
        texts = [features_text(each) or "none of these" for each in found.alternatives]
        lines = self.line(f"{node} has {len(texts)} alternatives, by {source}:")
        texts[_MOST_OPTIONS:] = [f"and {len(texts) - _MOST_OPTIONS:,} more"] * (len(texts) > _MOST_OPTIONS)
        return lines + [line for text in texts for line in self.line(text, 1, "- ")]
