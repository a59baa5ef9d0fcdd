"""What the chapter on discounted-decay says of the cycles that it can't explain."""

from pytest import approx

from lotsize.book import discounted_decay as figures
from lotsize.papers.discounted_decay import published


def test_search_for_a_cause_does_not_rest_on_a_digit_that_may_be_the_scans():
    entries = figures._unexplained_cycles()
    [cycle] = [
        cycle for model, cycle in entries if (model.decay_shape, model.discount_rate) == (2.5, 0.08)
    ]
    order = 2000 * (cycle + 0.02 * cycle**3.5 / 3.5)  # equation (3)
    assert order == approx(428.05, abs=0.01)  # as printed beside the cycle 0.217
    assert cycle == approx(0.214, abs=1e-4)


def test_an_entry_that_two_tables_print_counts_once():
    inputs = [model for model, _cycle in figures.distinct_cycles()]
    assert len(inputs) == len(set(inputs)) == 10  # Tables 2 and 3 share a row, at two rates


def test_no_variant_of_the_equation_gives_more_than_half_of_the_cycles():
    matches = [matched for _change, _tried, matched in figures.ruled_out()]
    assert min(matches) > 0 and max(matches) == 5


def test_no_positive_factors_on_the_terms_give_the_high_cycles(monkeypatch):
    assert 0.0012 < figures.least_miss() < 0.0013
    models = [model for model, _ in figures.distinct_cycles()]
    rounded_roots = [(model, round(published.cycle_time(model), 3)) for model in models]
    monkeypatch.setattr(figures, "distinct_cycles", lambda: rounded_roots)
    assert figures.least_miss() <= 0.0005
