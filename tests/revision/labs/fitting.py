"""The checks of lab D's lines on the formula sheet."""
