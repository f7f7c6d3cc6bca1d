"""The Cures view, as a visitor uses it."""

from .test_views import SPILLS


def test_a_column_a_row_and_a_failure_each_open_in_compare(dashboard):
    def cures():
        return dashboard.open("view=cures&n=150&levels=3")

    assert "All 9 cures give only true levels" in cures().text("#headline")
    tops = [dashboard.page.locator(part).bounding_box()["y"] for part in ("#actions", "#credit")]
    assert tops == sorted(tops)
    assert "basis=minmax" in dashboard.click_plot(0, 7, 1).page.url
    assert "min-max adds none" in dashboard.text("#headline")

    cures().page.get_by_role("cell", name="Squared Hamiltonian").click()
    dashboard.page.wait_for_url("**basis=squared**")
    assert "squared H adds none" in dashboard.settle().text("#headline")

    cures().page.set_viewport_size({"width": 390, "height": 844})
    assert dashboard.settle().page.locator(".dirac").evaluate(SPILLS) == []
    dashboard.press("See it fail for uranium's s levels at order 2")
    assert "DKB adds 1" in dashboard.text("#headline")
    assert dashboard.page.evaluate("scrollY") == 0


def test_the_cost_of_a_spurious_level_is_one_click_away(dashboard):
    dashboard.open("view=cures&n=150&levels=3").press("What a spurious level costs")
    assert "9.8% too high because of a spurious level" in dashboard.text("#headline")
    assert dashboard.page.get_by_role("button", name="Tin, Fermi nucleus").is_visible()
