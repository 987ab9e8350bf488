"""The web server: the Dash app, its plain routes, and the rules on who may use them.

Start with `app.py`, which puts the parts together, and `updates.py`, which turns a URL into what
the page shows. `listening.py` opens the port.
"""
