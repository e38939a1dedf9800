"""Whole calculations with no terminal: lives, studies, campaigns, and the record of their inputs.

The menus and the commands ask for inputs, call these, and show what comes back.
"""
