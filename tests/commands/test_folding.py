from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from simcourse.commands.refreshing import normalise
from simcourse.notebook import set_first_choice


def test_only_the_result_of_a_prediction_is_stored_folded():
    folded = {"jupyter": {"outputs_hidden": True}}
    result, other = new_code_cell(metadata={"tags": ["result"]}), new_code_cell(metadata=folded)
    normalise(new_notebook(cells=[result, other]))
    assert result.metadata == {"tags": ["result"], "collapsed": True, **folded}
    assert other.metadata == {}


def test_a_choice_made_while_editing_is_not_published():
    question = new_markdown_cell(metadata={"tags": ["question"]})
    set_first_choice(question, "B")
    normalise(new_notebook(cells=[question]))
    assert question.metadata == {"tags": ["question"]}
