"""The tables of the loaded course. What a test declares appears in them."""

from simcourse.checking.catalogue import catalogue

EXERCISES, KINDS, LECTURES = catalogue().exercises, catalogue().kinds, catalogue().lectures
