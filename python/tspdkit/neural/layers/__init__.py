"""Network parts that the models share.

Shapes in comments: B instances, K episodes of each, T steps, N nodes, W the width, H heads.
"""
