"""Charts and documents to bytes.

These modules import matplotlib, typst, Jinja and python-docx, so import them where they are used:
start-up and the JSON routes then pay nothing for them.
"""
