"""The report, driven in real Chromium."""

import shutil
from itertools import combinations

import pytest
from playwright.sync_api import expect, sync_playwright

import cdevo
from cdevo.report.html import cards
from cdevo.report.html.class_drawing import draw_classes
from cdevo.report.html.object_drawing import draw
from cdevo.report.picture import picture_of
from cdevo.resources import bundled
from tests.support.command import cdevo as command
from tests.support.diagrams import cd, team
from tests.support.needs import require
from tests.support.random_diagrams import random_pair

pytestmark = pytest.mark.slow

MARKUP = '<img src=x onerror="alert(1)"></title></svg></script> $\\frac{$ {{ 7*7 }}'
WHEN_GONE = "class Coach; class Fan;"


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium")
    require(not chromium and "chromium is not on PATH")
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
        yield playwright.chromium.launch(executable_path=chromium, args=quiet)


@pytest.fixture
def visit(browser):
    """Opens a page, and afterwards holds it to making no request and no complaint."""
    trouble = []

    def open_page(path, fragment="", **options):
        page = browser.new_page(**options)
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on("dialog", trouble.append)
        page.on("request", lambda request: request.is_navigation_request() or trouble.append(request.url))
        page.goto(path.as_uri() + fragment)
        return page

    yield open_page
    for context in browser.contexts:
        context.close()
    assert trouble == []


@pytest.fixture
def report(repo):
    repo.commit("add", team(300, WHEN_GONE), "old.cd")
    repo.git("mv", "old.cd", "model.cd")
    repo.commit("rename, as jo@example.org asked")
    repo.commit("break", cd("class"))
    repo.commit(MARKUP, team(199, f"{WHEN_GONE} // {MARKUP}"))
    repo.commit("swap", team(199, "class Referee { int age; }"))
    assert repo.cdevo("history", repo.path / "model.cd", "--html", "report.html").returncode == 0
    return repo.path / "report.html"


def test_choosing_a_change_shows_its_witness_and_marks_its_lines(visit, report):
    commit = visit(report).locator(".commit").first
    expect(commit.locator(".change .effect")).to_have_text(["stricter", "stricter", "looser"])
    shown = commit.locator(".witness:visible")
    expect(shown).to_have_count(0)
    for name, text, row in (("Referee", "referee1 is a Referee", "ins"), ("Coach", "coach1 is a Coach", "del")):
        commit.locator(".change > summary", has_text=name).press("Enter")
        expect(shown).to_contain_text(text)
        expect(commit.locator("tr.chosen")).to_have_class(f"{row} chosen")
        expect(commit.locator(".cd .chosen")).to_contain_text(name)
    shown.get_by_text("As text").click()
    expect(shown.locator("pre")).to_be_visible()
    expect(shown.locator("pre")).to_contain_text("coach1:Coach {};")
    expect(shown.locator(".object.breaks")).to_have_text("coach1: Coach")
    commit.locator(".cd .type", has_text="Fan").click()
    expect(shown).to_contain_text("fan1 is a Fan")


def test_a_witness_shows_what_matters_and_one_click_all(visit, tmp_path):
    command("demo", tmp_path / "demo")
    commit = visit(tmp_path / "demo/report.html").locator(".commit").first
    expect(commit.locator(".cd .line.is-changed")).to_contain_text("invoice [0..1] → [1]")
    expect(commit.locator("tr.chosen")).to_have_count(2)
    expect(commit.locator(".object:visible .name")).to_have_text(["rental1: Rental"])
    commit.get_by_text("Show all: 2 more objects").click()
    expect(commit.locator(".object:visible")).to_have_count(3)


def test_open_and_close_all_and_filter_by_class(visit, repo):
    text = cd("class Deal { int n; int m; } class Sale extends Deal; class Van;")
    repo.commit("add", text)
    for subject, edit in (
        ("own", ("Deal;", "Deal { Date d; }")),
        ("inherited", ("int n", "long n")),
        ("rename", ("Sale", "Order")),
        ("other", ("Van;", "Van { int w; }")),
    ):
        text = text.replace(*edit)
        repo.commit(subject, text)
    repo.cdevo("history", "model.cd", "--html", "report.html")
    page = visit(repo.path / "report.html")
    for button, count in (("Open all", 5), ("Close all", 0)):
        page.get_by_role("button", name=button).click()
        expect(page.locator(".commit[open]")).to_have_count(count)
    assert page.locator(".commit").first.bounding_box()["height"] < 60
    page.get_by_label("Filter by class").select_option(label="Order")
    expect(page.locator(".commit:visible .subject")).to_have_text(["rename", "inherited", "own", "add"])


