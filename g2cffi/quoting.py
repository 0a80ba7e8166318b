"""Users' text, made safe to show."""

_JOINERS = "\u200c\u200d"  # invisible, but part of the spelling in several scripts


def printable(text: str, kept: str = _JOINERS) -> str:
    """Users' text with what could steer a terminal, or break a line, spelled out."""
    if text.isprintable():
        return text
    return "".join(
        c if c.isprintable() or c in kept else " " if c.isspace() else ascii(c)[1:-1] for c in text
    )


def quoted(text: str) -> str:
    """For a message, where an invisible character may be the very fault."""
    return f'"{printable(text[:40], kept="")}{"..." * (len(text) > 40)}"'
