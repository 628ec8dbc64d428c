"""The kinds of problem of lab E."""

from simcourse.checking import Kind

KINDS: list[Kind] = []
