"""Writes files whole or not at all, and keeps track of which are results."""
