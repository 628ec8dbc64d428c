"""The kinds of problem of lab D."""

from simcourse.checking import Kind

KINDS: list[Kind] = []
