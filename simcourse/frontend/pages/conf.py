"""Sphinx's settings."""

from typing import Any

extensions = ["myst_nb", "sphinx.ext.githubpages"]

nb_execution_mode = "off"
nb_merge_streams = True
nb_code_prompt_show = "Show the result"
nb_code_prompt_hide = "Hide the result"
nb_render_markdown_format = "myst"
myst_enable_extensions = ["amsmath", "dollarmath", "strikethrough"]
# Jupyter's Markdown has none of these, so a line that starts with % is text.
myst_disable_syntax = [
    "front_matter",
    "myst_block_break",
    "myst_line_comment",
    "myst_role",
    "myst_target",
]
myst_all_links_external = True  # they are written for Jupyter, and site/links.py respells them
suppress_warnings = ["myst.strikethrough", "myst.header"]
myst_dmath_double_inline = True
myst_heading_anchors = 6

mathjax_path = "typesetting.js"
# The menu's other renderers and its speech are not bundled.
mathjax3_config = {"options": {"enableMenu": False}, "startup": {"typeset": False}}

html_theme = "sphinx_book_theme"
html_theme_options = {
    "home_page_in_toc": True,
    "use_download_button": False,
    "use_fullscreen_button": False,
    "navbar_persistent": [],
    "footer_content_items": [],
    "back_to_top_button": False,  # on a phone it would cover the text
    "secondary_sidebar_items": {"**": ["page-toc.html"], "index": []},
    "toc_title": "On this page",
    "pygments_light_style": "a11y-high-contrast-light",
    "pygments_dark_style": "github-dark",
}
html_context = {"default_mode": "auto"}
html_favicon = "static/icon.svg"
templates_path = ["templates"]
html_static_path = ["static"]
html_css_files = ["theme.css", "course.css", "answers.css", "first_page.css", "printed_sheet.css"]
html_js_files = ["player.js", ("course.js", {"defer": "defer"})]
html_copy_source = False
html_use_index = False


def setup(app: Any) -> None:
    app.set_html_assets_policy("always")  # a practice problem brings formulas to any page
