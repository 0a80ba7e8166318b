"""g2cffi check FILE PLAN.json: verifies a plan, and a certificate for its bound."""

import argparse
import sys
from dataclasses import replace

from ..errors import CheckError
from ..exact import Number, decimal
from ..model import PROFIT_KINDS, Problem
from ..model.solution import Certificate, Solution
from ..quoting import printable
from ..readers import read_certificate, read_solution
from ..verify.plans import check, plan_value
from ..writers import rule_words, wording
from . import answers, console, options


def make_parser() -> options.Parser:
    parser = options.Parser("check", "Verifies a plan against a file and the rules given here.")
    parser.add_argument("file", help="the instance file or cut list")
    parser.add_argument("plan", help="the plan in JSON, from this program or another")
    add = parser.add_argument_group("the bound").add_argument
    add("--certificate", metavar="FILE", help="also verify this proof of a bound")
    add("--time-limit", type=options.seconds, default=600, metavar="S",
        help="for the certificate: seconds, or none (default: 600)")  # fmt: skip
    add("--memory-limit", type=options.at_least(1), default=2000, metavar="MB",
        help="for the certificate (default: 2000)")  # fmt: skip
    options.add_reading_options(parser)
    return parser


def _conclusion(solution: Solution, certificate: Certificate, value: Number) -> str:
    if solution.status == "incomplete":
        return "It is for plans that place every part that fits, so it says nothing of this one"
    if value == certificate.bound:
        return "Together they prove the plan optimal"
    gap = wording.gap(value, certificate.bound)
    return f"Together they do not prove the plan optimal: a gap of {gap} remains"


def _check_bound(
    arguments: argparse.Namespace, problem: Problem, solution: Solution, certificate: Certificate
) -> int:
    from ..verify.certificates.bounds import check_certificate

    limits = {"time_limit": arguments.time_limit, "memory_limit": arguments.memory_limit}
    try:
        if certificate.kind != solution.kind:
            raise CheckError(f"it is for {certificate.kind}, and the plan for {solution.kind}")
        sys.stdout.flush()
        with console.live_line() as progress:
            check_certificate(problem, certificate, **limits, progress=progress)
    except CheckError as error:
        console.tell(f"{arguments.certificate}: not verified: {error}")
        return console.SHORTFALL
    is_upper = solution.kind in PROFIT_KINDS
    bound, side = decimal(certificate.bound, round_up=is_upper), "above" if is_upper else "below"
    print(f"{printable(arguments.certificate)} is verified: no plan has a value {side} {bound}")
    print(_conclusion(solution, certificate, plan_value(problem, solution.kind, solution.sheets)))
    return console.SUCCESS


def run(words: list[str]) -> int:
    arguments = make_parser().parse_words(words)
    job = answers.read(arguments.file, options.read_options_of(arguments), arguments.remember)
    problem = job.problem
    solution = read_solution(arguments.plan, problem)
    certificate = None if arguments.certificate is None else read_certificate(arguments.certificate)
    for notice in job.notices:
        console.tell(notice)
    if not problem.stock:
        console.tell("no stock is given, so the plan's own is taken on trust")
        own = solution.problem
        problem = replace(problem, stock=own.stock, strip_axis=own.strip_axis)
    try:
        if solution.kind != problem.kind:
            raise CheckError(
                f"it is a plan for {solution.kind}, not {problem.kind}; if that is what you ask "
                f"for, give --problem {solution.kind}"
            )
        check(problem, solution)
    except CheckError as error:
        console.tell(f"{arguments.plan}: not valid: {error}")
        return console.SHORTFALL
    sheets = wording.stock_used(solution)
    print(
        f"{printable(arguments.plan)} is valid: {sheets}, value {decimal(solution.value)}, "
        f"under {rule_words.rules(problem)}"
    )
    if solution.kind not in PROFIT_KINDS:
        for line in wording.unplaced_lines(solution):
            print(f"{line} (the plan's own reason)")
    if certificate:
        return _check_bound(arguments, problem, solution, certificate)
    if solution.status == "optimal":
        print("It calls itself optimal; that its bound is true is not checked")
    return console.SUCCESS
