"""The checks of lab C's lines on the formula sheet."""
