"""What PC-PATR does between its start and its exit: it loads files, parses, and keeps a log."""

from __future__ import annotations

from collections.abc import Sequence
from typing import IO

from ugparse import loading
from ugparse.errors import LimitError, UgparseError
from ugparse.features.unification import DagUnifier
from ugparse.features.work import Work
from ugparse.grammar.tokens import Token
from ugparse.limits import room_to_work
from ugparse.parsing.parser import Parser
from ugparse.parsing.result import ERROR, LIMIT, NO_PARSE, Result
from ugparse.pcpatr.disambiguation import AnalysedSentence, record_text
from ugparse.pcpatr.display import Display
from ugparse.pcpatr.lookup import LongestMatchParser
from ugparse.pcpatr.parses import Parses
from ugparse.pcpatr.settings import Preferences
from ugparse.pcpatr.streams import Streams
from ugparse.pcpatr.text_output import parses_text, statistics
from ugparse.pcpatr.xml_output import analysis_xml
from ugparse.readers.patr import ana
from ugparse.readers.text import read_bytes

_CANNOT_PARSE = "**** Not able to parse this sentence ****\n"


class Session:
    """A grammar with its lexicons, and the preferences. Its methods raise `UgparseError`."""

    def __init__(self, quiet: bool) -> None:
        self.preferences = Preferences()
        self.streams = Streams(self.preferences, quiet)
        self.clear()

    def clear(self) -> None:
        self._grammar_file: tuple[str, bytes] | None = None
        self._grammar_comment: str | None = None
        self._lexicon_files: list[tuple[str, bytes]] = []
        self._lexicon_options = self.preferences.reading()
        self._parser: Parser | None = None

    def load_grammar(self, name: str) -> None:
        self.streams.log(f"   Grammar file used: {name}\n")
        self._grammar_file = self._parser = None
        file = name, read_bytes(name, self.preferences.limits)
        self._grammar_comment = self.preferences.comment
        self._compile(file, self._lexicon_files)

    def load_lexicons(self, names: list[str]) -> None:
        self._lexicon_files = []
        self._lexicon_options = self.preferences.reading()
        files = [(name, read_bytes(name, self.preferences.limits)) for name in names]
        if self._grammar_file is None:
            self._lexicon_files = files
        else:
            self._compile(self._grammar_file, files)

    def _compile(self, grammar_file: tuple[str, bytes], lexicon_files: list[tuple[str, bytes]]) -> None:
        """Each file is read with the preferences that held when it was named."""
        options = self._lexicon_options if lexicon_files else Preferences().reading()
        options = options._replace(comment=self._grammar_comment, lexicon_comment=options.comment)
        grammar = loading.compile_files([grammar_file, *lexicon_files], options, self.preferences.limits)
        self.streams.warn(*grammar.warnings)
        self._grammar_file, self._lexicon_files = grammar_file, lexicon_files
        self._parser = LongestMatchParser(grammar, limits=self.preferences.limits)

    def _ready(self, needs_lexicon: bool) -> Parser:
        if self._parser is None:
            raise UgparseError("no grammar is loaded")
        if needs_lexicon and not self._lexicon_files:
            raise UgparseError("no lexicon is loaded; use 'load lexicon' or 'load analysis'")
        if self._parser.limits != self.preferences.limits:
            self._parser = LongestMatchParser(self._parser.grammar, limits=self.preferences.limits)
        return self._parser

    def _inputs(self, name: str) -> list[str]:
        return [name, *self._ready(needs_lexicon=False).grammar.files]

    def parse(self, sentence: str, output: IO[str] | None) -> int:
        """Parse words of the lexicon, exactly as they are spelled, and return the number of parses."""
        parser = self._ready(needs_lexicon=True)
        self.streams.log(f"{sentence}\n")
        result, parses, failure = self._parse(parser, [sentence])
        if result.unknown:
            text = "".join(f'  "{word}" is not in the lexicon\n' for word in result.unknown)
        elif failure:
            text = _CANNOT_PARSE + failure + self._cause(parser, result)
        else:
            text = self._written(Display(parses, parser.grammar, self.preferences), 0, None) + "\n"
        self.streams.log(text)
        if output is not None:
            output.write(text)
        return parses.count

    def parse_file(self, name: str, output_name: str | None) -> None:
        self._ready(needs_lexicon=True)
        counts = []
        with self.streams.output(output_name, self._inputs(name), None) as output:
            for sentence in filter(None, map(self.preferences.uncommented, self.streams.lines(name))):
                if output is not None and self.preferences.tree != "xml":
                    output.write(f"{sentence}\n")
                counts.append(self.parse(sentence, output))
            if output is not None and output_name is not None and not self.streams.has_log:
                output.write(statistics(counts))
        self.streams.log(statistics(counts))
        self.streams.tell(statistics(counts))

    def disambiguate_file(self, name: str, output_name: str | None) -> None:
        parser = self._ready(needs_lexicon=False)
        records = ana.word_records(name, self.streams.lines(name), self.streams.warn)
        counts: list[int] = []
        # The PC-PATR Browser takes every line end for two characters.
        with self.streams.output(output_name, self._inputs(name), "\r\n") as output:
            if output is not None:
                output.write(f"\\id Grammar file used: {parser.grammar.files[0]}\n")
            for number, words in enumerate(ana.split_sentences(records, self.preferences.final_punctuation), 1):
                count, text = self._disambiguate(
                    parser, AnalysedSentence(words, parser.grammar, self.preferences), number
                )
                counts.append(count)
                if output is not None:
                    output.write(text)
        self.streams.log(statistics(counts))
        self.streams.tell(statistics(counts))

    def _disambiguate(self, parser: Parser, sentence: AnalysedSentence, number: int) -> tuple[int, str]:
        """The number of parses, and what the output file gets."""
        self.streams.log(f"{number} {' '.join(sentence.words)} \n")
        result, parses, failure = self._parse(parser, sentence.tokens)
        records = sentence.records if failure else sentence.survivors(result, parser.dags)
        text = "".join(map(record_text, records))
        with_parses = self.preferences.on["write-ample-parses"]
        display = Display(parses, parser.grammar, self.preferences, sentence.words, sentence.spellings())
        written = self._written(display, number, records) if with_parses or self.streams.has_log else ""
        self.streams.log(_CANNOT_PARSE + failure + self._cause(parser, result) if failure else f"{written}\n")
        if with_parses:
            text += (failure and f"\\failure {failure}") + f"\\parse\n{written}\\endparse\n\n"
        return parses.count, text

    def _parse(self, parser: Parser, words: Sequence[str | Token]) -> tuple[Result, Parses, str]:
        """The third item is PC-PATR's line for a sentence with no parse."""
        dags = DagUnifier(Work(parser.limits))
        dags.work.start_clock()
        result = parser.parse(words)
        self.streams.warn_once([f"warning: {each}" for each in result.warnings])
        try:
            with room_to_work(parser.limits):
                parses = Parses(result, self.preferences.ambiguities, dags, parser.grammar.category_feature)
        except LimitError as error:
            result.status, result.message = LIMIT, str(error)
            parses = Parses(Result(""), 0, dags, "")
        dags.work.stop_clock()
        if parses.count:
            return result, parses, ""
        if result.status in (LIMIT, ERROR):
            self.streams.warn_once([f"warning: {result.message.partition('; raise it')[0]}"])
        if result.status != LIMIT:
            return result, parses, "**** No output available ****\n"
        lack = "Time" if result.message == str(parser.limits.exceeded("timeout")) else "Memory"
        return result, parses, f"**** Out of {lack} (after {result.work.get('edges', 0)} edges) ****\n"

    def _cause(self, parser: Parser, result: Result) -> str:
        """With `set failures on`, PC-PATR shows what it gets without unification. We say why the sentence fails."""
        if not self.preferences.on["failures"] or result.status != NO_PARSE:
            return ""
        from ugparse.render.explanations import explanation_text
        from ugparse.workbench.explain.diagnosis import explain

        return f"{explanation_text(explain(parser, result), 100)}\n\n"

    def _written(self, display: Display, number: int, records: list[ana.WordRecord] | None) -> str:
        with room_to_work(self.preferences.limits):
            return analysis_xml(display, number, records) if self.preferences.tree == "xml" else parses_text(display)