def test_the_pages_for_a_repository_and_for_a_pull_request(visit, tmp_path):
    command("demo", tmp_path / "demo")
    command("history", "--html", "all.html", cwd=tmp_path / "demo")
    page = visit(tmp_path / "demo/all.html")
    expect(page.locator(".overview .path")).to_have_text(["billing.cd", "model.cd"])
    page.locator(".overview .strip").first.locator("a.generalisation").click()
    expect(page.locator(".selected .source summary")).to_have_text("Source diff of model.cd")
    expect(page.locator(".selected tr.chosen").last).to_contain_text("Optional<Date> end")
    command("diff", "HEAD~1...HEAD", "--html", "branch.html", cwd=tmp_path / "demo")
    card = visit(tmp_path / "demo/branch.html").locator(".commit")
    expect(card.locator(".subject")).to_have_text("model.cd")
    expect(card).to_contain_text("this also changes billing.cd")


def test_filtering_and_searching(visit, report):
    page = visit(report)
    subjects = page.locator(".commit:visible .subject")
    page.get_by_label("Filter by verdict").select_option("unreadable")
    expect(subjects).to_have_text(["break"])
    page.get_by_label("Filter by verdict").select_option("")
    for words, found in (("REFEREE", ["swap"]), ("onerror player", [MARKUP]), ("no such thing", [])):
        page.get_by_label("Search").fill(words)
        expect(subjects).to_have_text(found)
    expect(page.get_by_text("No commit matches.")).to_be_visible()


def test_marks_fragments_and_keys_lead_to_commits(visit, report, repo):
    page = visit(report)
    first = repo.git("rev-list", "--max-parents=0", "HEAD")
    expect(page.locator(".chart .scroll a")).to_have_count(5)
    page.get_by_label("Filter by verdict").select_option("refinement")
    page.locator(".chart a[data-verdict=added]").click()
    assert page.url.endswith(first)
    expect(page.locator(f"#c-{first}")).to_be_in_viewport()
    page.keyboard.press("k")
    expect(page.locator(".selected .tag")).to_have_text("renamed")
    expect(visit(report, f"#{first[:7]}").locator(f"#c-{first}")).to_be_in_viewport()


def test_users_text_stays_text(visit, report):
    page = visit(report)
    commit = page.locator(".commit.refinement")
    expect(commit.locator(".subject")).to_have_text(MARKUP)
    expect(commit.locator(".ins").last).to_contain_text(MARKUP)
    expect(page.locator(".chart a[data-verdict=refinement] title")).to_contain_text(MARKUP)
    expect(page.locator("img")).to_have_count(0)
    expect(commit.locator(".core .od")).to_contain_text("200 × Player")
    commit.locator(".subject").click()
    expect(commit.locator(".ins.chosen")).to_contain_text("[0..199]")


def test_it_reads_without_javascript_and_on_a_phone(visit, report):
    page = visit(report, java_script_enabled=False)
    page.locator(".change > summary").first.click()
    expect(page.locator(".witness:visible")).to_have_count(1)
    expect(page.locator(".cd:visible")).to_have_count(3)
    expect(page.locator("button:visible")).to_have_count(0)
    phone = visit(report, viewport={"width": 360, "height": 700}, color_scheme="dark")
    phone.get_by_role("button", name="Open all").click()
    assert phone.evaluate("document.documentElement.scrollWidth") == 360
    assert phone.evaluate(
        "[...document.querySelectorAll('.scroll, .strip')].every((it) => it.scrollWidth <= it.clientWidth)"
    )
    scales = "[...document.querySelectorAll('.cd')].map((it) => it.clientWidth / it.viewBox.baseVal.width)"
    assert min(phone.evaluate(scales)) > 0.7
    expect(phone.locator(".strip a:visible")).to_have_count(5)
    expect(phone.locator("body")).to_have_css("background-color", "rgb(18, 21, 27)")


def test_the_same_bytes_and_nothing_private(report, repo, tmp_path):
    repo.cdevo("history", "model.cd", "--html", "again.html", env={"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo"})
    page = report.read_text()
    assert (repo.path / "again.html").read_text() == page
    assert "Content-Security-Policy" in page
    assert not any(text in page for text in ("@example.org", str(tmp_path), "http:", "https:"))


