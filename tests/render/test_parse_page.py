"""The page for `parse`, in headless Chromium."""

import random

from pictures import AWKWARD, RIGHT_BRANCHING, TWO_TREES, needs_chromium, texts, write_grammar

import ugparse
from ugparse.render.parses import chart_view, forest_data
from ugparse.render.parses import page as parse_page

pytestmark = needs_chromium

# Attachment, a word with two categories, a word in a rule, a unary rule and an empty one.
AMBIGUOUS = "S -> NP VP\nVP -> V NP | VP PP\nNP -> NP PP | D N | N\nPP -> 'near' NP\nD ->\nN -> 'kim'\nV -> 'saw'\n"
ATTACHMENT = "S -> NP VP\nVP -> V NP | VP PP\nNP -> NP PP | 'kim'\nPP -> 'near' NP\nV -> 'saw'\n"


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
    assert "num" in texts(page, ".failures h2")[0]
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


def shown_tree(page):
    """Its number, and its nodes in the form that `nodes` gives."""
    found = page.locator(".tree:visible .node").evaluate_all(
        "nodes => nodes.map(({dataset: d}) => [d.category, +d.start, +d.end, d.origin.split(' · ')[0]])"
    )
    return int(page.inner_text(".position").replace(",", "")), [tuple(each) for each in found]


def nodes(tree):
    return [(each.label, each.start, each.end, each.rule.text if each.rule else "entry") for each in tree.subtrees()]


def test_decisions_leave_exactly_the_trees_that_obey_them(show, write):
    grammar, sentence = write("g.cfg", AMBIGUOUS), "kim saw kim near kim near kim"
    trees = [nodes(tree) for tree in ugparse.Parser(ugparse.load(grammar)).parse(sentence).trees()]
    page, rng = show("parse", sentence, grammar=grammar), random.Random(1)
    assert len(trees) == 80
    for _ in range(3):
        left = trees
        while len(left) > 1:
            row = page.locator(".decision").nth(rng.randrange(page.locator(".decision").count()))
            category, detail = row.locator("strong, small").all_text_contents()
            place, rule, _, count = detail.split(" · ")
            numbers = [int(each) for each in place.split()[1].split("\N{EN DASH}")]
            having = [tree for tree in left if (category, numbers[0] - 1, numbers[-1], rule) in tree]
            assert int(count.split()[1]) == len(having) < len(left)
            answer = rng.choice(["Yes", "No"])
            row.get_by_role("button", name=answer).click()
            left = having if answer == "Yes" else [tree for tree in left if tree not in having]
            number, shown = shown_tree(page)
            assert page.inner_text(".left").split()[0] == str(len(left))
            assert shown == trees[number - 1] and shown in left
        while page.locator(".made button").count():
            page.locator(".made button").first.click()
        assert page.inner_text(".left") == "80 trees left"


def test_next_goes_past_the_trees_that_came_drawn_and_says_how_to_get_their_features(show, write):
    sentence = TWO_TREES + " with the dog"
    trees = list(ugparse.Parser(ugparse.load(write_grammar(write))).parse(sentence).trees())
    page = show("parse", sentence, "--max-trees", 2)
    for number, tree in enumerate(trees, 1):
        assert shown_tree(page) == (number, nodes(tree))
        assert (f"--tree {number}" in page.inner_text(".structures")) == (number > 2)
        page.keyboard.press("n")
    page = show("parse", sentence, "--tree", 4)
    assert shown_tree(page) == (4, nodes(trees[3]))
    assert "pred" in page.inner_text(".structures")


def test_one_of_billions_of_trees_is_chosen_and_nothing_is_clipped(show, write):
    grammar, sentence = write("g.cfg", ATTACHMENT), "kim saw kim" + " near kim" * 32
    page = show("parse", sentence, "--max-trees", 1, grammar=grammar)
    page.set_viewport_size({"width": 1366, "height": 768})
    result = ugparse.Parser(ugparse.load(grammar)).parse(sentence)
    assert result.tree_count > 2**53
    assert page.inner_text(".left") == f"{result.tree_count:,} trees left"
    for _ in range(2):
        page.get_by_role("button", name="Yes", exact=True).first.click()
    number, shown = shown_tree(page)
    assert shown == nodes(next(result.trees(number - 1)))
    overflow = "all => all.filter(each => each.scrollWidth > each.clientWidth).length"
    assert page.locator("html, .scroll").evaluate_all(overflow) == 0
    page.locator(".trees .zoom").click()
    assert page.locator("html, .scroll").evaluate_all(overflow) == 1


def test_a_forest_too_large_for_a_page_leaves_next_and_previous(show, monkeypatch):
    monkeypatch.setattr(forest_data, "MOST_DERIVATIONS", 5)
    page = show("parse", TWO_TREES)
    assert "too large" in page.inner_text("header")
    page.keyboard.press("n")
    assert texts(page, ".trees h2") == ["Tree 2 of 2"]


def test_the_nearest_analysis_is_drawn_with_its_clash(show):
    page = show("parse", "the dog bark")
    assert texts(page, ".node") == ["S", "NP", "Det", "N", "VP", "V"]
    assert (texts(page, ".fails"), texts(page, ".blamed")) == (["S"], ["dog", "bark"])
    assert texts(page, ".failures strong") == ["sg", "pl"]


def test_a_large_matrix_folds_and_is_searched(show, write):
    equations = " ".join(
        f"<S part{part} inner f{feature}> = v{part}{feature}" for part in range(8) for feature in range(8)
    )
    page = show("parse", "a", grammar=write("g.grm", f"Rule S -> A: {equations}\nWord a: <cat> = A."))
    assert texts(page, ".structures bdi") == ["S"]
    page.get_by_role("button", name="inner").nth(2).press("Enter")
    assert texts(page, ".structures bdi") == ["S", *[f"v2{feature}" for feature in range(8)]]
    search = page.get_by_role("searchbox")
    search.fill("V35")
    assert page.inner_text(".structures").split() == ["part3", "inner", "f5", "v35"]
    search.fill("")
    search.press_sequentially("<part6 f1>")
    assert (texts(page, ".structures bdi"), page.inner_text(".found")) == (["v61"], "1 found")
    search.fill("")
    page.get_by_role("button", name="Unfold all").click()
    assert len(texts(page, ".structures bdi")) == 65
    page.get_by_role("button", name="Fold all", exact=True).click()
    assert len(texts(page, ".structures i")) == 9
