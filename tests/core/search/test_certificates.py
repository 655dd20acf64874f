"""True claims are certified, whatever found them, and a stranger can check the folder."""

import json
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

from minquota.runtime.errors import InputError
from minquota.runtime.task import Cancelled, Task
from minquota.search import certificates
from minquota.search.certificates import (
    Certification,
    Claim,
    Kind,
    checked_claims,
    contest_digest,
)
from minquota.search.result import Change, Method, Optimum
from tests.core.search.certified import KINDS, Case, packed, steps_of
from tests.elections import at_the_limits, numbered, tangled


def assert_certified(case, claims):
    for claim in claims:
        certificate = case.certify(claim)
        assert (certificate.state, certificate.reason) == (Certification.CERTIFIED, "")


@pytest.mark.parametrize(("standard", "kind"), KINDS)
def test_every_kind_of_true_claim_is_certified(standard, kind):
    for seed in range(6):
        case = Case.seeded(seed, standard, kind)
        assert_certified(case, case.true_claims())


@pytest.mark.parametrize("standard", ["jr", "ejr+"])
@pytest.mark.parametrize("seed", range(8))
def test_so_it_is_with_weights_and_money_at_their_limits(seed, standard):
    case = Case(standard, *at_the_limits(seed))
    assert_certified(case, case.true_claims())


@pytest.mark.parametrize("standard", ["jr", "ejr", "ejr+"])
def test_and_for_party_lists_with_a_withdrawn_candidate(standard):
    contest = numbered(10, [[0, 1, 2, 3], [4, 5, 6], [7, 8], [9]], [17, 11, 6, 2], seats=5)
    candidates = list(contest.candidates)
    candidates[1] = replace(candidates[1], withdrawn=True)
    case = Case(standard, replace(contest, candidates=tuple(candidates)), 5)
    assert_certified(case, case.true_claims())


def test_a_claim_may_set_the_limits_aside():
    cases = (Case.seeded(seed, "ejr+", "seats, limits") for seed in range(30))
    pairs = ((case, Case("ejr+", case.contest, case.size).least_alpha()) for case in cases)
    case, free = next(pair for pair in pairs if pair[1].alpha < pair[0].least_alpha().alpha)
    assert case.certify(replace(free, within_limits=False)).state == Certification.CERTIFIED
    assert case.certify(free).state == Certification.REFUSED


@pytest.mark.parametrize(("standard", "kind"), KINDS)
def test_a_false_claim_is_refused(standard, kind):
    case = Case.seeded(3, standard, kind)
    worst = max(case.alphas, key=case.alphas.get)
    for claim in case.true_claims():
        false = replace(claim, members=worst, alpha=case.alphas[worst])
        if claim.kind != Kind.FEWEST_CHANGES and false != claim:
            assert case.certify(false).state == Certification.REFUSED


def test_results_become_claims():
    optimum = Optimum("jr", Fraction(1, 2), Fraction(1, 2), (4, 1), Method.PARTY_LIST, 0)
    assert Claim.of_optimum(optimum) == Claim(Kind.LEAST_ALPHA, "jr", Fraction(1, 2), (1, 4))
    open_range = replace(optimum, lower_bound=Fraction(1, 3))
    assert Claim.of_optimum(open_range) == Claim(Kind.LOWER_BOUND, "jr", Fraction(1, 3))
    claim = Claim.of_changes("jr", [5, 2], Change((5,), (0,), Fraction(1), True))
    assert (claim.given, claim.members) == ((2, 5), (0, 2))


def test_a_stop_or_too_large_a_proof_leaves_it_uncertified(monkeypatch):
    case, task = Case.seeded(1, "ejr+", "budget"), Task()
    task.cancel()
    assert case.certify(case.least_alpha(), task).state == Certification.UNFINISHED
    monkeypatch.setattr(certificates, "MOST_BYTES", 5)
    assert case.certify(case.least_alpha()).state == Certification.TOO_LARGE
    assert json.loads(case.folder([case.least_alpha()])["proof.json"])["claims"] == []


def test_a_restart_leaves_no_trace_in_the_refutation(monkeypatch):
    monkeypatch.setattr(certificates, "_EFFORTS_BEFORE_A_RESTART", (20, 60))
    monkeypatch.setattr(certificates, "_EFFORT_BETWEEN_REPORTS", 10)
    case = Case("ejr", tangled(2, 12, 60, 4), 4)
    assert_certified(case, [case.least_alpha()])


@pytest.fixture
def case():
    return Case.seeded(1, "ejr+", "budget, limits")


