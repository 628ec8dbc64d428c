"""The kinds of problem that `practice` draws from, one module a lecture.

A kind is a function from round parameters to an exercise, and a lecture's exercise may be one case
of it. A slip's message holds no number of its version, so that it is recognised when it recurs.
"""

from simcourse.checking.kinds import kinds

# The modules here and the lectures' exercises load together, on first use. Start that now, or the
# first add_kind would, and the exercises would find the module of their kinds half made.
kinds()
