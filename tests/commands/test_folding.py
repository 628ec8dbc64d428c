from nbformat.v4 import new_code_cell, new_notebook

from simcourse.commands.refreshing import normalise


def test_only_the_result_of_a_prediction_is_stored_folded():
    folded = {"jupyter": {"outputs_hidden": True}}
    result, other = new_code_cell(metadata={"tags": ["result"]}), new_code_cell(metadata=folded)
    normalise(new_notebook(cells=[result, other]))
    assert result.metadata == {"tags": ["result"], "jupyter": {"outputs_hidden": True}}
    assert other.metadata == {}
