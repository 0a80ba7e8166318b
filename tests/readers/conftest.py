import pytest
from samples import read_options_of

from g2cffi import InputError
from g2cffi.readers import read_job


@pytest.fixture
def job(file):
    """Reads content as a file, with options."""
    return lambda content, **given: read_job(str(file(content)), read_options_of(**given))


@pytest.fixture
def refusal(job, tmp_path):
    """The message for content that must be refused, from just after the file's name."""

    def message(content, **read_options):
        with pytest.raises(InputError) as caught:
            job(content, **read_options)
        assert "\n" not in str(caught.value)
        return str(caught.value).removeprefix(str(tmp_path / "job.csv"))

    return message
