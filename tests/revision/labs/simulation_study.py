"""The checks of lab E's lines on the formula sheet."""
