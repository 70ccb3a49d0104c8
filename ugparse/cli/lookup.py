"""`ugparse lookup`."""

from __future__ import annotations

from itertools import islice

import click

from ugparse.cli.options import Source, grammar_options, warn_if_wordless
from ugparse.errors import LimitError
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.lexical_objects.builder import Built
from ugparse.grammar.lexicon import MAX_LISTED_FORMS
from ugparse.limits import room_to_work
from ugparse.readers.text import clean
from ugparse.render import lexicon
from ugparse.render.columns import shown
from ugparse.render.terminal import fit_encoding, terminal_width
from ugparse.workbench.lookup import Ancestor, InflectedWord, Lexicons, open_entries, spelling_of, suggestions

_SUGGESTIONS = 5
_SHOWN_FORMS = 24

_EXAMPLES = """\
ugparse lookup barks
ugparse lookup -g german --paradigm geben
ugparse lookup --classes dogs"""


@click.command("lookup", epilog=_EXAMPLES)
@click.argument("words", metavar="[WORD]...", nargs=-1)
@click.option("--paradigm", is_flag=True, help="Show every form of each WORD's lemmas, and nothing else.")
@click.option("--guess", is_flag=True, help="Show the guesses for a WORD that the lexicon lacks.")
@click.option("--classes", is_flag=True, help="Show the class hierarchy: all of it, or what each WORD inherits from.")
@click.option(
    "--format",
    "output_format",
    type=click.Choice(["text", "dot"]),
    default="text",
    help="With dot, the class hierarchy is written for Graphviz (text).",
)
@grammar_options
def command(
    source: Source, words: tuple[str, ...], paradigm: bool, guess: bool, classes: bool, output_format: str
) -> None:
    """Show a word's entries, where each value came from, and its paradigm."""
    if not words and not classes and output_format == "text":
        raise click.UsageError("give a WORD, or --classes")
    files = source.files()
    grammar = source.load(files)
    warn_if_wordless(grammar)
    lexicons = Lexicons(files, source.options, source.limits)
    spellings = {word: spelling_of(grammar, word) for word in words}
    known = list(dict.fromkeys([spelling for spelling in spellings.values() if spelling is not None]))
    unknown = [word for word, spelling in spellings.items() if spelling is None]
    if classes or output_format != "text":
        if known or not words:
            _show_hierarchy(lexicons.hierarchy(grammar, known), output_format)
    elif paradigm:
        _show_paradigms(grammar, known)
    else:
        with room_to_work(source.limits):
            blocks = entry_blocks(grammar, lexicons, known)
            for word in list(unknown):
                for origin, entry in open_entries(grammar, clean(word), guess):
                    blocks.append(lexicon.entry_lines(Built(entry, None), terminal_width(), origin))
                    unknown = [each for each in unknown if each != word]
        _show(blocks)
    for word in unknown:
        near = " or ".join([f"'{shown(each)}'" for each in suggestions(grammar, word)[:_SUGGESTIONS]])
        hint = (
            f"; did you mean {near}?" if near else "; --guess shows its guesses" * (grammar.has_guesses and not guess)
        )
        click.echo(f"ugparse: there is no entry for '{shown(word)}'{hint}", err=True)
    raise SystemExit(int(bool(unknown)))


def entry_blocks(grammar: Grammar, lexicons: Lexicons, words: list[str]) -> list[list[str]]:
    """The lines for each entry of `words`, as the lexicon spells them, and then for the paradigms that they are in."""
    width, blocks = terminal_width(), []
    for word in words:
        if parts := grammar.contraction(word):
            blocks.append([f"{shown(word)}: a contraction of {shown(' + '.join(parts))}"])
    wanted = list(dict.fromkeys([each for word in words for each in (word, *grammar.contraction(word))]))
    for each in [each for found in lexicons.entries(grammar, wanted).values() for each in found]:
        blocks += (
            lexicon.derivation_blocks(each, width)
            if isinstance(each, InflectedWord)
            else [lexicon.entry_lines(each, width)]
        )
    return blocks + _paradigm_blocks(grammar, words, _SHOWN_FORMS)


def _paradigm_blocks(grammar: Grammar, words: list[str], most: int) -> list[list[str]]:
    analyser = grammar.analyser
    if analyser is None:
        return []
    lemmas = [
        lemma for word in words for lemma in analyser.lemmas_named(word) + [each for each, _ in analyser.analyses(word)]
    ]
    blocks = []
    for lemma in {each.number: each for each in lemmas}.values():
        forms = list(islice(analyser.inflector(lemma).forms(), most + 1))
        if len(forms) > most == MAX_LISTED_FORMS:
            raise LimitError(f"'{lemma.name}' has over {most:,} forms, too many to list")
        blocks.append(lexicon.paradigm_lines(lemma, forms[:most], len(forms) <= most))
    return blocks


def _show_paradigms(grammar: Grammar, words: list[str]) -> None:
    _show(_paradigm_blocks(grammar, words, MAX_LISTED_FORMS))
    for word in [word for word in words if not _paradigm_blocks(grammar, [word], 0)]:
        click.echo(f"ugparse: '{shown(word)}' is no form of a lemma, so it has no paradigm", err=True)


def _show(blocks: list[list[str]]) -> None:
    click.echo("\n".join(["\n".join([*block, ""]) for block in blocks]), nl=False)


def _show_hierarchy(parents: dict[Ancestor, list[Ancestor]], output_format: str) -> None:
    if not parents:
        click.echo("ugparse: there are no classes to show; only a .lo lexicon has them", err=True)
    is_dot = output_format == "dot"
    for line in lexicon.hierarchy_dot(parents) if is_dot else lexicon.hierarchy_lines(parents, terminal_width()):
        click.echo(fit_encoding(line))
