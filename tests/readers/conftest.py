import pytest

from g2cffi import InputError
from g2cffi.readers import Wishes, read_job


@pytest.fixture
def job(file):
    """Reads content as a file, with options."""
    return lambda content, **wishes: read_job(str(file(content)), Wishes(**wishes))


@pytest.fixture
def refusal(job, tmp_path):
    """The message for content that must be refused, from just after the file's name."""

    def message(content, **wishes):
        with pytest.raises(InputError) as caught:
            job(content, **wishes)
        assert "\n" not in str(caught.value)
        return str(caught.value).removeprefix(str(tmp_path / "job.csv"))

    return message
