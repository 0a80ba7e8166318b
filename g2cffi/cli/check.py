"""g2cffi check FILE PLAN.json: verifies a plan."""

from dataclasses import replace

from ..errors import CheckError
from ..exact import decimal, printable
from ..readers import read_job, read_solution
from ..verify.plans import check
from ..writers import wording
from . import console, options


def make_parser() -> options.Parser:
    parser = options.Parser("check", "Verifies a plan against a file and the rules given here.")
    parser.add_argument("file", help="the instance file or cut list")
    parser.add_argument("plan", help="the plan in JSON, from this program or another")
    options.add_reading_options(parser)
    return parser


def run(words: list[str]) -> int:
    arguments = make_parser().parse_words(words)
    job = read_job(arguments.file, options.wishes_of(arguments))
    problem = job.problem
    solution = read_solution(arguments.plan, problem)
    for notice in job.notices:
        console.tell(notice)
    if not problem.stock:
        console.tell("no stock is given, so the plan's own is taken on trust")
        own = solution.problem
        problem = replace(problem, stock=own.stock, strip_axis=own.strip_axis)
    try:
        if solution.kind != (
            kind := arguments.problem or ("spp" if arguments.roll else solution.kind)
        ):
            raise CheckError(f"it is a plan for {solution.kind}, not {kind}")
        check(problem, solution)
    except CheckError as error:
        console.tell(f"{arguments.plan}: not valid: {error}")
        return console.SHORTFALL
    sheets = wording.stock_used(solution)
    print(
        f"{printable(arguments.plan)} is valid: {sheets}, value {decimal(solution.value)}, "
        f"under {wording.rules(problem)}"
    )
    for line in wording.unplaced_lines(solution) if solution.kind != "kp" else ():
        print(f"{line} (the plan's own reason)")
    if solution.status == "optimal":
        print("It calls itself optimal; that its bound is true is not checked")
    return console.SUCCESS
