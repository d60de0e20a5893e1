"""mpmath agrees with each verdict on a few of the generator's claims."""

from collections import Counter

import generator
import sympy as sp

from bslib.symbolic import Verdict


def outcomes(seeds):
    return Counter(outcome for seed in seeds for outcome, _ in generator.trial(seed))


def test_no_verdict_is_wrong():
    counts = outcomes(range(30))
    assert not [outcome for outcome in counts if outcome.startswith("WRONGLY")]
    assert min(counts["proved"], counts["refuted"]) >= 20


def test_a_checker_that_proves_everything_is_caught(monkeypatch):
    monkeypatch.setattr(generator, "decide", lambda *_: Verdict("proved", sp.S.Zero))
    assert outcomes(range(3))["WRONGLY proved"]


def test_a_checker_that_refutes_everything_is_caught(monkeypatch):
    verdict = Verdict("refuted", sp.S.One, {})
    monkeypatch.setattr(generator, "decide", lambda *_: verdict)
    assert outcomes(range(3))["WRONGLY refuted"]
