"""Runs functions in processes that can be killed. The jobs table is the only record."""
