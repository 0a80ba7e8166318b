"""Reading a list with the user's help: a terminal asks its questions, and answers can be kept."""

import os
import sys

from ..errors import InputError
from ..findings import Choice, Finding, Option
from ..readers import Parsed, ReadOptions, read_job
from ..system import answers_path
from . import console

_PLACEHOLDER_HELP = {"columns": "the columns in order, such as name,length,width,quantity"}


def _recall(cells: tuple[tuple[str, ...], ...], read_options: ReadOptions) -> Choice:
    if not (cells and os.path.exists(answers_path())):
        return ()
    from .kept import recall

    return recall(cells, read_options)


def with_kept(path: str, read_options: ReadOptions) -> Parsed:
    """Reads the file once more if answers are kept for its headings. Options win over those."""
    read_options = read_options._replace(
        loaded={} if read_options.loaded is None else read_options.loaded
    )
    try:
        job = read_job(path, read_options)
        if not (answer := _recall(job.cells, read_options)):
            return job
    except InputError as error:
        if not (answer := _recall(error.cells, read_options)):
            raise
    from ..sentences import flags

    job = read_job(path, read_options.answered(answer))
    notice = Finding("answers kept", facts={"cause": flags(answer)})
    return job._replace(findings=(notice, *job.findings))


def _reply(prompt: str) -> str:
    print(prompt, end=" ", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip()


def _ask(question: Finding) -> Choice:
    """Nothing if the user gives no answer."""
    from ..sentences import flags

    console.tell(str(question._replace(choices=())))
    numbered = {str(number): choice for number, choice in enumerate(question.choices, 1)}
    for number, choice in numbered.items():
        print(f"  {number}. {flags(choice)}", file=sys.stderr)
    while (reply := _reply("Which one? (Enter to stop)")) and reply not in numbered:
        pass
    choice = tuple(
        Option(name, value or _reply(f"--{name} ({_PLACEHOLDER_HELP.get(name, 'its value')}):"))
        for name, value in numbered.get(reply, ())
    )
    return choice if all(option.value for option in choice) else ()


def _keep(job: Parsed, read_options: ReadOptions, given: Choice, remember: bool) -> None:
    from ..sentences import flags
    from . import kept

    if given:
        console.tell(f"to read it so again, give {flags(given)}")
    if remember:
        kept.keep(job.cells, kept.answers_in(read_options))
    elif (lasting := kept.lasting(given)) and kept.key_of(job.cells):
        reply = _reply("Keep these answers for all lists with the same headings? [y/N]")
        if reply.lower().startswith("y"):
            kept.keep(job.cells, (*kept.recall(job.cells, read_options), *lasting))


def read(path: str, read_options: ReadOptions, remember: bool) -> Parsed:
    read_options, can_ask = (
        read_options._replace(loaded={}),
        path != "-" and console.is_interactive(),
    )
    given: Choice = ()
    while True:
        try:
            job = read_job(path, read_options) if remember else with_kept(path, read_options)
            break
        except InputError as error:
            question = error.finding
            if not (can_ask and question and question.choices and (choice := _ask(question))):
                raise
            read_options, given = read_options.answered(choice), (*given, *choice)
    if given or remember:
        _keep(job, read_options, given, remember)
    return job
