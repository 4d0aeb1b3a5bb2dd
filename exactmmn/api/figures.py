"""Moved to `exactmmn.figures`."""

from exactmmn.figures import brief as brief
from exactmmn.figures import excess as excess
from exactmmn.figures import rounded_up as rounded_up
