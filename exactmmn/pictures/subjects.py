"""From anything that can be drawn to its scene."""

from exactmmn.checker.verdict import Verdict
from exactmmn.errors import InputError, quote
from exactmmn.explanation.parts import Parts
from exactmmn.explanation.sides import Side
from exactmmn.explanation.table import Table
from exactmmn.geometry.ball import Ball
from exactmmn.geometry.points import Points
from exactmmn.pictures.faults import report_sketch
from exactmmn.pictures.insets import ball_drawing
from exactmmn.pictures.labels import Labels, label_texts, labelled
from exactmmn.pictures.networks import Sketch, result_sketch
from exactmmn.pictures.scene import Scene, compose
from exactmmn.pictures.steps import step_sketch, table_sketch
from exactmmn.pictures.viewport import Window
from exactmmn.record import Record


def scene_of(subject: object, labels: Labels | None = None, step: str | None = None) -> Scene:
    if step is not None and not isinstance(subject, Parts | Side):
        raise InputError("a still picture of a step needs an Explanation, or one of its sides")
    if isinstance(subject, Ball):
        window = Window.around(vertices := Points.of(subject.vertices))
        return compose(ball_drawing(window.place(vertices), None, True), [], window.axis_names())
    sketch, source = _sketch(subject, step)
    drawing = labelled(sketch.drawing, sketch.window, label_texts(labels, source))
    return compose(drawing, sketch.insets, sketch.window.axis_names(), sketch.title)


def _sketch(subject: object, step: str | None) -> tuple[Sketch, Record | Parts | Points]:
    """The picture, and what holds its terminals with their numbers and names."""
    if isinstance(subject, Verdict):
        return report_sketch(subject), subject.result
    if isinstance(subject, Record):
        return result_sketch(subject), subject
    if isinstance(subject, Parts):
        return step_sketch(subject, step), subject
    if isinstance(subject, Side):
        return step_sketch(subject, step), subject.explanation
    if isinstance(subject, Table):
        return table_sketch(subject), Points.of(subject.terminals)
    raise InputError(
        "only a Result, a Report, a Ball, or an Explanation with its sides and tables can be "
        f"drawn, not a {quote(type(subject).__name__)}"
    )
