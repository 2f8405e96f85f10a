"""The manual agrees with the code, and its links lead somewhere."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def number(text):
    mebibytes = re.fullmatch(r"\((\d+) << 20\)|(\d+) MiB", text)
    if mebibytes:
        return int(mebibytes[1] or mebibytes[2]) << 20
    return float(text.replace(",", "").rstrip("f"))


def test_every_fixed_limit_is_listed_with_its_value():
    header = (ROOT / "lib/include/amble/limits.h").read_text()
    defined = re.findall(r"^#define AMBLE_(?!DEFAULT_|NAME_SIZE)(\w+) (.+)$", header, re.MULTILINE)
    listed = re.findall(r"\| ([^|]+) \| `(\w+)` \|$", (ROOT / "docs/limits.md").read_text(), re.MULTILINE)
    assert len(defined) > 50
    assert {name: number(value) for value, name in listed} == {name: number(value) for name, value in defined}


def test_links_lead_to_files_of_the_project():
    links = [
        page.parent / target
        for page in PAGES
        if "node_modules" not in page.parts
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    ]
    assert len(links) > 50
    assert [link for link in links if not link.exists()] == []
