"""Doing only new work: tables and fits are kept for as long as their inputs stay the same."""
