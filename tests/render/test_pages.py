"""The HTML pages, in headless Chromium."""

import json
from pathlib import Path

import pytest
from pictures import AWKWARD, RIGHT_BRANCHING, TWO_TREES, chromium, needs_chromium, write_grammar
from support import run

from ugparse.evaluation.comparison import MEASURES
from ugparse.render.parses import chart_view
from ugparse.render.parses import page as parse_page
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


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def show(browser, write, tmp_path):
    """show(command, arguments...) opens the command's page, which must run without errors and fetch nothing."""
    page = browser.new_page(offline=True)
    trouble = []
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("console", lambda message: trouble.append(message.text))
    page.on("request", lambda request: request.is_navigation_request() or trouble.append(request.url))

    def open_page(command, *arguments, grammar=None):
        write("page.html", run(command, "-g", grammar or write_grammar(write), "--format", "html", *arguments).stdout)
        page.goto((tmp_path / "page.html").as_uri())
        return page

    yield open_page
    page.close()
    assert trouble == []


def texts(page, selector):
    return page.locator(f"{selector}:visible").all_text_contents()


def chosen(page):
    return texts(page, ".features h2 bdi")


def test_stepping_through_the_trees(show):
    page = show("parse", TWO_TREES)
    first = texts(page, ".node")
    page.get_by_role("button", name="Next").click()
    assert texts(page, ".trees h2") == ["Tree 2 of 2"]
    assert texts(page, ".node") != first
    page.keyboard.press("n")
    assert texts(page, ".trees h2") == ["Tree 2 of 2"]
    page.keyboard.press("p")
    assert texts(page, ".node") == first


def test_a_click_on_a_node_shows_its_structure_and_rule(show):
    page = show("parse", "the sheep bark")
    page.locator(".node", has_text="Det").click()
    assert chosen(page) == ["Det", "the"]
    assert page.inner_text(".structures").split() == ["cat", "Det", "agr", "num", "pl", "per", "3", "lex", "the"]
    page.locator(".node", has_text="NP").click()
    assert texts(page, ".origin") == ["NP -> (Det) N · small.grm:3"]
    assert texts(page, ".covered") == ["the", "sheep"]
    assert texts(page, ".edge.current") == ["NP"]


def test_a_shared_value_lights_up_wherever_it_is(show):
    page = show("parse", "the sheep ran")
    page.locator(".tag").last.hover()
    assert page.locator(".lit").count() == 2
    assert page.locator(".lit .choice").inner_text().split() == ["sg", "or", "pl"]
    page.locator(".features h2").hover()
    assert page.locator(".lit").count() == 0


def test_the_keyboard_alone_reaches_nodes_and_shared_values(show):
    page = show("parse", "the dog ran")
    for key in ("Tab", "ArrowDown", "ArrowDown", "ArrowRight", "ArrowRight"):
        page.keyboard.press(key)
    assert chosen(page) == ["N", "dog"]
    for key in ("ArrowUp", "ArrowUp", "Tab", "Tab"):
        page.keyboard.press(key)
    assert page.locator(".lit").count() == 2
    page.keyboard.press("Enter")
    assert page.locator(".tag").last.evaluate("tag => tag === document.activeElement")


def test_the_chart_marks_the_edges_in_a_parse(show):
    page = show("parse", "the dog ran")
    assert sorted(texts(page, "button.used")) == ["Det", "N", "NP", "S", "V", "VP"]
    assert sorted(texts(page, "button.edge:not(.used)")) == ["NP", "S"]
    page.get_by_role("checkbox").check()
    assert len(texts(page, "button.edge")) == 6


def test_a_sentence_with_no_parse_has_its_cause_and_its_chart(show):
    page = show("parse", "dog ran", "the dog bark", "cat ran")
    page.select_option("#sentences", index=1)
    assert texts(page, ".summary") == ["no parse"]
    assert "num" in texts(page, "header .quiet")[0]
    page.locator("button.edge:visible", has_text="VP").click()
    assert "pl" in page.inner_text(".structures:visible")
    page.select_option("#sentences", index=2)
    assert texts(page, ".summary") == ["no parse: unknown word 'cat'"]


def test_a_large_chart_is_cut_but_keeps_the_parse(show, monkeypatch):
    monkeypatch.setattr(chart_view, "MOST_GROUPS", 6)
    page = show("parse", "the dog ran")
    assert len(texts(page, "button.used")) == len(texts(page, "button.edge")) == 6
    assert "8 passive edges, 2 of them not shown" in page.inner_text(".chart")


def test_structures_that_do_not_fit_are_reported(show, monkeypatch):
    monkeypatch.setattr(parse_page, "MOST_CHARACTERS_FOR_A_TREE", 10)
    page = show("parse", "the dog ran")
    assert "not all the feature structures fit" in page.inner_text("header")
    assert "subj" in page.inner_text(".structures")


def test_words_stay_text(show):
    page = show("parse", *[f"{word} ran" for word in AWKWARD])
    for position, word in enumerate(AWKWARD):
        page.select_option("#sentences", index=position)
        assert texts(page, ".word") == [word, "ran"] * 2  # in the tree and in the chart
        assert word in texts(page, ".structures bdi")
        assert page.title() == f"{word} ran"
    assert page.locator("b, [onclick]").count() == 0
    assert page.locator("script").count() == 1


def test_deep_trees_and_structures_are_whole(show, write):
    page = show("parse", "a " * 299 + "b", grammar=write("g.cfg", RIGHT_BRANCHING))
    assert page.locator(".tree .word").count() == 300
    grammar = write("g.grm", f"Rule S -> A: <S {'f ' * 150}> = end\nWord a: <cat> = A.")
    assert "f: end" in show("parse", "a", grammar=grammar).inner_text(".structures")


def test_the_page_fits_a_phone_and_follows_the_dark_theme(show):
    page = show("parse", TWO_TREES)
    page.set_viewport_size({"width": 380, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 380
    light = page.evaluate("getComputedStyle(document.body).color")
    page.emulate_media(color_scheme="dark")
    assert page.evaluate("getComputedStyle(document.body).color") != light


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
