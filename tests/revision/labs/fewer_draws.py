"""The checks of lab A's lines on the formula sheet."""
