"""Citations. docs/conventions.md lists the works in full."""


def balanis(equation: str) -> str:
    return f"Balanis {equation}"


def orfanidis(equation: str) -> str:
    return f"Orfanidis {equation}"


def pereira(equation: str) -> str:
    return f"Pereira and Terada {equation}"
