"""What becomes of a reading's guesses, and of rows that are not understood."""

from collections.abc import Callable
from dataclasses import replace

from ..errors import InputError, refusal
from ..findings import Finding, Guess, Option, as_guess
from ..sentences import flags
from .source import Parsed, ReadOptions

_MOST_READINGS = 20  # some faults are found only one at a time
# These drop or alter parts of their own accord, so a saved mapping must allow them. Other guesses
# only doubt what the mapping says.
_BEYOND_A_MAPPING = {"sized line", "mark guessed", "bars by shape", "sheets by shape", "odd row"}
_BEYOND_A_MAPPING |= {"other worksheets", "tables", "prose"}


def _odd_rows(error: InputError) -> tuple[Finding, ...]:
    """Those without which the file might be read."""
    if error._odd_rows or not error.finding:
        return error._odd_rows
    skipping = (Option("skip-line", str(error.finding.place.line)),)
    return (error.finding,) if skipping in error.finding.choices else ()


def _left_out(fault: Finding) -> Finding:
    place = fault.place
    choices = [choice for choice in fault.choices if choice[0].name != "skip-line"]
    if place.column:
        choices.append((Option("cell", f"{place.line}:{place.column}="),))
    guess = Finding("odd row", place, {"cause": fault.text}, tuple(choices))
    return as_guess(guess, f"line {place.line}")


def without_odd_rows(read: Callable[[ReadOptions], Parsed], read_options: ReadOptions) -> Parsed:
    """Leaves out the rows that the file is refused for. If no part is left, the refusal stands."""
    odd: dict[int, Finding] = {}
    first = None
    for _ in range(_MOST_READINGS):
        try:
            job = read(read_options._replace(odd_lines=tuple(odd)))
        except InputError as error:
            first = first or error
            faults = {fault.place.line or 0: fault for fault in _odd_rows(error)}
            if faults.keys() <= odd.keys():
                raise (
                    first if error.finding and error.finding.kind == "no part" else error
                ) from None
            odd |= faults
            continue
        if odd and not any(item.count for item in job.problem.items):
            break
        return job._replace(findings=(*job.findings, *(_left_out(odd[n]) for n in sorted(odd))))
    assert first
    raise first


def _is_accepted(guess: Finding, read_options: ReadOptions) -> bool:
    return not {guess.kind, guess.choices[0][0].value}.isdisjoint(read_options.accepted)


def _refusal(guess: Finding, job: Parsed, cause: str) -> InputError:
    error = refusal(guess)
    error.args = (f"{guess}; {cause}: if it is right, give {flags(guess.choices[0])}",)
    error.cells, error._outline = job.cells, job.outline
    return error


def _with_guesses(job: Parsed, guesses: tuple[Guess, ...]) -> Parsed:
    problem, stored = replace(job.problem, guesses=guesses), job.stored
    if stored and stored.problem == problem:  # its plan stays, and speaks of them too
        plan = stored.plan and replace(stored.plan, problem=problem)
        stored = replace(stored, problem=problem, plan=plan)
    return job._replace(problem=problem, stored=stored)


def settle_guesses(job: Parsed, read_options: ReadOptions) -> Parsed:
    """Those that stay open go into the problem."""
    findings, guesses = [], []
    for finding in job.findings:
        if not finding.is_guess:
            findings.append(finding)
        elif _is_accepted(finding, read_options):
            continue
        elif read_options.mapping and finding.kind not in _BEYOND_A_MAPPING:
            findings.append(finding._replace(choices=()))
        elif read_options.strict:
            raise _refusal(finding, job, "--strict takes no guess")
        elif read_options.mapping and not read_options.yes:
            raise _refusal(finding, job, "the mapping does not cover this")
        else:
            findings.append(finding)
            guesses.append(Guess(finding.kind, finding.place, finding.text, finding.choices))
    if tuple(guesses) != job.problem.guesses:
        job = _with_guesses(job, tuple(guesses))
    return job._replace(findings=tuple(findings))
