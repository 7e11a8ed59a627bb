"""Rebuilds the plots and tables of docs/validation.md."""
