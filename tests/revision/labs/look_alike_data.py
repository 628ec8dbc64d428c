"""The checks of lab B's lines on the formula sheet."""
