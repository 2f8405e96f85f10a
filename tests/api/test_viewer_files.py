"""How the viewer's files are served. tests/browser has the page at work."""

import pytest

from harness import ROOT, Link

PAGE = ROOT / "service/viewer/page"
MEDIA = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


@pytest.fixture
def link(api):
    """The files are no part of the API's contract, so their replies are not checked against it."""
    link = Link(api.port)
    yield link
    link.close()


def test_every_file_is_served_as_it_was_written(link):
    files = [path for path in PAGE.rglob("*.*") if path.suffix != ".ts"]
    assert len(files) > 30
    for path in files:
        reply = link.request("GET", f"/viewer/{path.relative_to(PAGE)}")
        assert reply.body == path.read_bytes()
        assert reply.headers["Content-Type"].startswith(MEDIA[path.suffix])


def test_the_page_may_reach_only_its_own_origin(link):
    reply = link.request("GET", "/")
    assert reply.body == (PAGE / "index.html").read_bytes()
    policy = dict(rule.split(maxsplit=1) for rule in reply.headers["Content-Security-Policy"].split(";"))
    assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
    assert set(policy.values()) == {"'none'", "'self'"}


def test_a_file_that_the_browser_holds_is_not_sent_again(link):
    tag = link.request("GET", "/viewer/main.js").headers["ETag"]
    held = link.request("GET", "/viewer/main.js", headers={"If-None-Match": tag})
    assert (held.status, held.body) == (304, b"")
    assert link.request("GET", "/viewer/base.css", headers={"If-None-Match": tag}).status == 200


@pytest.mark.parametrize("path", ["/viewer/absent.js", "/viewer/", "/viewer/api", "/viewer/api/types.d.ts"])
def test_there_are_no_other_files(link, path):
    assert link.request("GET", path).status == 404
