"""--certificate on a solve, a check and a batch."""

import json

import pytest


@pytest.fixture
def checked(cli, instances):
    """Solves with some options, and checks with some."""

    def run(name, *options, status=0, solving=()):
        solved = cli(
            instances / name, *options, *solving, "-o", "plan.json", "--certificate", "proof.json"
        )
        words = ["check", instances / name, "plan.json", "--certificate", "proof.json", *options]
        return solved, cli(*words, status=status)

    return run


@pytest.mark.parametrize(
    "words",
    [
        "cgcut03.txt",
        "wang20.txt --problem bpp",
        "pinwheel.txt --problem spp",
        "bookcase.csv --sheet 2440x1220 --kerf 3.2 --trim 10",
    ],
)
def test_together_they_prove_the_plan_optimal(checked, tmp_path, words):
    _, done = checked(*words.split())
    assert "Together they prove the plan optimal" in done.stdout
    plan, proof = (
        json.loads((tmp_path / f"{name}.json").read_text()) for name in ("plan", "proof")
    )
    assert proof["bound"] == plan["bound"]


def test_a_weaker_certificate_says_so(checked):
    solved, done = checked("cgcut03.txt", "--stages", "2")
    assert "the certificate proves the bound 1860, and not the solver's" in solved.stderr
    assert "or most limits on stages" in solved.stderr
    assert "do not prove the plan optimal" in done.stdout


def test_a_certificate_that_does_not_hold_or_cannot_be_read(checked, cli, instances, tmp_path):
    checked("wang20.txt")
    words = ["check", instances / "wang20.txt", "plan.json", "--certificate", "proof.json"]
    assert "not verified" in cli(*words, "--rotate", status=1).stderr
    for text, cause in (("{", "not valid JSON"), ('{"certificate": 99}', "release reads")):
        (tmp_path / "proof.json").write_text(text)
        assert cause in cli(*words, status=2).stderr


def test_a_batch_writes_one_for_each_instance(cli, instances, tmp_path):
    cli("batch", instances / "wang20.txt", instances / "cgcut03.txt", "--certificate", "proofs")
    bounds = {
        p.name.split("-")[0]: json.loads(p.read_text())["bound"] for p in tmp_path.glob("proofs/*")
    }
    assert bounds == {"wang20": 2721, "cgcut03": 1860}


@pytest.mark.parametrize("version", [1, 2])
def test_the_stored_versions_still_verify(cli, instances, root, version):
    cli(instances / "cgcut03.txt", "-o", "plan.json")
    stored = root / f"tests/stored/certificate-{version}.json"
    assert json.loads(stored.read_text())["certificate"] == version
    done = cli("check", instances / "cgcut03.txt", "plan.json", "--certificate", stored)
    assert "prove the plan optimal" in done.stdout
