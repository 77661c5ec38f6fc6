"""The page in a real browser, with the mouse on it."""

import pytest

from tests.report.pages import CHROMIUM, in_browser

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="needs chromium")
NAME = "</script><b>&amp;<!--"


def test_names_hover_zoom_and_find(draw, tmp_path):
    draw(f"""
        array [1..3] of int: d = [4, 3, 4];
        array [1..3] of var 0..30: s;
        constraint no_overlap(s, d, [1, 2, 2], [| 0, 2 | 6, 0 |]) :: "{NAME}";
        constraint cumulative(s, d, [1, 2, 2], 4) :: "crew";
        constraint forall (i in 1..3) (forbid_extent(s[i], d[i], stepwise([1, 0, 1], [10, 12])));
        solve minimize 100 * s[1] + 10 * s[2] + s[3];
    """)
    seen = in_browser(
        tmp_path / "page.html",
        """
        const label = plot.layout.yaxis.ticktext.find((text) => text.includes("script"));
        const y = row(label);
        const seen = { rows: texts("#gantt .ytick"), labels: texts("#gantt .textpoint") };
        seen.hovers = [await hover(7, y), await hover(5, y), await hover(11, y)];
        seen.load = await hover(7, row("crew: load") + 20);
        await drag(5, 10, y);
        seen.zoomed = [plot.layout.xaxis.range.map(Math.round), texts("#gantt .textpoint")];
        for (const type of ["mousedown", "mouseup", "mousedown", "mouseup"]) mouse(type, 7, y);
        await pause();
        seen.restored = plot.layout.xaxis.range.map(Math.round);
        const find = Object.assign(document.getElementById("find"), { value: "s[3" });
        find.dispatchEvent(new Event("input"));
        await pause();
        seen.found = [texts("#count"), texts("#gantt .textpoint")];
        seen.progress = texts("#progress .legendtext");
        seen.buttons = document.querySelectorAll(".modebar-btn").length;
        return seen;
        """,
    )
    assert sorted(seen["rows"]) == sorted(["critical path", NAME, "crew", "crew: load"])
    assert set(seen["labels"]) == {"s[1]", "s[2]", "s[3]"}
    task, setup, pause = seen["hovers"]
    assert task[:3] == ["s[2]", "6 to 9 (3)", f"{NAME}: setup type #2"]
    assert (setup, pause[1]) == (["setup", "4 to 6 (2)"], "10 to 12 (2)")
    assert seen["load"] == ["load 2", "6 to 9 (3)", "at most 4"]
    assert (seen["zoomed"][0], set(seen["zoomed"][1])) == ([5, 10], {"s[2]"})
    assert seen["restored"] == [0, 16]
    assert (seen["found"][0], set(seen["found"][1])) == (["1 of 3 tasks"], {"s[3]"})
    assert (seen["progress"], seen["buttons"]) == (["objective", "bound"], 0)


def test_very_many_tasks_are_joined_until_zoomed_in(solve, tmp_path):
    starts = list(range(0, 60_000, 2))
    model = f"constraint fzn_sched_disjunctive_strict({starts}, {[1] * len(starts)});"
    solve(f"{model} solve satisfy;", "--gantt", "page.html")
    seen = in_browser(
        tmp_path / "page.html",
        """
        const y = row("machine 1");
        const seen = [document.querySelectorAll("#gantt .point").length, await hover(30000, y)];
        await drag(30000, 31000, y);
        return [...seen, await hover(30500.5, y)];
        """,
    )
    assert seen[0] < 12_000
    assert seen[1][0].endswith("together")
    assert seen[2][0].startswith("fixed at 30")


def test_page_without_tasks_says_so(solve, tmp_path):
    solve("var 1..3: x :: output_var; solve satisfy;", "--gantt", "page.html")
    text = in_browser(tmp_path / "page.html", "return document.body.innerText;")
    assert "No tasks were recognised" in text
    assert "Drag to zoom" not in text
