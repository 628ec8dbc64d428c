"""The kinds of problem of lab C."""

from simcourse.checking import Kind

KINDS: list[Kind] = []
