"""The four unifiers side by side. Prints Markdown tables, and rewrites them and the plots in docs/unifiers.md.

    python benchmarks/unifiers.py [--repeat N] [SECTION]...

The sections are disjunctive, alone, corpora, independent, large, stromback and chains.
The Alvey and PAWS grammars are read from the folder
that UGPARSE_REFERENCE names, and are left out if it is not there.
"""

from __future__ import annotations

import argparse
import os
import platform
import re
import statistics
import time
from pathlib import Path

import unifier_cases as cases
from unifier_cases import Cost

import ugparse
from ugparse.evaluation.comparison import compare, variants
from ugparse.features import workspace
from ugparse.parsing.settings import Settings
from ugparse.readers.corpora.corpus import Corpus
from ugparse.render.figures import duration
from ugparse.unifiers import registry

PROJECT = Path(__file__).resolve().parent.parent
PAGE = PROJECT / "docs" / "unifiers.md"
REFERENCE = Path(os.environ.get("UGPARSE_REFERENCE") or PROJECT.parent / "shared" / "reference")
BACKENDS = ["fnf", "kasper", "named", "dnf"]
ALVEY_SENTENCES = REFERENCE / "nltk/alvey_sentences.txt"
FLAT, DISJUNCTIVE = (REFERENCE / "disjunctive" / name for name in ("alvey-flat.grm", "alvey.grm"))
CORPORA = {
    "Disjunctive Alvey": (DISJUNCTIVE, ALVEY_SENTENCES),
    "German": ("german", "german"),
    "English": ("english", "english"),
    "PAWS English": (REFERENCE / "paws/english.grm", REFERENCE / "paws/english.ana"),
    "PAWS Persian": (REFERENCE / "paws/persian.grm", REFERENCE / "paws/persian.ana"),
}
# Colours that colour-blind readers can tell apart, and a marker for each as well.
LOOKS = {
    "fnf": {"color": "#0072b2", "marker": "o"},
    "fnf/both": {"color": "#56b4e9", "marker": "o", "linestyle": "--"},
    "kasper": {"color": "#e69f00", "marker": "s"},
    "named": {"color": "#009e73", "marker": "^"},
    "dnf": {"color": "#666666", "marker": "D"},
}
SIDES = [(run, side) for run in ("fnf", "fnf/both") for side in ("small", "large")]

Series = dict[str, dict[int, Cost]]


def publish(name: str, text: str) -> None:
    """Print `text`, and put it between the page's markers of that name."""
    print(text, end="\n\n", flush=True)
    marked = re.compile(rf"(<!-- measured: {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    page, found = marked.subn(lambda match: f"{match[1]}\n{text}\n\n{match[2]}", PAGE.read_text("utf-8"))
    assert found == 1, f"{PAGE} has no place for {name}"
    PAGE.write_text(page, "utf-8")


def table(headings: list[str], rows: list[list[str]], left: int = 1) -> str:
    rule = ["---"] * left + ["---:"] * (len(headings) - left)
    return "\n".join(f"| {' | '.join(row)} |" for row in [headings, rule, *rows])


def cell(cost: Cost) -> str:
    return "limit" if cost.status == "limit" else f"{duration(cost.seconds)} ({cost.work['dag_unifications']:,})"


def pyplot():
    import matplotlib

    matplotlib.use("Agg")
    import matplotlib.pyplot as plt

    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "ugparse", "font.size": 9, "legend.frameon": False})
    plt.rcParams.update({"axes.spines.top": False, "axes.spines.right": False, "axes.axisbelow": True})
    return plt


def save(figure, name: str) -> None:
    folder = PAGE.parent / "images"
    folder.mkdir(exist_ok=True)
    figure.savefig(folder / f"unifiers-{name}.svg", metadata={"Date": None, "Creator": None})


