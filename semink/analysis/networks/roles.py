"""What a stroke can be."""

from enum import IntEnum


class Role(IntEnum):
    """The stroke network's classes, in its order."""

    WRITING = 0  # letters, digits, punctuation and signs within a line
    BULLET = 1  # a dash or a dot before a line
    FLOURISH = 2  # a line under handwriting, or a frame around it
    CROSSING_OUT = 3  # a line or a scribble over handwriting
    HIGHLIGHT = 4
    UNDERLINE = 5
    STRIKE = 6  # a line or a scribble over print
    CIRCLE = 7
    SIDEBAR = 8  # a bar, a bracket or a brace
    ARROW = 9  # also a leader line without a head
    STAR = 10
    TICK = 11  # or a cross
    CARET = 12
    DRAWING = 13
