"""What a terminal asks about a list, and the replies as options."""

import shlex
import sys

from ..errors import InputError
from ..findings import Choice, Finding, Option
from ..readers import Parsed
from ..readers.source import ANSWERS
from ..sentences import flags
from ..writers import reading
from . import console

_PARTS_SHOWN = 8
_VALUES = {
    "columns": "such as Long=length,Kpl=quantity, or all in order, such as name,length,width",
    "cell": "what it should say",
    "bar": "the length of a bar",
}


def _say(line: str = "") -> None:
    print(line, file=sys.stderr)


def _reply(prompt: str) -> str | None:
    """None at the end of the input."""
    print(prompt, end=" ", file=sys.stderr, flush=True)
    line = sys.stdin.readline()
    return line.strip() if line else None


def _completed(choice: Choice) -> Choice:
    """Asks for the values that it leaves open. Nothing if one is not given."""
    options = []
    for name, value in choice:
        if not value or (name == "cell" and value.endswith("=")):
            if not (
                rest := _reply(f"--{name} ({_VALUES.get(name, 'its value')}): {value}".strip())
            ):
                return ()
            value += rest
        options.append(Option(name, value))
    return tuple(options)


def _typed_options(reply: str) -> Choice:
    try:
        words = shlex.split(reply)
    except ValueError:
        return ()
    names, values = [word.removeprefix("--") for word in words[::2]], words[1::2]
    if len(names) != len(values) or not set(names) <= set(ANSWERS):
        return ()
    return tuple(map(Option, names, values))


def _chosen(prompt: str, choices: list[Choice], on_enter: Choice) -> Choice:
    """By its number, or as options that are typed."""
    numbered = {str(number): choice for number, choice in enumerate(choices, 1)}
    while (reply := _reply(prompt)) is not None:
        if not reply:
            return on_enter
        if reply.lower() == "q":
            raise InputError("stopped, as you asked")
        if answer := _completed(numbered[reply]) if reply in numbered else _typed_options(reply):
            return answer
    return ()


def _list_choices(choices: tuple[Choice, ...], listed: list[Choice]) -> None:
    for choice in choices:
        listed.append(choice)
        _say(f"  {len(listed)}. {flags(choice)}")


def ask_question(question: Finding) -> Choice:
    """Nothing if the user gives no answer."""
    console.tell(str(question._replace(choices=())))
    listed: list[Choice] = []
    _list_choices(question.choices, listed)
    return _chosen("Which one? (Enter to stop)", listed, ())


def ask_about_guesses(job: Parsed) -> Choice:
    """A correction, or the options that accept them all. Nothing at the end of the input."""
    _say(reading.headline(job.problem))
    _say()
    for line in reading.parts(job.problem, console.width(), _PARTS_SHOWN):
        _say(line)
    if (more := sum(bool(item.count) for item in job.problem.items) - _PARTS_SHOWN) > 0:
        _say(f"... and {more} more")
    _say()
    guesses = [finding for finding in job.findings if finding.is_guess]
    listed: list[Choice] = []
    for guess in guesses:
        console.tell(f"a guess: {guess._replace(choices=())}")
        _list_choices(guess.choices[1:], listed)
    other = "a number or options" if listed else "options"
    prompt = f"Enter if that is right, {other} to correct it, q to stop:"
    return _chosen(prompt, listed, tuple(guess.choices[0][0] for guess in guesses))
