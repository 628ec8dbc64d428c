"""Read back what a picture draws."""

from functools import lru_cache

import numpy as np


@lru_cache(maxsize=2)  # laying a figure out is most of a test's time
def figure(picture):
    return picture.figure()


def axes(picture):
    return figure(picture).axes


def drawn(ax, label):
    return [line.get_xydata() for line in ax.lines if line.get_label() == label]


def bars(ax, sideways=False):
    corners = np.array([path.vertices for path in ax.collections[0].get_paths()])
    along, up = (1, 0) if sideways else (0, 1)
    return np.append(corners[:, 0, along], corners[-1, 2, along]), corners[:, 1, up]


def legend(picture):
    return [text.get_text() for each in figure(picture).legends for text in each.get_texts()]


def notes(ax):
    return [text.get_text() for text in ax.texts]
