"""The kinds of problem of lab A."""

from simcourse.checking import Kind

KINDS: list[Kind] = []