def plot_growth(name: str, series: Series, xlabel: str, xscale: str) -> None:
    figure, panels = pyplot().subplots(1, 2, figsize=(8, 3), layout="constrained")
    measures = {"CPU time (ms)": lambda c: c.seconds * 1000, "dag unifications": lambda c: c.work["dag_unifications"]}
    for axes, (title, measure) in zip(panels, measures.items(), strict=True):
        for run, costs in series.items():
            points = {size: measure(cost) for size, cost in costs.items() if cost.status != "limit"}
            axes.plot(list(points), list(points.values()), label=run, markersize=4, **LOOKS[run])
            if points and len(points) < len(costs):
                note = f"limit from {min(costs.keys() - points.keys()):,}"
                axes.annotate(note, max(points.items()), (7, -3), textcoords="offset points", color=LOOKS[run]["color"])
        axes.set(title=title, xlabel=xlabel, xscale=xscale, yscale="log")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter("{x:,.10g}")
        axes.minorticks_off()
        axes.grid(color="#e8e8e8")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center")
    save(figure, name)


def independent(repeats: int) -> None:
    sizes = [2, 4, 6, 8, 16, 24, 32, 40]
    series = {run: {k: cases.independent(k).cost(run, repeats) for k in sizes} for run in BACKENDS}
    rows = [[str(k), *[cell(series[run][k]) for run in BACKENDS]] for k in (2, 8, 16, 40)]
    publish("independent", table(["k", *BACKENDS], rows))
    plot_growth("independent", series, "disjunctions in each word", "linear")


def large(repeats: int) -> None:
    sizes, runs = [100, 1_000, 10_000], ["fnf", "fnf/both", *BACKENDS[1:]]
    series = {run: {n: cases.large_grammar(n).cost(run, repeats) for n in sizes} for run in runs}
    rows = [[f"{n:,}", *[cell(series[run][n]) for run in runs]] for n in sizes]
    publish("large", table(["Disjuncts", *runs], rows))
    rows = [[f"{n:,}", *[f"{series[run][n].work[f'reformatted_{side}']:,}" for run, side in SIDES]] for n in sizes]
    publish("reformatted", table(["Disjuncts", *[f"{run}: {side} side" for run, side in SIDES]], rows))
    plot_growth("large", series, "disjuncts in the rule", "log")


def stromback(repeats: int) -> None:
    rows = []
    for make, sizes in {cases.unreached: (0, 10, 40), cases.local: (40,)}.items():
        for k in sizes:
            costs = {run: make(k).cost(run, repeats) for run in BACKENDS[:3]}
            choice_tree = f"{costs['named'].work['choice_tree_nodes']:,}"
            rows.append([make.__name__, str(k), *map(cell, costs.values()), choice_tree])
    publish("stromback", table(["Disjunctions", "k", *BACKENDS[:3], "Choice tree nodes"], rows))


def chains(repeats: int) -> None:
    """For each kind of link, the deal and the rule that suit each backend least."""
    rows = []
    for link, k in [*[(link, 36) for link in cases.LINKS], ("not both x", 72)]:
        tried = [cases.chained(k, link, deal, rule) for deal in cases.DEALS for rule in cases.CHAIN_RULES]
        worst = [
            max((case.cost(run, 1, True) for case in tried), key=lambda cost: cost.seconds) for run in BACKENDS[:3]
        ]
        rows.append([link, str(k), *map(cell, worst)])
    publish("chains", table(["Neighbours", "Links", *BACKENDS[:3]], rows))


def alvey(path: Path, backend: str, bundles: bool = True) -> tuple[float, list[int | None], dict[str, int]]:
    """The CPU time with a new grammar object and parser, the readings of each sentence, and the work."""
    sentences = [item.input for item in Corpus(str(ALVEY_SENTENCES)).items(lambda warning: None)]
    parser = ugparse.Parser(ugparse.load(path), backend)
    if not bundles:  # as for a plug-in that does not ask for them
        parser._backend = type("Alone", (registry.find(backend),), {})
    started = time.process_time()
    readings = [parser.parse(sentence).reading_count for sentence in sentences]
    return time.process_time() - started, readings, parser.dags.work.snapshot()


