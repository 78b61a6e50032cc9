"""The shift-reduce decoder: a transition parser that takes linear time."""