def test_one_comparison_and_odd_timelines(visit, repo, tmp_path):
    wide = cd("class A; association A -> A [0..20000];")
    repo.commit("add", wide)
    old = repo.write(wide, "old.cd")
    repo.commit("unbound", cd("class A; association A -> A;"))
    repo.cdevo("diff", old, repo.path / "model.cd", "--html", "diff.html")
    expect(visit(repo.path / "diff.html").locator(".commit .alert")).to_contain_text("20,001 objects")
    assert str(tmp_path) not in (repo.path / "diff.html").read_text()
    repo.git("rm", "-q", "model.cd")
    repo.commit("delete")
    for revisions, badges in (("HEAD", ["deleted", "undecided", "added"]), ("HEAD~1..", ["deleted"]), ("HEAD..", [])):
        repo.cdevo("history", "model.cd", revisions, "--html", "page.html")
        expect(visit(repo.path / "page.html").locator(".commit .badge")).to_have_text(badges)


def test_nothing_in_a_drawing_overlaps(visit, tmp_path):
    pictures, excerpts = [], []
    for seed in range(400):
        old, new = map(cdevo.parse, random_pair(seed, classes=6, associations=6, roles=["r", "longRoleName", "t", "u"]))
        comparison = cdevo.compare(old, new, filter="classes", witnesses=5)
        pictures += map(picture_of, comparison.removed.witnesses)
        excerpts.append(comparison.excerpt)
    assert sum(len(excerpt.relations) > 4 for excerpt in excerpts) > 50
    svgs = "".join([*map(draw, pictures), *map(draw_classes, excerpts)])
    assert sum(len(picture.edges) > 3 for picture in pictures) > 10
    style = bundled("templates/report.css").read_text()
    (tmp_path / "all.html").write_text(f"<meta charset=utf-8><style>{style}</style>{svgs}")
    drawings = visit(tmp_path / "all.html").evaluate(
        """[...document.querySelectorAll("svg")].map((svg) =>
             [svg, ...svg.querySelectorAll(".object, .type, .link text, .line text")]
               .map((it) => it.getBoundingClientRect().toJSON()))"""
    )
    for frame, *parts in drawings:
        assert all(frame["left"] <= it["left"] and it["right"] <= frame["right"] for it in parts)
        for a, b in combinations(parts, 2):
            gaps = (b["left"] - a["right"], a["left"] - b["right"], b["top"] - a["bottom"], a["top"] - b["bottom"])
            assert max(gaps) > -1


def test_a_full_page_shows_less_of_each_commit_and_says_so(visit, report, monkeypatch):
    monkeypatch.setattr(cards, "_PAGE_BYTES", 5 * cards._ROW_BYTES + 9_000)
    command("history", report.with_name("model.cd"), "--html", report)
    commit = visit(report).locator(".commit").first
    expect(commit.locator(".change")).to_have_count(3)
    expect(commit.locator(".witness")).to_have_count(0)
    expect(commit).to_contain_text("--witnesses 20")


def test_a_mirrored_pair_is_one_line_and_two_arrows_are_two():
    def edges(associations):
        body = "class A {{ {} x; }} class B;" + associations
        result = cdevo.compare(*(cdevo.parse(cd(body.format(type_))) for type_ in ("int", "long")))
        return [(edge.role, edge.back_role) for edge in picture_of(result.removed.witnesses[0]).edges]

    assert edges("association [1] A <-> B [1];") == [("b", "a")]
    assert edges("association A -> B [1]; association B -> A [1];") == [("b", None), ("a", None)]


@pytest.mark.parametrize("target", ["missing/report.html", ".", "model.cd", "link.html", "model.cd/x"])
def test_a_bad_target_is_refused_before_the_work(repo, target):
    repo.commit("add", team(5))
    (repo.path / "link.html").symlink_to("model.cd")
    before = repo.snapshot()
    result = repo.cdevo("history", "model.cd", "--html", target)
    assert (result.returncode, result.stdout) == (2, "")
    assert "cannot write the report" in result.stderr
    assert repo.snapshot() == before


def test_open_hands_the_page_to_the_browser(tmp_path):
    output = command("demo", tmp_path / "demo", "--open", env={"BROWSER": "echo opened %s"}).stdout
    assert f"opened {(tmp_path / 'demo/report.html').as_uri()}" in output
