"""Output files are written whole or not at all, and a bad path is refused before the search."""

import resource
import signal

import pytest
import samples


@pytest.fixture
def endless(file):
    """A run that gets past the checks on its outputs never ends."""
    return [file(samples.thesis_text(samples.hard()), "job.csv"), "--time-limit", "none"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["-o", "plan.png"], "must end in one of"),
        (["-o", "missing/plan.svg"], "No such file"),
        (["-o", "folder.svg"], "not a file"),
        (["-o", "./job.csv"], "it is an input file"),
        (["-o", "link.csv"], "it is an input file"),
        (["-o", "plan.pdf", "--labels", "plan.pdf"], "named twice"),
        (["-o", "plan.pdf", "--font", "job.csv"], "font"),
    ],
)
def test_a_bad_output_is_refused_first(cli, endless, tmp_path, words, cause):
    (tmp_path / "folder.svg").mkdir()
    (tmp_path / "link.csv").symlink_to("job.csv")
    assert cause in cli(*endless, *words, status=2, timeout=120).stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["folder.svg", "job.csv", "link.csv"]


def test_a_failed_write_keeps_the_old_file_and_costs_no_other(cli, file, instances, tmp_path):
    def allow_small_files():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))

    old = file("old", "plan.svg")
    outputs = ["-o", "plan.svg", "-o", "plan.csv"]
    done = cli(instances / "cgcut03.txt", *outputs, status=2, preexec_fn=allow_small_files)
    assert "plan.svg: cannot write it" in done.stderr and "Optimal solution" in done.stdout
    assert old.read_text() == "old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["plan.csv", "plan.svg"]
