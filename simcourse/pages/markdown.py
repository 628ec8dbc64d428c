"""Turn Jupyter's Markdown into HTML that needs no script."""

from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

from .formulas import Formulas


class _Renderer(IPythonRenderer):
    def __init__(self, formulas: Formulas, *, escape: bool) -> None:
        super().__init__(escape=escape, allow_harmful_protocols=not escape)
        self._formulas = formulas

    def inline_math(self, body: str) -> str:
        return self._formulas.mathml(body, "inline")

    def block_math(self, body: str) -> str:
        return self._formulas.mathml(body, "block")

    def latex_environment(self, name: str, body: str) -> str:
        return self.block_math(f"\\begin{{{name}}}{body}\\end{{{name}}}")

    def image(self, text: str, url: str, title: str | None = None) -> str:
        # nbconvert's own stops at an attachment that is missing.
        return str(super(IPythonRenderer, self).image(text, url, title))


def as_html(source: str, formulas: Formulas, *, trusted: bool = True) -> str:
    """Return the HTML. In text that is not trusted, tags are shown as they were typed."""
    return str(MarkdownWithMath(renderer=_Renderer(formulas, escape=not trusted)).render(source))
