"""Users' text, made safe to show."""

_JOINERS = "\u200c\u200d"  # invisible, but part of the spelling in several scripts


def _spelled(letter: str) -> str:
    if letter.isprintable():
        return letter
    return " " if letter.isspace() else ascii(letter)[1:-1]


def printable(text: str, kept: str = _JOINERS) -> str:
    """Users' text with what could steer a terminal, or break a line, spelled out."""
    if text.isprintable():
        return text
    return "".join(letter if letter in kept else _spelled(letter) for letter in text)


def quoted(text: str) -> str:
    """For a message, where an invisible character may be the very fault."""
    more = "..." if len(text) > 40 else ""
    return f'"{printable(text[:40], kept="")}{more}"'
