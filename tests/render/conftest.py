"""A browser for the tests of the HTML pages."""

import pytest
from pictures import chromium, write_grammar
from support import run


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
