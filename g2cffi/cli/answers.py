"""Reading a list with the user's help: a terminal asks its questions, and answers can be kept."""

import os
from typing import NamedTuple

from ..errors import InputError
from ..findings import ACCEPT, Choice, Finding
from ..readers import Parsed, ReadOptions, read_job
from ..system import answers_path
from . import console


class Answered(NamedTuple):
    job: Parsed
    read_options: ReadOptions  # with all the answers that it was read with


def _recall(cells: tuple[tuple[str, ...], ...], read_options: ReadOptions) -> Choice:
    if not (cells and os.path.exists(answers_path())):
        return ()
    from .kept import recall

    return recall(cells, read_options)


def with_kept(path: str, read_options: ReadOptions) -> Answered:
    """Reads the file once more if answers are kept for its headings. Options win over those."""
    if read_options.loaded is None:
        read_options = read_options._replace(loaded={})
    try:
        job = read_job(path, read_options)
        if not (answer := _recall(job.cells, read_options)):
            return Answered(job, read_options)
    except InputError as error:
        if not (answer := _recall(error.cells, read_options)):
            raise
    from ..sentences import flags

    read_options = read_options.answered(answer)
    job = read_job(path, read_options)
    notice = Finding("answers kept", facts={"cause": flags(answer)})
    return Answered(job._replace(findings=(notice, *job.findings)), read_options)


def _keep(answered: Answered, given: Choice) -> None:
    """With those that were kept before, and are not overruled."""
    from ..readers import kinds
    from ..sentences import flags
    from . import kept

    cells = answered.job.cells
    if corrections := tuple(option for option in given if option.name != ACCEPT):
        console.tell(f"to read it so again, give {flags(corrections)}")
    if (lasting := kinds.lasting(given)) and kinds.key_of(cells):
        own = ReadOptions().answered(lasting)
        try:
            kept.keep(cells, (*kept.recall(cells, own), *lasting))
        except (InputError, OSError) as error:  # the list is read all the same
            console.tell(f"the answers could not be kept: {error}")


def _remember(answered: Answered) -> None:
    from ..readers import kinds
    from . import kept

    kept.keep(answered.job.cells, kinds.answers_in(answered.read_options))


def _attempt(path: str, read_options: ReadOptions, remember: bool) -> Answered:
    if remember:
        return Answered(read_job(path, read_options), read_options)
    return with_kept(path, read_options)


def _with_a_person(path: str, read_options: ReadOptions, remember: bool) -> Answered:
    """An answer that makes the file unreadable is taken back."""
    answers: list[Choice] = []
    while True:
        given = tuple(option for answer in answers for option in answer)
        try:
            lenient = read_options._replace(yes=True).answered(given)
            answered = _attempt(path, lenient, remember)
        except InputError as error:
            from .asking import ask_question

            if error.finding and error.finding.choices:
                if not (answer := ask_question(error.finding)):
                    raise
                answers.append(answer)
            elif answers:
                console.tell(str(error))
                answers.pop()
            else:
                raise
            continue
        if not answered.job.problem.guesses or answered.job.stored:
            break
        from .asking import ask_about_guesses

        if not (answer := ask_about_guesses(answered.job)):
            break
        answers.append(answer)
    if given and not remember:
        _keep(answered, given)
    return answered


def read_answered(path: str, read_options: ReadOptions, remember: bool) -> Answered:
    if read_options.loaded is None:
        read_options = read_options._replace(loaded={})
    if path != "-" and console.is_interactive() and not (read_options.yes or read_options.strict):
        answered = _with_a_person(path, read_options, remember)
    else:
        answered = _attempt(path, read_options, remember)
    if remember:
        _remember(answered)
    return answered


def read(path: str, read_options: ReadOptions, remember: bool) -> Parsed:
    return read_answered(path, read_options, remember).job
