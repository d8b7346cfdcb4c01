"""Wheel and rail profiles: from files or dimensions to smooth curves in place on the track.

A finished profile is that of the right side, in mm: y runs toward the field side and z up, with the points in order
of rising y. A wheel's origin is on its tape circle.
"""
