"""The coverage page, in headless Chromium."""

import json
from pathlib import Path

from batch_support import GRAMMAR
from pictures import chromium, needs_chromium
from support import run

pytestmark = needs_chromium

PAIRS = [("the dog bark", "the dog barks"), ("the <b>cat</b> barks", "dog the"), ("the dog barks", "the dogs barks")]
STYLE = "cell => [getComputedStyle(cell).color, getComputedStyle(cell, '::before').content]"


def test_the_page_leads_with_what_to_do_and_each_outcome_looks_different(write):
    rows = [{"good": good, "bad": bad, "paradigm": "long_name_" * 6 + good} for good, bad in PAIRS]
    corpus = write("c.jsonl", "\n".join(map(json.dumps, rows)))
    html = run("batch", "-g", write("g.fcfg", GRAMMAR), corpus, "--causes", "--format", "html").stdout
    with chromium() as browser:
        page = browser.new_page(offline=True, viewport={"width": 1366, "height": 768})
        page.goto(Path(write("page.html", html)).as_uri())
        for name in ("What to do next", "Largest causes"):
            box = page.get_by_role("region", name=name).bounding_box()
            assert box["y"] + box["height"] <= 768
        assert "add <b>cat</b> (1) to the lexicon" in page.inner_text(".tasks")
        assert page.locator(".tasks code").last.inner_text().endswith("--item 1")
        assert page.locator(".tasks code").last.locator(".flag").all_text_contents() == ["--from", "--item 1"]
        assert page.get_by_role("region", name="Minimal pairs by paradigm").locator("tbody tr").count() == 3
        cells = page.get_by_role("region", name="Missed expectations").locator("td.outcome")
        assert cells.all_text_contents() == ["no parse", "wrongly accepted", "unknown word"]
        colours, signs = zip(*[cell.evaluate(STYLE) for cell in cells.all()], strict=True)
        assert len(set(colours)) == len(set(signs)) == 3
        clipped = "[...document.querySelectorAll('html, .scroll')].filter(box => box.scrollWidth > box.clientWidth)"
        assert page.evaluate(f"{clipped}.length") == 0
