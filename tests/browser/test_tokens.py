"""The viewer of a daemon that wants bearer tokens."""

import pytest
from selenium.webdriver import Keys

from daemon import Daemon
from page import yard

WRITER = "a-secret-that-may-write"
READER = "a-secret-that-only-reads"


class GuardedDaemon(Daemon):
    def request(self, method, path="", body=None, headers=None):
        return super().request(method, path, body, headers or {"Authorization": f"Bearer {WRITER}"})


@pytest.fixture
def guarded(page):
    with GuardedDaemon(env={"AMBLE_TOKENS": f"{WRITER};{READER} read yard"}) as daemon:
        yield daemon
        page.driver.get("about:blank")


def sign_in(page, secret):
    page.find("#sign-in[open] #token").send_keys(secret, Keys.ENTER)


def test_it_asks_for_a_token_and_then_streams_and_acts_with_it(page, guarded):
    yard(guarded)
    page.open(guarded.url)
    page.wait_for_text("#token-problem", "this daemon needs a token")
    for _ in range(2):
        sign_in(page, "not-a-secret-of-this-daemon")
        page.wait_for_text("#sign-in[open] #token-problem", "does not know that token")
    sign_in(page, WRITER)
    page.wait_for_agents()
    page.expect_refusals(401)

    page.open(guarded.url)
    page.click("#play")
    page.wait("state.frame?.step > 3")
    page.click("#tab-curl")
    page.wait_for_text("#curl", "Bearer $AMBLE_TOKEN")
    urls = page.evaluate("performance.getEntriesByType('resource').map((entry) => entry.name).join()")
    assert WRITER not in page.driver.page_source + page.driver.current_url + urls + guarded.log()


def test_a_read_only_token_watches_and_is_told_why_it_cannot_act(page, guarded):
    session = yard(guarded)
    guarded.patch(session, {"paused": False})
    page.open(guarded.url)
    sign_in(page, READER)
    page.wait("state.frame?.step > 3 && state.session")
    page.click_at([-5, 1, 0])
    page.wait_for_text("#facts", "idle")
    assert page.evaluate("state.error") is None
    page.click("#play")
    page.wait_for_text("#notice", "this token may only read")
    page.expect_refusals(401, 403)
