"""Put the panels of one chart on the same axes, colours and legend, so that they compare by eye.

Each is drawn once by itself, to learn what it needs. `common.py` then draws them all to what they
need together, and mends their plain data and layout, so a chart need not know of the sheet.
Only a scale of colours that a chart works out for itself must ask for `Scene.peers`.
"""