@pytest.fixture
def folder(case, tmp_path):
    for name, content in case.folder(case.true_claims()).items():
        (tmp_path / name).write_bytes(content)
    return tmp_path


def check_alone(folder):
    script = "import runpy, sys; sys.modules['minquota'] = None; "
    script += "runpy.run_path('check.py', run_name='__main__')"
    command = [sys.executable, "-c", script]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def claims_in(folder, case, task=None):
    return set(checked_claims(folder, case.problem, case.contest.labels, task or Task()))


def test_the_folder_checks_itself_with_nothing_of_ours(case, folder):
    assert len((folder / "check.py").read_text("utf-8").splitlines()) <= 600
    run = check_alone(folder)
    assert run.returncode == 0
    assert contest_digest(case.problem, case.contest.labels) in run.stdout
    assert f"has alpha {case.least_alpha().alpha}. None has less." in run.stdout
    (folder / "ballots.txt").write_text("1 0\n")
    run = check_alone(folder)
    assert run.returncode == 1
    assert run.stderr == "NOT PROVEN. proof.json: it is about another contest, or other ballots.\n"


def test_our_own_checker_lists_the_claims_and_never_runs_the_folders(case, folder):
    (folder / "check.py").write_text("raise SystemExit(1)")
    assert claims_in(folder, case) == set(case.true_claims())
    with pytest.raises(InputError, match="other ballots"):
        claims_in(folder, Case.seeded(2, "ejr+", "budget"))
    (task := Task()).cancel()
    with pytest.raises(Cancelled):
        claims_in(folder, case, task)


def test_the_digest_does_not_depend_on_the_tie_order():
    contest = tangled(1, 6, 20, 2)
    cases = [Case("jr", contest, 2, tie_order=order) for order in (None, [3, 1, 5, 0, 2, 4])]
    assert len({contest_digest(case.problem, contest.labels) for case in cases}) == 1


DAMAGE = {
    "cut off": (lambda content: content[: len(content) // 2], "line"),
    "not gzip": (lambda content: b"PK" + content, "cannot be read"),
    "no last step": (lambda content: packed(steps_of(content)[:-1]), "before every node is closed"),
    "one step more": (lambda content: packed(steps_of(content) * 2), "already ended"),
    "endless line": (lambda content: packed(["point " + "00" * 10**6]), "line 0: .*too long"),
    "bomb": (lambda content: packed(["point " + "00" * 10**4] * 500), "unpacks to too much"),
    "unknown step": (lambda content: packed(["trust me"]), "line 1: there is no such step"),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_refutation_is_refused_with_the_place(case, folder, damage):
    change, words = DAMAGE[damage]
    (name,) = json.loads((folder / "proof.json").read_bytes())["claims"][0]["refutations"]
    (folder / name).write_bytes(change((folder / name).read_bytes()))
    with pytest.raises(InputError, match=f"entry 1 of 'claims': {name}.*{words}"):
        claims_in(folder, case)


@pytest.mark.parametrize("name", ["proof.json", "contest.json", "ballots.txt"])
@pytest.mark.parametrize("content", [None, b"[", b"[" * 10**5, b"{}", b"\xff 1\n"], ids=range(5))
def test_so_is_any_other_file(case, folder, name, content):
    (folder / name).unlink() if content is None else (folder / name).write_bytes(content)
    with pytest.raises(InputError, match=name):
        claims_in(folder, case)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda proof: proof["claims"][0].update(refutations=["../x.txt.gz"]), "badly named"),
        (lambda proof: proof["claims"][0].update(refutations=[]), "needs 1 refutations"),
        (lambda proof: proof["claims"][0].update(alpha="1e999999999"), "badly written"),
        (lambda proof: proof["claims"][0].update(axiom="ejr"), "no such standard"),
        (lambda proof: proof.update(others=proof["claims"]), "no such kind"),
        (lambda proof: proof.update(format=2), "format 1"),
        (lambda proof: proof.update(dict.fromkeys(Kind, ())), "claims nothing"),
    ],
)
def test_and_a_claim_that_is_out_of_form(case, folder, change, words):
    proof = json.loads((folder / "proof.json").read_bytes())
    change(proof)
    (folder / "proof.json").write_text(json.dumps(proof))
    with pytest.raises(InputError, match=words):
        claims_in(folder, case)


def test_an_oversized_file_is_refused_unread(case, folder, monkeypatch):
    monkeypatch.setattr("minquota.checker.MOST_BYTES", 100)
    with pytest.raises(InputError, match="too large"):
        claims_in(folder, case)
