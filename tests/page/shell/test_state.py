from urllib.parse import parse_qsl

import pytest

from components.shell.controls import sidebar
from components.shell.state import DEFAULTS, State
from components.views.common.presets import PRESETS, SOLVER_DEFAULTS
from dirac_core import solve
from dirac_core.settings.parsing import split_settings


def opened(query):
    state = State()
    return state, state.apply(parse_qsl(query, keep_blank_values=True))


def test_links_keep_their_meaning():
    """A link holds only what differs from the defaults, so these may never change."""
    state, messages = opened("Z=92&kappa=-1&nu=2.5&stabilization=fem")
    assert messages == []
    released = {
        **{"Z": 92, "kappa": -1, "nucleus": "point", "rms_radius_fm": None, "mass_number": None},
        **{"mass": 1, "c": 137.035999177, "n": 600, "nu": 2.5, "eps": None, "r_min": 0},
        **{"r_max": None, "enrichment": "2s", "stabilization": "fem", "tau_scale": 1},
        **{"integration": "gauss", "basis": "clouds", "order": 1, "nodes": "exponential"},
        **{"levels": 15, "view": "compare", "units": "hartree", "theme": "light", "left": "plain"},
        **{"left_order": None, "level": None, "node": None, "sweep": "n", "study": "dial"},
        **{"map": "tau", "colour": "spurious", "item": "table3", "quadrature": "gauss"},
        **{"lesson": "spectrum", "trial": None, "answer": None, "picks": None},
    }
    assert {name: state.values[name] for name in released} == released
    assert (DEFAULTS["Z"], DEFAULTS["kappa"]) == (118, 2)


def test_the_query_restores_the_state():
    state, _ = opened("z=U&kappa=%E2%88%922&n=600.0&nu=2,2&eps=1E-5&c=1e%2B4&view=Paper&item=tail")
    assert state.query() == "Z=92&kappa=-2&c=10000&nu=2.2&eps=1e-05&view=paper&item=tail"
    assert opened(state.query())[0] == state


@pytest.mark.parametrize("bad", ["n=abc", "nu=nan", "n=1e9", "kappa=0", "nuu=2", "view=<b>", "n="])
def test_a_bad_key_gets_a_message_and_the_others_still_apply(bad):
    state, messages = opened(f"Z=50&{bad}&levels=4")
    assert len(messages) == 1
    assert bad.partition("=")[0] in messages[0]
    assert state.query() == "Z=50&levels=4"


def test_what_mail_and_chat_add_to_a_link_is_ignored():
    state, messages = opened("fbclid=Iw1&Z=50&utm_source=news&UTM_Medium=x&gclid=1&mc_cid=2&_ga=3")
    assert (messages, state.query()) == ([], "Z=50")


def test_a_pin_travels_in_the_link():
    state, messages = opened("nu=1.5&pin=Z:U;nu:2,5;left:dkb;n:600")
    assert (messages, state.values["pin"]) == ([], "Z:92;nu:2.5;left:dkb")
    assert opened(state.query())[0] == state
    for bad in ("pin=nu:99", "pin=colour:red", "pin=<b>"):
        state, (message,) = opened(bad)
        assert ("pin" in message, state.values["pin"]) == (True, None)


def test_the_well_brings_its_nucleon_and_reset_takes_it_away():
    state = State()
    (model,) = (field for field in sidebar(state.values)["more"] if field["key"] == "model")
    state.apply(model["messages"]["woods-saxon"]["set"].items())
    assert (state.values["Z"], state.values["units"]) == (0, "MeV")
    assert "well_radius_fm" in {field["key"] for field in sidebar(state.values)["more"]}
    state.apply([], reset=True)
    assert state.query() == ""
    assert "well_radius_fm" not in {field["key"] for field in sidebar(state.values)["more"]}


def test_a_link_that_clashes_falls_back_on_as_much_of_itself_as_it_can():
    fallback = opened("Z=150&kappa=-1&n=300")[0].fallback()
    assert (fallback["Z"], fallback["n"]) == (150, 300)
    split_settings(fallback)


def disabled(**values):
    groups = sidebar(DEFAULTS | values).values()
    return {field["key"] for group in groups for field in group if field.get("disabled")}


def test_controls_that_do_not_apply_are_disabled():
    point = {"rms_radius_fm", "mass_number", "fermi_skin_fm"}
    assert disabled() == point
    assert disabled(nucleus="fermi", stabilization="none") == {"tau_scale"}
    assert disabled(order=3) == point | {"enrichment"}
    assert disabled(basis="dkb") > {"nu", "stabilization", "tau_scale"}


@pytest.mark.parametrize("name", PRESETS)
def test_presets_solve_cleanly_and_are_recognised(name):
    values = SOLVER_DEFAULTS | PRESETS[name]
    result = solve(*split_settings(values), levels=values["levels"])
    assert result.genuine.size == values["levels"]
    assert bool(result.spurious.size) == (name == "Where the cure fails")
    assert sidebar(DEFAULTS | values)["main"][0]["value"] == name
    if "High accuracy" in name:
        assert max(result.errors.values()) < 1e-10


def test_a_space_multiplies_in_the_field_but_never_in_an_address():
    state = State()
    assert state.apply([("formula", "-1/r + 0.5 r^2")]) == []
    opened = State()
    assert opened.apply(parse_qsl(state.query()), in_address=True) == []
    assert opened.values["formula"] == "-1/r + 0.5*r^2"
    for query in ("formula=1+r", "pin=formula:1+r"):
        (message,) = opened.apply(parse_qsl(query), in_address=True)
        assert "%2B" in message
