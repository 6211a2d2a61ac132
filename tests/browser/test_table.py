"""An explorer on a page that is opened from disk, with its frames in a table."""

import re

import pytest
from playwright.sync_api import expect

from recint_teach import explorers
from recint_teach.explorers import web
from recint_teach.models import rotor

HEAD = '<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">'


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    path = tmp_path_factory.mktemp("table") / "page.html"
    fragment = web.fragment(explorers.recursive_trace(L=10, beta=1.0, n=8), seconds=0)
    html = f'{HEAD}{web.HEAD}{fragment}<p class="recint-still">still</p>'
    path.write_text(html, "utf-8")
    gap = '<div style="height: 3000px"></div>'
    twice = f'{html}{gap}<h2 id="second">Second</h2>{fragment}<a href="page.html">on</a>{gap}'
    path.with_name("twice.html").write_text(twice, "utf-8")
    return path.as_uri()


@pytest.fixture
def phone(browser, address):
    size = {"width": 360, "height": 640}
    with browser.new_context(viewport=size, has_touch=True, is_mobile=True, offline=True) as phone:
        page = phone.new_page()
        page.goto(address)
        yield page


def expect_result(page, L, beta, n):
    value = rotor.mean_cos(L, beta, n, method="power")
    expect(page.get_by_role("status")).to_contain_text(f"= {value:.12g} ")


def test_a_touch_moves_a_slider_and_the_panels_stack(phone, screenshots):
    expect_result(phone, 10, 1, 8)
    expect(phone.get_by_text("still")).to_be_hidden()
    slider, picture = phone.get_by_role("slider").last, phone.locator(".recint-panels")
    start = picture.inner_html()
    slider.tap(position={"x": 2, "y": 15})
    expect_result(phone, 10, 1, 2)
    assert picture.inner_html() != start
    boxes = [panel.bounding_box() for panel in picture.locator("div").all()]
    assert boxes[0]["y"] + boxes[0]["height"] <= boxes[1]["y"] < boxes[2]["y"]
    assert phone.locator(".recint-legend").bounding_box()["y"] < boxes[0]["y"]
    assert phone.evaluate("document.documentElement.scrollWidth") <= 360
    phone.get_by_role("button", name="Reset").tap()
    expect(picture).to_have_js_property("innerHTML", start)
    expect(slider).to_be_in_viewport()  # they stay in reach while the panels scroll
    if screenshots:
        phone.screenshot(path=screenshots / "table_phone.png")
    phone.emulate_media(media="print")
    expect(slider).to_be_hidden()
    expect(phone.get_by_role("textbox", name="points n")).to_be_visible()


def test_a_typed_value_goes_to_the_nearest_stop_and_the_page_says_so(phone):
    box = phone.get_by_role("textbox", name="sites L")
    for text, stop, warned in [("1000000000", "1e9", 0), ("-5", "2", 1), ("<b>", "2", 1)]:
        box.fill(text)
        box.press("Enter")
        expect(box).to_have_value(stop)
        expect_result(phone, int(float(stop)), 1, 8)
        expect(phone.get_by_text("On this page, sites L is one of 2, ")).to_have_count(warned)


def test_the_address_shares_a_setting_and_back_restores_it(phone, address):
    phone.goto(address.replace("page.html", "twice.html"))
    first, second = phone.locator("#recursive_trace"), phone.locator("#recursive_trace-2")
    second.get_by_role("slider", name="points n").press("Home")
    expect(phone).to_have_url(re.compile(r"recursive_trace-2\.n=2"))

    shared = phone.context.new_page()
    shared.goto(phone.url)
    expect_result(shared.locator("#recursive_trace"), 10, 1, 8)
    expect_result(shared.locator("#recursive_trace-2"), 10, 1, 2)
    expect(shared.get_by_role("slider", name="points n").last).to_be_in_viewport()

    first.get_by_role("slider", name="sites L").press("End")
    phone.get_by_role("link", name="on", exact=True).click()
    expect(phone).to_have_url(address)
    phone.go_back()
    expect_result(first, 10**9, 1, 8)
    expect_result(second, 10, 1, 2)


def test_a_bad_value_in_the_address_is_explained(phone, address):
    phone.goto(f"{address}?recursive_trace.n=<b>&recursive_trace.unknown=1")
    expect_result(phone, 10, 1, 8)
    expect(phone.get_by_role("alert")).to_contain_text("points n is one of")


def test_a_link_lands_on_its_target_below_an_explorer(phone, address):
    phone.goto(address.replace("page.html", "twice.html#second"))
    expect(phone.locator(".recint-live")).to_have_count(2)
    expect(phone.get_by_role("heading", name="Second")).to_be_in_viewport()
