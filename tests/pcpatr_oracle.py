"""PC-PATR as an oracle, where the variable PCPATR names its executable, and the inputs to try on it."""

import os
import re
import shutil
import subprocess
from collections import Counter
from xml.etree import ElementTree

import pytest

PCPATR = shutil.which(os.environ.get("PCPATR", ""))
needs_pcpatr = pytest.mark.skipif(not PCPATR, reason="PC-PATR is absent; set PCPATR to its executable")


def flex_commands(grammar, corpus, output, ambiguities=100):
    """The take file that FLEx writes."""
    settings = ["timing on", "gloss on", "features all", "rootgloss leftheaded", "tree xml"]
    settings += [f"ambiguities {ambiguities}", "write-ample-parses on"]
    return [
        "set comment |",
        f"log {output}.log",
        f"load grammar {grammar}",
        *[f"set {each}" for each in settings],
        f"file disambiguate {corpus} {output}",
    ]


def run_pcpatr(folder, commands, timeout=600):
    """False if it crashed or did not finish, which it does on some grammars."""
    (folder / "oracle.tak").write_text("\n".join([*commands, "exit\n"]))
    quiet = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    try:
        return not subprocess.run([PCPATR, "-t", "oracle.tak"], cwd=folder, timeout=timeout, **quiet).returncode
    except subprocess.TimeoutExpired:
        return False


def sentences_in(path):
    """What an `.and` file says, without its ids and the order of its parses: records, words, count and parses."""
    text = path.read_text("utf-8")
    for records, xml in re.findall(r"(?s)(\\a .*?)\\parse\n(.*?)\\endparse", text):
        analysis = ElementTree.fromstring(re.sub(r"&(?!\w+;|#)", "&amp;", xml))  # PC-PATR leaves some unescaped
        parses = Counter(_data(parse, {}) for parse in analysis.iterfind("Parse"))
        yield records, _data(analysis.find("Input"), {}), int(analysis.get("count")), parses


def _data(element, numbers):
    """Shared values are numbered in the order in which they are first met."""
    attributes = dict(element.attrib)
    children = list(element)
    if element.tag in ("Fs", "Any") and "id" in attributes:
        attributes["shared"] = numbers.setdefault(attributes["id"], len(numbers))
    if "fVal" in attributes:
        attributes["fVal"] = numbers[attributes["fVal"]]
    attributes.pop("id", None)
    text = "" if children else element.text or ""
    return element.tag, tuple(sorted(attributes.items())), text, tuple(_data(child, numbers) for child in children)


def counts_in(path):
    """The number of parses of each sentence, from a file that was written with `set tree xml`."""
    return [int(count) for count in re.findall(r'<Analysis count="(\d+)"', path.read_text("utf-8"))]


def recombined(text, random):
    """An endless stream of sentences made from those of an AMPLE file, by swapping, dropping and splicing words."""
    sentences, words = [[]], {}
    for record in text.strip().split("\n\n"):
        record, ends = re.subn(r"\n\\n .*", "", record.strip())
        sentences[-1].append(record)
        sentences += [[]] * ends
        words.setdefault(_category(record), {})[record] = None
    sentences = [each for each in sentences if 0 < len(each) <= 14]
    while True:
        sentence = list(random.choice(sentences))
        for _ in range(random.choice([1, 1, 2, 3])):
            at, other = random.randrange(len(sentence)), random.choice(sentences)
            match random.choice(["swap", "swap", "swap", "drop", "drop", "move", "splice", "cut"]):
                case "swap":
                    sentence[at] = random.choice(list(words[_category(sentence[at])]))
                case "drop" if len(sentence) > 1:
                    del sentence[at]
                case "move":
                    sentence.insert(random.randrange(len(sentence)), sentence.pop(at))
                case "splice":
                    sentence = (sentence[:at] + other[random.randrange(len(other)) :])[:14]
                case "cut":
                    sentence = sentence[at:] if random.random() < 0.5 else sentence[: at + 1]
        yield "\n\n".join(sentence) + "\n\\n .\n\n"


def _category(record):
    return re.search(r"\\cat (?:%\d+%)?([^%\s]*)", record + "\n\\cat ")[1]
