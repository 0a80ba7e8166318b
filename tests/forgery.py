"""Altering certificates, and asking the verifier about them."""

import json
from fractions import Fraction

import g2cffi
from g2cffi import Certificate, CheckError, InputError
from g2cffi.verify.certificates.form import parse


def accepts(problem, fields, seconds=20):
    text = json.dumps(fields)
    try:
        g2cffi.check_certificate(problem, Certificate(*parse(text)[:2], text), time_limit=seconds)
    except (CheckError, InputError):
        return False
    return True


def claiming_too_much(problem, optimum, certificate):
    """The same hints for a bound that is false, with the capacities that a knapsack would need."""
    fields = json.loads(certificate.text)
    fields["bound"] = false = optimum - 1 if problem.kind == "kp" else optimum + 1
    for group in fields["groups"]:
        group["bound"] = false
        if problem.kind == "kp":
            for sheet in group["sheets"]:
                sheet["capacity"] = false
    return fields


def numbers_in(value):
    """Each list or object that holds a number, with its key."""
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
        if isinstance(inner, dict | list):
            yield from numbers_in(inner)
        elif key not in ("bound", "certificate", "problem", "rule", "step"):
            yield value, key


def mutate(rng, fields):
    places = list(numbers_in(fields))
    for holder, key in rng.sample(places, min(rng.randint(1, 4), len(places))):
        old = int(Fraction(holder[key]))
        holder[key] = rng.choice(
            [0, 1, old - 1, old + 1, old // 2, old * 9 // 10, 2 * old, 2**62, "1/2"]
        )