def against_flat(name: str, repeats: int, bundles: bool) -> None:
    if not DISJUNCTIVE.is_file():
        print(f"Alvey is left out: there is no {DISJUNCTIVE}")
        return
    runs = [(FLAT, registry.DEFAULT), *[(DISJUNCTIVE, backend) for backend in BACKENDS]]
    rounds = [[alvey(*run, bundles) for run in runs] for _ in range(repeats)]
    assert all(readings == rounds[0][0][1] for _, readings, _ in rounds[0]), "the readings differ"
    times = [statistics.median(each[number][0] for each in rounds) for number in range(len(runs))]
    rows = []
    for (path, backend), seconds, (_, _, work) in zip(runs, times, rounds[0], strict=True):
        counts = [f"{work[each]:,}" for each in ("edges", "sent_to_backend", "dag_unifications")]
        names = ["multiplied out", "any"] if path == FLAT else ["disjunctive", backend]
        rows.append([*names, duration(seconds), f"{seconds / times[0]:.2f}", *counts])
    headings = ["Alvey", "Unifier", "Time", "× multiplied out", "Edges", "Calls of the backend", "Dag unifications"]
    publish(name, table(headings, rows, left=2))


def disjunctive(repeats: int) -> None:
    against_flat("disjunctive", max(repeats, 11), bundles=True)


def alone(repeats: int) -> None:
    against_flat("alone", 1, bundles=False)


def corpora(repeats: int) -> None:
    runs = variants(Settings(readings=False), BACKENDS, "both", False)
    rows, rebuilt, ratios = [], [], {}
    for name, (grammar, corpus) in CORPORA.items():
        if isinstance(grammar, Path) and not grammar.is_file():
            print(f"{name} is left out: there is no {grammar}")
            continue
        items = list(Corpus(str(corpus)).items(lambda warning: None))
        data = compare(ugparse.load(grammar), items, runs, 1 if grammar == DISJUNCTIVE else repeats)
        assert data["agree"], data["differences"]
        totals = {run["name"]: run["total"] for run in data["runs"]}
        rebuilt.append([name, *[f"{totals[run][f'reformatted_{side}']:,}" for run, side in SIDES]])
        if grammar == DISJUNCTIVE:  # it has a table of its own
            continue
        ratios[name] = {run: totals[run]["seconds"] / totals["dnf"]["seconds"] for run in BACKENDS}
        for run in BACKENDS:
            total = totals[run]
            label = f"{name}, {len(items)} sentences" if run == BACKENDS[0] else ""
            stopped = f" ({total['unfinished']} unfinished)" if total["unfinished"] else ""
            figures = [duration(total["seconds"]), f"{ratios[name][run]:.2f}", f"{total['peak_memory_mb']:,.0f} MB"]
            counts = [f"{total[each]:,}" for each in ("edges", "sent_to_backend", "dag_unifications")]
            rows.append([label, run + stopped, *figures, *counts])
    headings = ["Corpus", "Unifier", "Time", "× dnf", "Memory", "Edges", "Calls of the backend", "Dag unifications"]
    publish("corpora", table(headings, rows, left=2))
    publish("rebuilt", table(["Corpus", *[f"{run}: {side} side" for run, side in SIDES]], rebuilt))
    plot_corpora(ratios)


def plot_corpora(ratios: dict[str, dict[str, float]]) -> None:
    figure, axes = pyplot().subplots(figsize=(8, 2.6), layout="constrained")
    for position, run in enumerate(BACKENDS):
        places = [number + (position - 1.5) * 0.2 for number in range(len(ratios))]
        bars = axes.bar(places, [each[run] for each in ratios.values()], 0.18, label=run, color=LOOKS[run]["color"])
        axes.bar_label(bars, fmt="{:.2f}", fontsize=7)
    axes.set_xticks(range(len(ratios)), list(ratios))
    axes.set_title("CPU time, relative to dnf (lower is better)")
    axes.margins(y=0.1)
    figure.legend(loc="outside right center")
    save(figure, "corpora")


def machine(repeats: int) -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.is_file() else None
    build = "interpreted" if workspace.__file__.endswith(".py") else "compiled"
    processor = f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores"
    return f"Measured on {processor}, with Python {platform.python_version()} ({build}); medians of {repeats}."


def main() -> None:
    sections = {each.__name__: each for each in (disjunctive, alone, corpora, independent, large, stromback, chains)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--repeat", type=int, default=3, metavar="N")
    parser.add_argument("sections", nargs="*", metavar="SECTION")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(sections):
        parser.error(f"there is no section {unknown.pop()}")
    publish("machine", machine(arguments.repeat))
    for name in arguments.sections or sections:
        sections[name](arguments.repeat)


if __name__ == "__main__":
    main()
