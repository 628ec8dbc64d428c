"""Expand the commands that a notebook defines in its own formulas, as MathJax does in Jupyter."""

import re
from dataclasses import dataclass

_COMMAND = re.compile(r"\\(?:[A-Za-z]+|.)", re.DOTALL)
_TOKEN = re.compile(rf"\s*({_COMMAND.pattern}|.)", re.DOTALL)
_NEW = re.compile(r"\*?\s*\{?\s*(\\[A-Za-z]+)\s*\}?\s*(?:\[(\d)\]\s*(?:\[([^]]*)\])?)?")
_DEF = re.compile(r"\s*(\\[A-Za-z]+)\s*((?:#\d)*)")
_OPTIONAL = re.compile(r"\s*\[([^]]*)\]")
_DEFINING = r"\newcommand", r"\renewcommand", r"\providecommand", r"\DeclareMathOperator"
_MOST_EXPANSIONS = 1000  # in one formula: any more, and a command calls itself


@dataclass(frozen=True)
class _Macro:
    body: str
    count: int = 0  # of its arguments
    default: str | None = None  # for the first, which is then optional


def _argument(tex: str) -> tuple[str, str]:
    """Split off the first group in braces, or else the first token."""
    if not (first := _TOKEN.match(tex)):
        raise ValueError("an argument is missing")
    if first[1] != "{":
        return first[1], tex[first.end() :]
    depth = 0
    for token in _TOKEN.finditer(tex):
        depth += {"{": 1, "}": -1}.get(token[1], 0)
        if depth == 0:
            return tex[first.end() : token.start(1)], tex[token.end() :]
    raise ValueError("a brace is not closed")


class Macros:
    """The definitions so far. Each holds from its own formula to the end of the notebook."""

    def __init__(self) -> None:
        self._defined: dict[str, _Macro] = {}

    def expand(self, tex: str) -> str:
        """Return a formula with its definitions taken out and applied, or raise ValueError."""
        done, expansions = "", 0
        while found := _COMMAND.search(tex):
            done, command, tex = done + tex[: found.start()], found[0], tex[found.end() :]
            if command in _DEFINING or command == r"\def":
                tex = self._define(command, tex)
            elif command in self._defined:
                tex = self._apply(self._defined[command], tex)
                done += " "  # or its first letter might lengthen a command before it
                if (expansions := expansions + 1) > _MOST_EXPANSIONS:
                    raise ValueError(f"{command} never ends")
            else:
                done += command
        return done + tex

    def _define(self, command: str, tex: str) -> str:
        if not (head := (_DEF if command == r"\def" else _NEW).match(tex)):
            raise ValueError(f"{command} names no command")
        body, rest = _argument(tex[head.end() :])
        if command == r"\def":
            macro = _Macro(body, head[2].count("#"))
        elif command == r"\DeclareMathOperator":
            macro = _Macro(rf"\operatorname{{{body}}}")
        else:
            macro = _Macro(body, int(head[2] or 0), head[3])
        self._defined[head[1]] = macro
        return rest

    def _apply(self, macro: _Macro, tex: str) -> str:
        arguments = []
        if macro.default is not None:
            given = _OPTIONAL.match(tex)
            arguments.append(given[1] if given else macro.default)
            tex = tex[given.end() :] if given else tex
        while len(arguments) < macro.count:
            argument, tex = _argument(tex)
            arguments.append(argument)
        body = macro.body
        if arguments:
            body = re.sub(f"#([1-{macro.count}])", lambda k: f" {arguments[int(k[1]) - 1]} ", body)
        return f"{body} {tex}"
