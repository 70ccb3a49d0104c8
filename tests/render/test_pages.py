"""The pages for a corpus, in headless Chromium."""

import json
from pathlib import Path

import pytest
from pictures import TWO_TREES, needs_chromium, texts, write_grammar
from support import run

from ugparse.evaluation.comparison import MEASURES
from ugparse.render.reports.comparison_page import comparison_page

pytestmark = needs_chromium

CORPUS = """[one]
1: the dog ran
2: the dog saw the sheep with the dog
*the dog bark
[<b>two]
<b>x</b> ran
</script> <i>ran</i>
the sheep saw the sheep with the sheep with the sheep
"""


def column(listing, heading):
    position = listing.locator("th").all_text_contents().index(heading) + 1
    return listing.locator(f"td:nth-child({position}):visible").all_text_contents()


@pytest.mark.parametrize(("command", "options"), [("batch", []), ("compare", ["--repeat", 1])])
def test_a_report_has_plots_and_a_table_that_sorts_and_filters(show, write, command, options):
    page = show(command, write("corpus.txt", CORPUS), *options)
    assert page.locator(".plots svg").count() >= 3
    listing = page.get_by_role("region", name="Sentences", exact=True)
    heading = listing.get_by_role("button", name="readings")
    heading.click()
    assert column(listing, "readings") == ["0", "0", "1", "1", "4", "80"]
    heading.press("Enter")
    assert column(listing, "readings") == ["80", "4", "1", "1", "0", "0"]
    listing.get_by_role("searchbox").fill("</")
    assert column(listing, "sentence") == ["<b>x</b> ran", "</script> <i>ran</i>"]
    assert "2 found in 6 rows" in listing.inner_text()
    assert page.locator("td *, i").count() == 0


def test_the_coverage_page_has_the_headline_figures_and_the_misses(show, write):
    page = show("batch", write("corpus.txt", CORPUS))
    assert texts(page, ".figures strong")[:4] == ["6", "80.0%", "50.0%", "0.0%"]
    assert column(page.get_by_role("region", name="Missed expectations"), "sentence") == [TWO_TREES]


def test_the_comparison_page_shows_a_difference_and_a_run_that_died(browser, write):
    corpus = write("corpus.txt", "dog ran")
    data = json.loads(run("compare", "-g", write_grammar(write), corpus, "--repeat", 1, "--format", "json").stdout)
    first, second, *_, last = data["runs"]
    second["sentences"][0]["trees"] = 7
    groups = [[first["name"]], [second["name"]]]
    data |= {"agree": False, "differences": [{"line": 1, "sentence": "dog ran", "what": "trees", "groups": groups}]}
    last["failure"] = "out of <memory>"
    for measures in (last["total"], last["sentences"][0]):
        measures |= dict.fromkeys(MEASURES)
    with browser.new_page(offline=True) as page:
        page.goto(Path(write("page.html", comparison_page(data))).as_uri())
        assert texts(page, ".figures .bad") == ["differ", "-"]
        assert "out of <memory>" in page.inner_text(".figures")
        assert column(page.get_by_role("region", name="Differences"), "in") == ["trees"]
        assert column(page.get_by_role("region", name="Sentences"), "trees") == ["1 / 7"]
