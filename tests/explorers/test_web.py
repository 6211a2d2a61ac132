import base64
import gzip
import itertools
import json
from dataclasses import replace

from recint_teach import explorers
from recint_teach.explorers import web
from recint_teach.explorers.explorer import Explorer
from recint_teach.explorers.saving import KEY


def unpack(fragment):
    table = json.loads(gzip.decompress(base64.b64decode(fragment.split('"')[1])))
    return {s["name"]: s["stops"] for s in table["static"]["sliders"]}, table["columns"]


def test_the_coarsest_table_has_the_ends_the_start_and_all_that_is_suggested(toy):
    definition = replace(toy().definition, suggested={"L": [50], "n": [7, 9]})
    stops, columns = unpack(web.fragment(Explorer(definition, L=37, beta=0.7, n=9), seconds=0))
    assert stops == {
        "L": ["1", "37", "50", "1e9"],
        "beta": ["0", "0.7", "2"],
        "n": ["1", "7", "9", "40"],
    }
    lines, index = columns[0]
    assert len(lines) == 4 * 4  # none depends on beta, and each is stored once
    for k, (L, _, n) in zip(index, itertools.product(*stops.values()), strict=True):
        assert lines[k].startswith(f"Q = {1 + 2.0 ** -int(n):.12g} ")
        assert L == "1e9" or lines[k].endswith(f"cost {int(L) * int(n):,} operations")


def test_a_table_grows_as_far_as_its_size_allows(toy):
    coarsest = web.fragment(toy(), seconds=0)
    allowed = len(coarsest) + 12_000
    finer = web.fragment(toy(), seconds=1e9, kilobytes=allowed / 1000)
    assert len(coarsest) < len(finer) <= allowed
    before, after = unpack(coarsest)[0], unpack(finer)[0]
    assert all(set(before[name]) <= set(after[name]) for name in before)
    assert len(after["n"]) > len(before["n"])


def test_a_stored_picture_names_its_explorer_and_setting():
    title = explorers.product_rule().definition.title
    record = {"title": title, "setting": {"L": 3, "beta": 2.5, "n": 5}}
    assert web.stored({"metadata": {KEY: record}}).setting == record["setting"]
    assert web.stored({"text": "printed"}) is None


def test_a_smallest_n_that_is_not_a_stop_is_followed_by_the_next_stop(toy):
    _, columns = unpack(web.fragment(Explorer(toy().definition, L=1, beta=0, n=7), seconds=0))
    answers = dict(columns[3][0][0])
    # The toy model's error is 2^-n.
    assert answers["1e-2"] == "smallest n = 7"
    assert answers["1e-3"] == "smallest n = 10; the next stop on this page is 40"
