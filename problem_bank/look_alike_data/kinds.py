"""The kinds of problem of lab B."""

from simcourse.checking import Kind

KINDS: list[Kind] = []
